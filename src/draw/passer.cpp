#include "draw/passer.hpp"

#include <algorithm>

#include "draw/skin.hpp"

namespace kinostitch::draw {

Pose Passer::pose_after(double seconds) const {
  const Track::Moment now = track.at(seconds);
  return upright_pose(point_of(now.position), now.angle);
}

Obstacle Passer::obstacle_after(double seconds) const {
  const Track::Moment now = track.at(seconds);
  const Pose pose = pose_after(seconds);
  Obstacle placed = shape;
  std::copy_n(now.position.begin(), placed.center.size(), placed.center.begin());
  for (auto& [x, y] : placed.points) {
    const Point corner = pose.place(Point{x, y});
    x = corner.x;
    y = corner.y;
  }
  for (double& z : placed.heights) z += pose.center.z;
  if (!shape.orientation.empty()) {
    const auto [axis, w] = Rotation::about_vertical(now.angle) * rotation_of(shape);
    placed.orientation = {axis[0], axis[1], axis[2], w};
  } else if (shape.points.empty()) {
    placed.angle = now.angle;
  }
  return placed;
}

std::vector<Polyline> Passer::track_within(const Box& view, double begin, double end) const {
  // A polygon's track may start far from it, at the world's origin.
  const Point middle = 0.5 * (extent.min + extent.max);
  Polyline line{pose_after(begin).place(middle)};
  for (const Track::Knot& knot : track.knots) {
    if (knot.time > begin && knot.time < end) line.push_back(pose_after(knot.time).place(middle));
  }
  line.push_back(pose_after(end).place(middle));
  return stretches_within(line, view);
}

double Passer::last_seen(const Box& view) const {
  if (norm(track.velocity) == 0) return std::max(track.knots.back().time, 0.0);
  Box now;
  for (const Point corner : pose_after(0).place(extent.corners())) now.grow(corner);
  double seconds = kLargestNumber;
  for (int axis = 0; axis < 3; ++axis) {
    const double speed = track.velocity[axis];
    if (speed > 0) seconds = std::min(seconds, (view.max[axis] - now.min[axis]) / speed);
    if (speed < 0) seconds = std::min(seconds, (view.min[axis] - now.max[axis]) / speed);
  }
  return std::max(seconds, 0.0);
}

Passer passer_of(const Obstacle& obstacle, const Box& view) {
  const int dimensions = view.size().z == 0 ? 2 : 3;
  Passer passer{own_shape(obstacle, dimensions), {}, {}, track_of(obstacle, dimensions)};

  double reach = 0;
  for (const double length : obstacle.size) reach += length;
  Box room{{-reach, -reach, -reach}, {reach, reach, reach}};
  for (const auto& [x, y] : obstacle.points) room.grow({x, y});
  for (const double z : obstacle.heights) room.grow({0, 0, z});
  if (dimensions == 2) {
    room.min.z = room.max.z = 0;
  } else if (!obstacle.points.empty() && obstacle.heights.empty()) {
    const double level = passer.pose_after(0).center.z;
    room.min.z = view.min.z - level;
    room.max.z = view.max.z - level;
  }
  passer.solids = solids_within(room, std::span(&passer.shape, 1));
  for (const Solid& solid : passer.solids) solid.add_to(passer.extent);
  return passer;
}

}  // namespace kinostitch::draw
