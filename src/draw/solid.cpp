#include "draw/solid.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include "support/rotation.hpp"

namespace kinostitch::draw {
namespace {

constexpr int kCylinderSides = 32;

std::optional<Solid> ball_within(const Box& view, Point center, double radius) {
  if (norm(view.nearest(center) - center) > radius) return {};
  return Solid{{}, center.z - radius, center.z + radius, center, radius};
}

std::optional<Solid> prism_within(const Box& view, Polyline footprint, double bottom, double top) {
  Solid solid{
      clipped(std::move(footprint), view), std::max(bottom, view.min.z), std::min(top, view.max.z), {}};
  if (solid.footprint.size() < 3 || (view.size().z > 0 && solid.top <= solid.bottom)) return {};
  Box box;
  for (const Point corner : solid.corners()) box.grow(corner);
  solid.center = 0.5 * (box.min + box.max);
  solid.radius = norm(box.size()) / 2;
  return solid;
}

std::optional<Solid> solid_within(const Box& view, const Obstacle& obstacle) {
  const bool flat = view.size().z == 0;
  const std::vector<double>& size = obstacle.size;
  const Point base{obstacle.center[0], obstacle.center[1]};
  const double level = flat ? 0 : obstacle.center[2];
  if (obstacle.shape == Obstacle::Shape::kBox) {
    const double half_height = flat ? 0 : size[2] / 2;
    return prism_within(
        view, upright_pose(base, yaw_of(obstacle)).place(rectangle_corners(size[0] / 2, size[1] / 2)),
        level - half_height, level + half_height);
  }
  if (flat || obstacle.shape == Obstacle::Shape::kSphere)
    return ball_within(view, {base.x, base.y, level}, size[0]);
  return prism_within(view, regular_polygon(base, size[0], kCylinderSides), level - size[1] / 2,
                      level + size[1] / 2);
}

/// Of the view's height. A boundary's walls have no top, but would hide all that is within them.
constexpr double kKerbHeight = 0.04;

Polyline outline_through(const Polygon& corners) {
  Polyline line;
  for (const auto& [x, y] : corners) line.push_back({x, y});
  return line;
}

void add_prism(const Box& view, Polyline footprint, double bottom, double top, std::vector<Solid>& solids) {
  std::optional<Solid> solid = prism_within(view, std::move(footprint), bottom, top);
  if (!solid) return;
  solid->is_concave = view.size().z == 0;
  solids.push_back(std::move(*solid));
}

void add_walls(const Box& view, const Polygon& corners, double bottom, double top,
               std::vector<Solid>& solids) {
  const Polyline line = outline_through(corners);
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Point from = line[i];
    const Point to = line[(i + 1) % line.size()];
    const Point aside = 1e-4 * norm(view.size()) / norm(to - from) * cross(to - from, {0, 0, 1});
    add_prism(view, {from + aside, to + aside, to - aside, from - aside}, bottom, top, solids);
  }
}

/// A capsule is drawn as a cylinder and two balls. A tilted prism is cut along its own axes, so it may reach
/// somewhat beyond the view.
void add_turned(const Box& view, const Obstacle& obstacle, std::vector<Solid>& solids) {
  const std::vector<double>& size = obstacle.size;
  const auto [axis, w] = rotation_of(obstacle);
  const Pose pose{{obstacle.center[0], obstacle.center[1], obstacle.center[2]},
                  {axis[0], axis[1], axis[2], w}};
  const bool is_box = obstacle.shape == Obstacle::Shape::kBox;
  const double half = size[is_box ? 2 : 1] / 2;
  const Polyline base =
      is_box ? rectangle_corners(size[0] / 2, size[1] / 2) : regular_polygon({}, size[0], kCylinderSides);
  Box own_view;
  for (const Point corner : view.corners()) own_view.grow(pose.seen(corner));
  if (std::optional<Solid> solid = prism_within(own_view, base, -half, half)) {
    solid->center = pose.place(solid->center);
    solid->tilt = pose;
    solids.push_back(std::move(*solid));
  }
  if (obstacle.shape != Obstacle::Shape::kCapsule) return;
  for (const double end : {-half, half}) {
    if (auto ball = ball_within(view, pose.place(Point{0, 0, end}), size[0])) solids.push_back(*ball);
  }
}

/// In space, what hides what is known only for convex solids.
void add_polygon(const Box& view, const Obstacle& obstacle, std::vector<Solid>& solids) {
  const Polygon corners = corners_of(obstacle.points);
  if (view.size().z == 0) return add_prism(view, outline_through(corners), 0, 0, solids);
  const double bottom = obstacle.heights.empty() ? view.min.z : obstacle.heights[0];
  const double top = obstacle.heights.empty() ? view.max.z : obstacle.heights[1];
  if (count_of(corners) > kMaxFootprintPoints) return add_walls(view, corners, bottom, top, solids);
  for (const Polygon& piece : convex_pieces(corners))
    add_prism(view, outline_through(piece), bottom, top, solids);
}

}  // namespace

Polyline Solid::corners() const {
  Polyline result;
  for (const double z : {bottom, top}) {
    for (const Point corner : footprint) result.push_back({corner.x, corner.y, z});
  }
  return tilt ? tilt->place(result) : result;
}

void Solid::add_to(Box& box) const {
  if (is_ball()) box.grow(center, radius);
  for (const Point corner : corners()) box.grow(corner);
}

bool Solid::hides(Point point, Point direction) const {
  const Point offset = center - point;
  const Point aside = offset - std::max(dot(offset, direction), 0.0) * direction;
  if (dot(aside, aside) >= square(radius)) return false;
  if (is_ball()) return true;
  if (tilt) {
    point = tilt->seen(point);
    direction = tilt->seen(tilt->center + direction);
  }

  // The stretch of the ray that lies behind every face.
  double enter = 0;
  double leave = kInfinity;
  const auto face = [&](Point on_face, Point outward) {
    const double depth = dot(on_face - point, outward);
    const double rate = dot(direction, outward);
    if (rate > 0) leave = std::min(leave, depth / rate);
    if (rate < 0) enter = std::max(enter, depth / rate);
    if (rate == 0 && depth < 0) leave = 0;
  };
  face({0, 0, top}, {0, 0, 1});
  face({0, 0, bottom}, {0, 0, -1});
  for (std::size_t i = 0; i < footprint.size(); ++i) {
    const Point edge = footprint[(i + 1) % footprint.size()] - footprint[i];
    face(footprint[i], {edge.y, -edge.x});
  }
  return enter < leave;
}

std::vector<Solid> solids_within(const Box& view, std::span<const Obstacle> obstacles) {
  std::vector<Solid> solids;
  for (const Obstacle& obstacle : obstacles) {
    if (obstacle.shape == Obstacle::Shape::kPolygon) {
      add_polygon(view, obstacle, solids);
    } else if (view.size().z > 0 && (is_tilted(obstacle) || obstacle.shape == Obstacle::Shape::kCapsule)) {
      add_turned(view, obstacle, solids);
    } else if (auto solid = solid_within(view, obstacle)) {
      solids.push_back(std::move(*solid));
    }
  }
  return solids;
}

void add_boundary(const Box& view, const Polygon& boundary, std::vector<Solid>& solids) {
  if (boundary.empty()) return;
  const Polygon corners = corners_of(boundary);
  if (view.size().z > 0)
    return add_walls(view, corners, view.min.z, view.min.z + kKerbHeight * view.size().z, solids);
  // A frame round everything, and from its left side a slit to the leftmost corner, which is the first.
  Polyline hole = outline_through(corners);
  Box frame = view;
  for (const Point corner : hole) frame.grow(corner);
  const Point slit{frame.min.x, hole[0].y};
  Polyline ground = frame.corners();
  ground.resize(4);
  ground.insert(ground.end(), {slit, hole[0]});
  ground.insert(ground.end(), hole.rbegin(), hole.rend());
  ground.push_back(slit);
  add_prism(view, std::move(ground), 0, 0, solids);
}

}  // namespace kinostitch::draw
