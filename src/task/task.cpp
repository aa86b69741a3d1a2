#include "task/task.hpp"

#include <algorithm>

#include "robots/arms/pose_goal.hpp"
#include "verify/goal.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// Its free entries hold the start's values.
Region region_of(const Model& model, const Goal& goal, const StateArray& start) {
  Region region;
  std::ranges::copy(goal.tolerance, region.tolerance.begin());
  for (int i = 0; i < model.state_size(); ++i)
    region.center[i] = region.tolerance[i] == kInfinity ? start[i] : goal.state[i];
  model.normalise(region.center);
  return region;
}

}  // namespace

Task::Task(const Model& model) {
  for (int i = 0; i < model.state_size(); ++i) {
    const bool bounded = model.state[i].kind == Entry::Kind::kBounded;
    low[i] = bounded ? model.state[i].min : -kInfinity;
    high[i] = bounded ? model.state[i].max : kInfinity;
  }
}

Task::Task(const Model& model, const Environment& environment, const World& obstacles, const State& from,
           const Goal& to)
    : Task(model) {
  world = &obstacles;
  if (to.pose) posed = &to;
  std::copy_n(environment.min.begin(), model.positions, low.begin());
  std::copy_n(environment.max.begin(), model.positions, high.begin());
  std::ranges::copy(from, start.begin());
  const Region end = region_of(model, to, start);
  goal = end.center;
  tolerance = end.tolerance;
  for (const Goal& place : to.via) {
    if (!via.empty() || distance_to_goal(model, place, from) > 0.99 * tolerance::kGoal)
      via.push_back(region_of(model, place, start));
  }
  model.normalise(start);
}

bool Task::project_on_goal(const Model& model, std::span<double> x, double share) const {
  goal_region().project(model, x, share);
  if (posed == nullptr) return true;
  const std::optional<State> solution = solve_pose(model, *posed, x.first(model.state.size()));
  if (solution) std::ranges::copy(*solution, x.begin());
  return solution.has_value();
}

void Region::project(const Model& model, std::span<double> x, double share) const {
  StateArray middle = center;
  model.align(middle, x);
  for (int i = 0; i < model.state_size(); ++i) {
    x[i] = std::clamp(x[i], middle[i] - share * tolerance[i], middle[i] + share * tolerance[i]);
  }
}

}  // namespace kinostitch
