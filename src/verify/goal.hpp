#pragma once

#include <span>

#include "kinostitch/problem.hpp"
#include "robots/model.hpp"

namespace kinostitch {

/// How far `entry` may miss the goal; infinity if it is free.
inline double goal_slack(const Goal& goal, int entry) {
  return goal.tolerance.empty() ? 0 : goal.tolerance[entry];
}

/// Writes the state of the goal region that is nearest to `state`. Its angles are near the goal's own, but
/// for free ones, which are copied from `state`.
void nearest_goal_state(const Model& model, const Goal& goal, std::span<const double> state,
                        std::span<double> nearest);

/// The robot's distance from `state` to that state.
[[nodiscard]] double distance_to_goal(const Model& model, const Goal& goal, std::span<const double> state);

}  // namespace kinostitch
