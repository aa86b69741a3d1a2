#include "planner/warm_start.hpp"

#include <algorithm>

#include "planner/progress.hpp"
#include "search/sidestep.hpp"
#include "task/guess.hpp"
#include "task/via.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// Manoeuvre times before and after a fault that are repaired with it.
constexpr double kWindow = 2;
/// A start or a goal that has moved by more than so many manoeuvre times is joined on, and not only pulled
/// at.
constexpr double kFarMove = 0.5;

/// The nearest state from `step` on, towards `end`, at which the controls change. Cutting anywhere else would
/// leave the trajectory with one more change after each replan.
int next_knot(const Trajectory& trajectory, int step, int end) {
  const Rows& u = trajectory.actions;
  while (step != end && step > 0 && step < count_of(u) && std::ranges::equal(u[step], u[step - 1]))
    step += end > step ? 1 : -1;
  return step;
}

}  // namespace

bool WarmStart::repair(const Task& task, const Trajectory& rough, const Deadline& deadline) {
  const Dynamics& dynamics = space_.dynamics();
  if (rough.dt == dynamics.model.dt && feasibility_.accept(rough)) return true;
  complete_guess(dynamics, task, rough, space_.primitives().mean_control(), guess_);
  part_ = guess_;
  sidestep(dynamics, space_.checker(), part_.states);
  for (const double stretch : {1.0, 1.3, 2.0, 0.75, 3.5, 0.4}) {
    FeasibilitySolver::Care care{.coarseness = 0.8, .stretch = stretch, .patience = 3};
    if (feasibility_.repair(part_, care, deadline)) return true;
    care.zero_margin = true;
    if (feasibility_.repair(guess_, care, deadline)) return true;
  }
  return false;
}

bool WarmStart::follow(const Task& task, const Trajectory& positions, double stretch,
                       const Deadline& deadline) {
  complete_guess(space_.dynamics(), task, positions, space_.primitives().mean_control(), guess_);

  return feasibility_.repair(guess_, {.coarseness = 2, .stretch = stretch, .patience = 2, .resume = true},
                             deadline);
}

int WarmStart::recovered_at(const Task& task) {
  int step = std::min(task.recovery.steps, count_of(rest_.states));
  while (step > 0) {
    space_.checker().take(rest_.states, step - 1, step, {});
    if (!space_.checker().free()) break;
    --step;
  }
  return step;
}

bool WarmStart::misses_a_place(const Task& task) const {
  if (task.via.empty()) return false;
  if (rest_.actions.empty()) return true;
  const std::vector<int> steps = locate_via(space_.dynamics(), task.via, rest_.states);
  for (std::size_t j = 0; j < steps.size(); ++j) {
    StateArray nearest{};
    std::ranges::copy(rest_.states[steps[j]], nearest.begin());
    task.via[j].project(space_.dynamics().model, nearest, 1);
    if (space_.dynamics().model.distance(rest_.states[steps[j]], nearest) > tolerance::kGoal) return true;
  }
  return false;
}

bool WarmStart::reuse(const Task& task, const Trajectory& old, const Deadline& deadline) {
  const Dynamics& dynamics = space_.dynamics();
  const Model& model = dynamics.model;
  const int from = nearest_state(dynamics, task.start, old.states, !task.via.empty());
  start_guess(model, old.states[from], rest_);
  append_steps(old, from, count_of(old.actions), rest_);
  rest_.dt = old.dt;
  const int steps = count_of(rest_.actions);
  const int recovered = recovered_at(task);
  feasibility_.recover_by(recovered);

  // From the first fault to the last. A start or a goal that has moved is one at that end.
  Stretch faulty{steps + 1, -1};
  for (Stretch found = find_blocked(space_.checker(), rest_.states, recovered, steps + 1);
       found.first < found.last;
       found = find_blocked(space_.checker(), rest_.states, found.last, steps + 1)) {
    faulty = {std::min(faulty.first, found.first), found.last};
  }
  const bool blocked = faulty.last >= 0;
  StateArray goal{};
  std::ranges::copy(rest_.states.back(), goal.begin());
  task.project_on_goal(model, goal, 1);
  if (model.distance(rest_.states[0], task.start) > tolerance::kStart) faulty = {0, std::max(faulty.last, 0)};
  if (model.distance(rest_.states.back(), goal) > tolerance::kGoal)
    faulty = {std::min(faulty.first, steps), steps};

  const double moved = std::max(least_time(dynamics, task.start, rest_.states[0]),
                                least_time(dynamics, rest_.states.back(), goal));
  const bool misses = misses_a_place(task);
  // A part that took another time would shift all the rest against the traffic.
  const bool timed = task.traffic != nullptr;
  if (misses || (timed && faulty.last >= 0)) faulty = {0, steps};
  reshaped_ = blocked || misses || timed;
  if (old.dt == model.dt && moved < kFarMove * dynamics.scales.time) {
    if (faulty.last < 0 && feasibility_.accept(rest_)) return true;
    if (faulty.last < 0) faulty = {0, steps};
    const int window = static_cast<int>(kWindow * dynamics.scales.time / model.dt);
    const Stretch part{next_knot(rest_, std::max(0, faulty.first - window), 0),
                       next_knot(rest_, std::min(steps, std::max(faulty.last, recovered) + window), steps)};
    FeasibilitySolver::Care care{.coarseness = 2, .patience = 2, .resume = true, .fixed_time = true};
    if (!blocked && repair_part(task, part, care, deadline)) return true;
    care.fixed_time = false;
    if (repair_part(task, part, care, deadline)) return true;
    if (part.last - part.first < steps && repair_part(task, {0, steps}, care, deadline)) return true;
  }
  reshaped_ = true;
  complete_guess(dynamics, task, rest_, space_.primitives().mean_control(), guess_);
  sidestep(dynamics, space_.checker(), guess_.states);
  if (feasibility_.repair(guess_, {.coarseness = 4}, deadline)) return true;
  feasibility_.recover_by(task.recovery.steps);
  return false;
}

bool WarmStart::repair_part(const Task& task, const Stretch& part, const FeasibilitySolver::Care& care,
                            const Deadline& deadline) {
  if (part.first == part.last) return false;
  const Dynamics& dynamics = space_.dynamics();
  start_guess(dynamics.model, rest_.states[part.first], guess_);
  append_steps(rest_, part.first, part.last, guess_);
  Task ends = task;
  if (part.first > 0) std::ranges::copy(rest_.states[part.first], ends.start.begin());
  if (part.last < count_of(rest_.actions)) {
    std::ranges::copy(rest_.states[part.last], ends.goal.begin());
    ends.tolerance = {};
    ends.goes_on = true;
    ends.posed = nullptr;
  }
  if (!task.via.empty()) {
    const std::vector<int> steps = locate_via(dynamics, task.via, rest_.states);
    ends.via.clear();
    for (std::size_t j = 0; j < steps.size(); ++j) {
      if (steps[j] > part.first && (steps[j] < part.last || !ends.goes_on)) ends.via.push_back(task.via[j]);
    }
  }
  if (!care.fixed_time) sidestep(dynamics, space_.checker(), guess_.states);
  return feasibility_.repair_part(guess_, ends, {&rest_, part.first, part.last}, care, deadline);
}

}  // namespace kinostitch
