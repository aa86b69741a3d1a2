#include "task/gear_runs.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// The steps from `first` up to `last`, and the way that they cover along the heading.
struct Run {
  int first = 0;
  int last = 0;
  double way = 0;
};

double way_of_step(const Dynamics& dynamics, const Rows& states, int k) {
  const double heading = states[k][dynamics.symmetry.headings[0]];
  return (states[k + 1][0] - states[k][0]) * std::cos(heading) +
         (states[k + 1][1] - states[k][1]) * std::sin(heading);
}

std::vector<Run> runs_of(const Dynamics& dynamics, const Rows& states) {
  // A robot that stands still may sway by this share of its size in a step.
  constexpr double kSway = 1e-4;
  std::vector<Run> runs(1);
  for (int k = 0; k + 1 < count_of(states); ++k) {
    const double way = way_of_step(dynamics, states, k);
    const bool moves = std::abs(way) > kSway * dynamics.scales.size;
    if (moves && way * runs.back().way < 0) runs.push_back({k, k, 0});
    runs.back().last = k + 1;
    runs.back().way += moves ? way : 0;
  }
  return runs;
}

}  // namespace

double way_in_reverse(const Dynamics& dynamics, const Trajectory& trajectory) {
  double way = 0;
  for (const Run& run : runs_of(dynamics, trajectory.states)) way -= std::min(run.way, 0.0);
  return way;
}

bool skip_run(const Dynamics& dynamics, const Trajectory& trajectory, int rank, Trajectory& guess) {
  const Rows& states = trajectory.states;
  const int steps = count_of(trajectory.actions);
  std::vector<Run> runs = runs_of(dynamics, states);
  if (rank + 1 >= count_of(runs)) return false;
  std::ranges::sort(runs, {}, [](const Run& run) { return std::abs(run.way); });
  const Run& skipped = runs[rank];

  // The runs on either side lose as much way as this one went back, and the line between them has as much.
  const auto as_far = [&](int step, int direction) {
    for (double way = 0; step > 0 && step < steps && way < std::abs(skipped.way); step += direction) {
      const double more = way_of_step(dynamics, states, direction > 0 ? step : step - 1);
      if (way > 0 && more * skipped.way > 0) break;
      way += std::abs(more);
    }
    return step;
  };
  const int from = as_far(skipped.first, -1);
  const int to = as_far(skipped.last, 1);
  start_guess(dynamics.model, states[0], guess);
  append_steps(trajectory, 0, from, guess);
  std::vector<double> control(dynamics.model.control.size());
  for (int j = 0; j < count_of(control); ++j)
    control[j] = (trajectory.actions[from][j] + trajectory.actions[to - 1][j]) / 2;
  append_line(dynamics.model, states[to], std::max(1, (to - from) / 2), control, guess);
  append_steps(trajectory, to, steps, guess);
  return true;
}

}  // namespace kinostitch
