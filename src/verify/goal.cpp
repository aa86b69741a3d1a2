#include "verify/goal.hpp"

#include <algorithm>
#include <array>

namespace kinostitch {

void nearest_goal_state(const Model& model, const Goal& goal, std::span<const double> state,
                        std::span<double> nearest) {
  for (int i = 0; i < model.state_size(); ++i) {
    const double slack = goal_slack(goal, i);
    const double miss = state[i] - goal.state[i];
    nearest[i] = slack == kInfinity
                     ? state[i]
                     : goal.state[i] + std::clamp(model.is_angle(i) ? wrap_angle(miss) : miss, -slack, slack);
  }
}

double distance_to_goal(const Model& model, const Goal& goal, std::span<const double> state) {
  std::array<double, Model::kMaxStateSize> nearest{};
  nearest_goal_state(model, goal, state, nearest);
  return model.distance(state, nearest);
}

}  // namespace kinostitch
