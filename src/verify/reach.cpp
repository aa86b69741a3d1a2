#include "verify/reach.hpp"

#include <algorithm>

#include "robots/arms/kinematics.hpp"
#include "tape/interval.hpp"

namespace kinostitch {
namespace {

/// Well past what a valid state may exceed a bound by.
constexpr double kSlack = 1e-3;
/// Intervals must be finite.
constexpr double kAnyValue = 1e100;

}  // namespace

StateBox allowed_states(const Model& model, const Environment& environment) {
  StateBox box;
  for (int i = 0; i < model.state_size(); ++i) {
    const Entry& entry = model.state[i];
    box[i] = {std::max(entry.min - kSlack, -kAnyValue), std::min(entry.max + kSlack, kAnyValue)};
    if (i < model.positions) box[i] = {environment.min[i] - kSlack, environment.max[i] + kSlack};
  }
  return box;
}

MapBoxes reachable_map(const Model& model, const Environment& environment) {
  return reachable_map(model, environment, allowed_states(model, environment));
}

exact::Extent bodies_extent(const Model& model, const StateBox& states, double margin) {
  tape::IntervalTape poses(model.body_poses);
  poses.run(states);
  exact::Extent reach{{kInfinity, kInfinity, kInfinity}, {-kInfinity, -kInfinity, -kInfinity}};
  for (int body = 0; body < count_of(model.bodies); ++body) {
    const BodyShape& shape = model.bodies[body];
    const double radius = shape.outer_radius() + margin;
    for (int axis = 0; axis < 3; ++axis) {
      tape::Interval center = poses.output(body * model.pose_size + axis);
      if (!(center.low <= center.high)) center = {-kInfinity, kInfinity};
      reach.low[axis] = std::min(reach.low[axis], center.low - radius);
      reach.high[axis] = std::max(reach.high[axis], center.high + radius);
    }
  }
  if (!model.arm) return reach;
  // Intervals widen with each joint that turns, and soon pass the length of the arm.
  std::vector<double> farthest(model.arm->joints);
  for (int i = 0; i < model.arm->joints; ++i) farthest[i] = std::max(-states[i].low, states[i].high);
  const Arm::Ball ball = reach_of(*model.arm, farthest);
  for (int axis = 0; axis < 3; ++axis) {
    reach.low[axis] = std::max(reach.low[axis], ball.center[axis] - ball.radius - margin);
    reach.high[axis] = std::min(reach.high[axis], ball.center[axis] + ball.radius + margin);
  }
  return reach;
}

MapBoxes reachable_map(const Model& model, const Environment& environment, const StateBox& states) {
  if (environment.map.dimensions() == 0 || model.bodies.empty()) return {};
  return {environment, model.dimensions, bodies_extent(model, states, environment.margin)};
}

}  // namespace kinostitch
