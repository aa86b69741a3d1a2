#include "planner/progress.hpp"

#include <algorithm>
#include <cmath>

#include "verify/goal.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// In the robot's scales: by how much an earlier visit may be further off than the nearest, and how far off a
/// trajectory a robot may be that has followed it.
constexpr double kSameVisit = 0.3;
constexpr double kOnTrack = 1;

double squared_offset(const Dynamics& dynamics, std::span<const double> a, std::span<const double> b) {
  double squared = 0;
  for (int axis = 0; axis < dynamics.model.positions; ++axis)
    squared += square((a[axis] - b[axis]) / dynamics.scales.state[axis]);
  return squared;
}

/// In the robot's scales. It stops at the position if that gives `enough`.
double squared_gap(const Dynamics& dynamics, std::span<const double> state, std::span<const double> start,
                   double enough) {
  const Model& model = dynamics.model;
  double squared = squared_offset(dynamics, state, start);
  if (squared >= enough) return squared;
  StateArray x{};
  std::ranges::copy(state, x.begin());
  model.align(x, start);
  for (int i = model.positions; i < model.state_size(); ++i)
    squared += square((x[i] - start[i]) / dynamics.scales.state[i]);
  return squared;
}

bool same_place(const Goal& a, const Goal& b) {
  for (int i = 0; i < count_of(a.state); ++i) {
    const double slack = goal_slack(a, i);
    if (slack != goal_slack(b, i) || (slack != kInfinity && a.state[i] != b.state[i])) return false;
  }
  return true;
}

}  // namespace

int nearest_state(const Dynamics& dynamics, std::span<const double> start, const Rows& states,
                  bool may_return) {
  int nearest = 0;
  double least = kInfinity;
  // Up to the end of the first run of states that are nearer than `near`.
  const auto scan = [&](double near) {
    least = kInfinity;
    for (int k = 0; k < count_of(states) && least > 0; ++k) {
      const double squared = squared_gap(dynamics, states[k], start, std::max(least, near));
      if (least < near && squared >= near) break;
      nearest = squared < least ? k : nearest;
      least = std::min(least, squared);
    }
  };
  scan(0);
  if (may_return) scan(square(std::sqrt(least) + kSameVisit));
  // A robot that is meant to wait stays nearest to the first state, and would wait for ever.
  const bool waits =
      nearest == 0 && states.size() > 1 && dynamics.model.distance(states[0], states[1]) < tolerance::kStart;
  return waits ? 1 : nearest;
}

std::size_t PassedPlaces::count(const Dynamics& dynamics, const State& start, const Goal& goal,
                                const Trajectory& old) const {
  if (goal.via.empty()) return 0;
  const std::span<const Goal> via = goal.via;
  const auto remembered =
      static_cast<std::size_t>(std::ranges::mismatch(passed_, via, same_place).in2 - via.begin());
  // What `old` still goes through lay ahead when it was planned, whatever has been planned since.
  // But the last query's own result may graze a place that a measured start had just left.
  const bool is_last = !start_.empty() && dynamics.model.distance(old.states[0], start_) <= tolerance::kStart;
  std::size_t passed = is_last ? remembered : 0;
  std::vector<std::size_t> steps = via_steps(dynamics.model, via.subspan(passed), old.states);
  while (passed < remembered && passed + steps.size() < via.size())
    steps = via_steps(dynamics.model, via.subspan(++passed), old.states);

  const auto now = static_cast<std::size_t>(nearest_state(dynamics, start, old.states, true));
  if (squared_offset(dynamics, old.states[now], start) > square(kOnTrack)) return passed;
  return passed + static_cast<std::size_t>(std::ranges::upper_bound(steps, now) - steps.begin());
}

}  // namespace kinostitch
