#include "draw/outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "draw/links.hpp"
#include "kinostitch/error.hpp"
#include "robots/arms/kinematics.hpp"
#include "support/rotation.hpp"

namespace kinostitch::draw {
namespace {

/// The angle that follows the position of a robot that roams, or -1.
int heading_entry(const Model& model) {
  const int entry = model.positions;
  return entry >= 2 && entry < model.state_size() && model.is_angle(entry) ? entry : -1;
}

/// Four rotors on crossed arms, and a mast along the body's z axis.
std::vector<Polyline> attitude_marks(double radius) {
  const double arm = 0.47 * radius;
  std::vector<Polyline> marks{{{}, {0, 0, 0.8 * radius}}};
  for (const Point hub : rectangle_corners(arm, arm)) {
    marks.push_back({{}, hub});
    marks.push_back(regular_polygon(hub, 0.3 * radius, 12));
    marks.back().push_back(marks.back().front());
  }
  return marks;
}

/// A box is its middle plane, filled, and its edges.
Part box_part(const BodyShape& body) {
  Part part{rectangle_corners(body.half_length, body.half_width), body.outer_radius(), {}};
  const Point up{0, 0, body.half_height};
  for (std::size_t i = 0; i < 4; ++i) {
    const Point here = part.corners[i];
    const Point next = part.corners[(i + 1) % 4];
    part.marks.push_back({next - up, here - up, here + up, next + up});
  }
  return part;
}

/// A capsule is one section along its axis, filled, and the lines of another and of its two rims.
Part capsule_part(const BodyShape& body) {
  Part part{{}, body.outer_radius(), {{}}};
  const Polyline circle = regular_polygon({}, body.radius, 16);
  for (int i = 0; i <= 17; ++i) {
    const Point point = circle[(i <= 8 ? i : i - 1) % 16];
    const double z = point.y + (i <= 8 ? body.half_height : -body.half_height);
    part.corners.push_back({point.x, 0, z});
    part.marks[0].push_back({0, point.x, z});
  }
  for (const double z : {-body.half_height, body.half_height})
    part.marks.push_back(Pose{{0, 0, z}}.place(circle));
  for (Polyline& mark : part.marks) mark.push_back(mark.front());
  return part;
}

Polyline chevron(double tip, double size) { return {{tip - size, size}, {tip, 0}, {tip - size, -size}}; }

}  // namespace

std::vector<Part> parts_of(const Model& model) {
  if (model.arm) return link_parts(*model.arm);
  std::vector<Part> parts;
  for (const BodyShape& body : model.bodies) {
    if (body.half_height > 0) {
      parts.push_back(body.radius > 0 ? capsule_part(body) : box_part(body));
      continue;
    }
    parts.push_back({{}, body.outer_radius(), {}});
    if (body.footprint) {
      for (const auto& [x, y] : body.footprint->corners) parts.back().corners.push_back({x, y});
    } else if (body.radius == 0) {
      parts.back().corners = rectangle_corners(body.half_length, body.half_width);
    }
  }
  if (parts.empty()) return {Part()};
  const BodyShape& first = model.bodies.front();
  if (first.half_height > 0) return parts;
  if (model.attitude >= 0) {
    parts.front().marks = attitude_marks(parts.front().radius);
  } else if (heading_entry(model) >= 0) {
    const double size = 0.55 * first.inner_radius();
    parts.front().marks = {chevron(first.radius + first.half_length - 0.7 * size, size)};
    if (first.footprint) {
      const auto [x, y] = first.footprint->core;
      parts.front().marks = {Pose{{x, y}}.place(chevron(size / 2, size))};
    }
  }
  return parts;
}

Stance stance_at(const Model& model, std::span<const double> state) {
  if (model.arm) return link_stance(*model.arm, state);
  std::vector<double> x(state.begin(), state.end());
  model.normalise(x);
  if (model.bodies.empty()) {
    Point point;
    for (int axis = 0; axis < std::min(model.dimensions, model.state_size()); ++axis) point[axis] = x[axis];
    return {upright_pose(point, 0)};
  }
  const std::vector<double> values = tape::evaluate(model.poses, x);
  Stance stance;
  for (std::size_t body = 0; body < model.bodies.size(); ++body) {
    const double* pose = &values[body * model.pose_size];
    const bool turned = model.bodies[body].half_height > 0;
    const Rotation turn = turned ? Rotation::of(pose[3], pose[4], pose[5], pose[6]) : Rotation();
    if (!std::isfinite(pose[0] + pose[1] + pose[2] + pose[3] + turn.w)) {
      throw InputError(
          fmt::format("body {} has no finite pose at the state [{}]", body, fmt::join(state, ", ")));
    }
    if (turned) {
      stance.push_back({{pose[0], pose[1], pose[2]}, {turn.xyz[0], turn.xyz[1], turn.xyz[2], turn.w}});
      continue;
    }
    // A ball has no angle of its own, so its marks turn with the robot.
    const int heading = model.bodies[body].radius > 0 ? heading_entry(model) : -1;
    stance.push_back(upright_pose({pose[0], pose[1], pose[2]}, heading >= 0 ? x[heading] : pose[3]));
    if (model.attitude >= 0 && model.bodies[body].radius > 0) {
      std::copy_n(&x[model.attitude], 4, stance.back().attitude.begin());
    }
  }
  return stance;
}

Point tracked_point(const Model& model, std::span<const double> state, int link) {
  if (model.arm)
    return point_of(link_pose(*model.arm, link < 0 ? tips_of(*model.arm)[0] : link, state).origin);
  if (model.positions < model.dimensions) return stance_at(model, state).back().center;
  return {state[0], state[1], model.dimensions == 3 ? state[2] : 0};
}

double displacement(const std::vector<Part>& parts, const Stance& from, const Stance& to) {
  double furthest = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const double radius = parts[i].radius;
    for (const Point probe : {Point{radius}, Point{-radius}, Point{0, 0, radius}}) {
      furthest = std::max(furthest, norm(to[i].place(probe) - from[i].place(probe)));
    }
  }
  return furthest;
}

}  // namespace kinostitch::draw
