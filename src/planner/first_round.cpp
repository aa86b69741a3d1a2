#include "planner/first_round.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

double nth_least(std::vector<double>& values, int n) {
  const auto place = values.begin() + std::min(n, count_of(values) - 1);
  std::ranges::nth_element(values, place);
  return *place;
}

/// A δ in the robot's own distance, whatever its units and weights: wide enough for the first `count`
/// primitives to follow one another, and for nodes to be spaced in proportion to them.
double delta_in_robot_distance(const RobotData& data, int count, const FirstRoundTuning& tuning) {
  constexpr int kLookedAt = 31;
  const Dynamics& dynamics = data.dynamics.placeless();
  const auto local = [&](std::span<const double> state) {
    StateArray x{};
    std::ranges::copy(state, x.begin());
    dynamics.symmetry.localise(dynamics.symmetry.frame_of(x), 0, x);
    return x;
  };
  std::vector<StateArray> starts(std::min(count, data.first.size()));
  for (int i = 0; i < count_of(starts); ++i)
    starts[i] = local({data.first.start(i), dynamics.model.state.size()});

  std::vector<double> lengths;
  std::vector<double> gaps;
  std::vector<double> jumps(starts.size());
  for (int i = 0; i < std::min(kLookedAt, data.first.size()); ++i) {
    const Rows states = data.first.roll_out(dynamics.model, i).states;
    lengths.push_back(dynamics.model.distance(states[0], states.back()));
    const StateArray end = local(states.back());
    std::ranges::transform(starts, jumps.begin(),
                           [&](const StateArray& start) { return dynamics.model.distance(end, start); });
    gaps.push_back(nth_least(jumps, tuning.successors - 1));
  }
  const int median = count_of(gaps) / 2;
  return std::max(tuning.delta_of_length * nth_least(lengths, median), nth_least(gaps, median));
}

}  // namespace

RoundPlan first_round(const RobotData& data, const Settings& settings, const Tuning& tuning,
                      std::optional<double> guide_length) {
  const FirstRoundTuning& first = tuning.first_round;
  constexpr AStarTuning kUnchanged{.delta = 1, .primitives = 1, .expansions = 1, .bridge_time = 1};
  const AStarTuning& factor = settings.algorithm == Algorithm::kIdbAStar ? tuning.astar : kUnchanged;

  Round round{.tuning = &tuning.search};
  const auto primitives = static_cast<int>(factor.primitives * first_primitive_count(data.metric, first));
  round.primitives = settings.primitive_count.value_or(std::min(std::max(primitives, 1), data.first.size()));
  if (settings.delta) {
    round.delta = *settings.delta;
  } else {
    round.delta =
        factor.delta *
        (tuning.search.robot_distance ? delta_in_robot_distance(data, round.primitives, first) : first.delta);
  }
  round.closing_delta = first.closing *
                        (settings.algorithm == Algorithm::kIdbRrtForward ? first.forward_closing : 1) *
                        round.delta;
  const double expansions = guide_length ? first.expansions + first.expansions_per_manoeuvre * *guide_length
                                         : first.unguided_expansions;
  round.expansions = static_cast<int>(std::fmin(expansions * factor.expansions, kMostExpansions));
  round.expansions_per_node = first.expansions_per_node;
  round.goal_bias = settings.goal_bias.value_or(guide_length ? first.goal_bias : first.unguided_goal_bias);
  round.penetration = first.penetration;
  round.bridge_time = first.bridge_time * factor.bridge_time;
  round.heuristic_weight = tuning.astar.heuristic_weight;
  // Without a bridge, a path of no primitives would give the optimiser no steps.
  if (round.bridge_time == 0) round.shortest = data.dynamics.model.dt / 2;
  return {&tuning, round, {.coarseness = first.coarseness, .stretch = first.stretch}};
}

}  // namespace kinostitch
