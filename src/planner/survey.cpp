#include "planner/survey.hpp"

#include <algorithm>

#include "dynamics/sampling.hpp"
#include "planner/first_round.hpp"
#include "search/grid_guide.hpp"

namespace kinostitch {
namespace {

constexpr int kStates = 500;

Features key_of(const Metric& metric, std::span<const double> state) {
  Features features{};
  metric.split(state, &features[metric.first_key()]);
  return features;
}

template <class T>
T median(std::vector<T> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

Coverage coverage(const RobotData& data, const std::vector<Features>& starts, double delta, double spread) {
  const Model& model = data.robot.model();
  Random random(0);
  std::vector<int> choices;
  std::vector<float> jumps;
  std::vector<double> state(model.state.size());
  for (int attempt = 0; count_of(choices) < kStates && attempt < 200 * kStates; ++attempt) {
    sample_state(model, spread, random, state);
    if (!within_limits(model, state)) continue;
    const Features key = key_of(data.metric, state);
    int& count = choices.emplace_back(0);
    float& least = jumps.emplace_back(kInfinity);
    for (const Features& start : starts) {
      const float jump = data.metric.key_distance(key, start);
      count += jump <= delta ? 1 : 0;
      least = std::min(least, jump);
    }
  }
  if (choices.empty()) return {.jump = kInfinity};
  const auto served = std::ranges::count_if(choices, [](int count) { return count > 0; });
  return {static_cast<double>(served) / count_of(choices), median(choices), median(jumps)};
}

}  // namespace

Survey survey(const Robot& robot, const PrimitiveSource& source) {
  const RobotData data(robot, source);
  const PrimitiveSet stored = data.stored(source.on_progress);
  const auto guide_length = GridGuide::serves(robot.model()) ? std::optional(0.0) : std::nullopt;
  const Round round = first_round(data, {}, tuning_of(Preset::kFast), guide_length).search;
  Survey found{.symmetry = data.dynamics.symmetry,
               .scales = data.dynamics.scales,
               .delta = round.delta,
               .primitive_count = round.primitives,
               .goal_bias = round.goal_bias,
               .stored = stored.size()};

  std::vector<Features> starts;
  for (int i = 0; i < found.stored; ++i) {
    starts.push_back(key_of(data.metric, {stored.start(i), robot.state().size()}));
    const double duration = stored.steps(i) * robot.model().dt;
    found.shortest = i == 0 ? duration : std::min(found.shortest, duration);
    found.longest = std::max(found.longest, duration);
  }
  found.calm = coverage(data, starts, round.delta, 0.5);
  found.everywhere = coverage(data, starts, round.delta, 1);
  return found;
}

}  // namespace kinostitch
