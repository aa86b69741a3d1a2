#include "draw/actor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "draw/links.hpp"
#include "draw/palette.hpp"
#include "kinostitch/error.hpp"
#include "robots/arms/pose_goal.hpp"
#include "verify/goal.hpp"

namespace kinostitch::draw {
namespace {

/// Of the length of an arm's links together.
constexpr double kTargetAxis = 0.06;

State with_free_entries(const Goal& goal, std::span<const double> otherwise) {
  State state = goal.state;
  for (std::size_t i = 0; i < goal.tolerance.size(); ++i) {
    if (std::isinf(goal.tolerance[i])) state[i] = otherwise[i];
  }
  return state;
}

/// Empty if that is a point.
std::optional<Box> positions_in(const Goal& goal, const Box& bounds, int axes) {
  Box region = bounds;
  bool is_point = true;
  for (int axis = 0; axis < axes; ++axis) {
    const double miss = goal_slack(goal, axis);
    // A free entry may hold NaN, which fmax and fmin pass over.
    region.min[axis] = std::fmax(goal.state[axis] - miss, bounds.min[axis]);
    region.max[axis] = std::fmin(goal.state[axis] + miss, bounds.max[axis]);
    is_point = is_point && miss == 0;
  }
  return is_point ? std::nullopt : std::optional(region);
}

Polyline path_along(const Model& model, const Rows& states, int link) {
  Polyline path;
  for (std::size_t k = 0; k < states.size(); ++k) path.push_back(tracked_point(model, states[k], link));
  return path;
}

void add_target(Actor& actor, const Model& model, const LinkPose& wanted, const Rows& states) {
  const Pose pose = pose_of(target_of(wanted));
  double length = 0;
  for (const Part& part : actor.parts) length += part.is_fixed ? 0 : 2 * kTargetAxis * part.radius;
  actor.target = {pose.center, wanted.position_tolerance, {}};
  if (!wanted.orientation.empty()) actor.target->axes = pose.place({{length}, {0, length}, {0, 0, length}});

  const auto reaches = [&](const PoseMiss& miss) {
    return miss.distance <= wanted.position_tolerance + kLeastPoseTolerance &&
           miss.angle <= wanted.orientation_tolerance + kLeastPoseTolerance;
  };
  if (states.empty() || !reaches(pose_miss(model, wanted, states.back()))) actor.goal.clear();
}

/// In steps and parts of one.
double step_after(const Actor& actor, double seconds) {
  return std::clamp(seconds / actor.dt, 0.0, count_of(actor.motion) - 1.0);
}

}  // namespace

Stance Actor::stance_after(double seconds) const {
  if (motion.empty()) return start;
  const double step = step_after(*this, seconds);
  Stance stance = motion[static_cast<std::size_t>(step)];
  const Stance& next = motion[static_cast<std::size_t>(std::ceil(step))];
  for (std::size_t i = 0; i < stance.size(); ++i)
    stance[i] = pose_between(stance[i], next[i], step - std::floor(step));
  return stance;
}

Polyline Actor::path_between(double begin, double end) const {
  if (motion.empty()) return {};
  return {path.begin() + std::lround(step_after(*this, begin)),
          path.begin() + std::lround(step_after(*this, end)) + 1};
}

void require_rows(const Rows& rows, int width, std::string_view what) {
  if (!rows.empty() && static_cast<int>(rows.width()) != width) {
    throw InputError(
        fmt::format("{} have {} entries each, but the robot's have {}", what, rows.width(), width));
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (const double value : rows[k]) {
      if (std::abs(value) <= kLargestNumber) continue;
      throw InputError(fmt::format("{} hold {} in row {}, which can't be drawn", what, value, k));
    }
  }
}

State shown_goal(const Model& model, const State& start, const Goal& goal, const Rows& states) {
  State state = with_free_entries(goal, states.empty() ? std::span(start) : states.back());
  // Where an angle is an axis, the goal belongs at the turn that the trajectory ends in.
  if (model.bodies.empty() && !states.empty()) model.align(state, states.back());
  return goal.pose && states.empty() ? solve_pose(model, goal, start).value_or(state) : state;
}

int goal_link(const Model& model, const Goal& goal) {
  return goal.pose ? find_link(*model.arm, goal.pose->link) : -1;
}

Actor actor_of(const Model& model, const State& start, const Goal& goal, const Trajectory& trajectory) {
  const Rows& states = trajectory.states;
  require_rows(states, model.state_size(), "the trajectory's states");
  require_rows(trajectory.actions, model.control_size(), "the trajectory's actions");

  Actor actor;
  actor.kind = model.name;
  actor.colour = palette::kMotion;
  actor.parts = parts_of(model);
  actor.start = stance_at(model, start);
  actor.goal = stance_at(model, shown_goal(model, start, goal, states));
  actor.goal_is_exact = std::ranges::all_of(goal.tolerance, [](double miss) { return miss == 0; });
  if (goal.pose) add_target(actor, model, *goal.pose, states);

  actor.dt = trajectory.dt > 0 && trajectory.dt <= kLargestNumber ? trajectory.dt : model.dt;
  for (std::size_t k = 0; k < states.size(); ++k) actor.motion.push_back(stance_at(model, states[k]));
  actor.path = path_along(model, states, goal_link(model, goal));
  if (model.arm && !goal.pose) {
    const std::vector<int> tips = tips_of(*model.arm);
    for (const int tip : std::span(tips).subspan(1))
      actor.side_paths.push_back(path_along(model, states, tip));
  }

  // A place that the states miss is shown with its free entries as they start.
  const std::vector<std::size_t> steps = via_steps(model, goal.via, states);
  for (std::size_t j = 0; j < goal.via.size(); ++j) {
    actor.via.push_back(j < steps.size() ? actor.motion[steps[j]]
                                         : stance_at(model, with_free_entries(goal.via[j], start)));
  }
  return actor;
}

void add_regions(Actor& actor, const Model& model, const Goal& goal, const Box& bounds) {
  const int axes = std::min(model.positions, model.dimensions);
  actor.goal_region = positions_in(goal, bounds, axes);
  for (const Goal& place : goal.via) {
    if (const auto region = positions_in(place, bounds, axes)) actor.via_regions.push_back(*region);
  }
}

}  // namespace kinostitch::draw
