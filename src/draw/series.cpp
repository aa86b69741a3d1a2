#include "draw/series.hpp"

#include <cstddef>

#include "robots/model.hpp"

namespace kinostitch::draw {

std::vector<Series> series_of(const Problem& problem, const Trajectory& trajectory) {
  if (trajectory.states.empty()) return {};
  const Model& model = problem.robot.model();
  std::vector<Series> series;
  for (const Entry& entry : model.state) series.push_back({"state", entry.name, entry.min, entry.max, {}});
  for (int axis = 0; axis < model.positions; ++axis) {
    series[axis].min = problem.environment.min[axis];
    series[axis].max = problem.environment.max[axis];
  }
  for (const LimitRange& limit : model.limits)
    series.push_back({"limit", limit.name, limit.min, limit.max, {}});

  Rows states = trajectory.states;
  for (std::size_t k = 0; k < states.size(); ++k) {
    std::vector<double> values = tape::evaluate(model.poses, states[k]);
    values.erase(values.begin(), values.end() - count_of(model.limits));
    if (k > 0) model.align(states[k], states[k - 1]);
    values.insert(values.begin(), states[k].begin(), states[k].end());
    for (std::size_t i = 0; i < values.size(); ++i) series[i].values.push_back(values[i]);
  }

  for (std::size_t i = 0; i < model.control.size() && !trajectory.actions.empty(); ++i) {
    const Entry& entry = model.control[i];
    series.push_back({"control", entry.name, entry.min, entry.max, {}});
    for (std::size_t k = 0; k < trajectory.actions.size(); ++k)
      series.back().values.push_back(trajectory.actions[k][i]);
  }
  return series;
}

}  // namespace kinostitch::draw
