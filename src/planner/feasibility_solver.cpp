#include "planner/feasibility_solver.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// Iterations without progress: at the guess's duration, with free time, and back on the robot's steps.
constexpr int kFirstPatience = 2;
constexpr int kFreePatience = 6;
constexpr int kLastPatience = 9;
/// Back on those steps, the intervals no longer fit the motion. So they are cut to this share.
constexpr double kLastIntervalShare = 0.61;

}  // namespace

void FeasibilitySolver::set_query(const Query& query) {
  query_ = &query;
  recovery_ = query.task.recovery;
  if (recovery_.steps > 0) {
    // The start's own depth, and a little to work with.
    const double depth = std::max(0.0, -verifier_->clearance().at(query.start, 0, 0.0).clearance);
    recovery_.depth = depth > 0 ? std::lerp(depth, recovery_.depth, 0.02) : 0;
  }
  set_part(query.task, {});
}

void FeasibilitySolver::set_part(Task part, const Surroundings& surroundings) {
  part.recovery = surroundings.first == 0 ? recovery_ : Recovery();
  surroundings_ = surroundings;
  optimiser_.set_task(part);
}

void FeasibilitySolver::recover_by(int step) {
  recovery_.steps = std::min(step, query_->task.recovery.steps);
  set_part(query_->task, {});
}

bool FeasibilitySolver::widen_recovery() {
  const Recovery& most = query_->task.recovery;
  if (surroundings_.first > 0 || !optimiser_.slow_to_recover(most.steps)) return false;
  if (recovery_.steps < most.steps) {
    recovery_.steps = most.steps;
  } else if (recovery_.depth < most.depth) {
    recovery_.depth = std::min(most.depth, recovery_.depth + most.depth / 3);
  } else {
    return false;
  }
  return true;
}

bool FeasibilitySolver::repair(const Trajectory& guess, const Care& care, const Deadline& deadline) {
  return repair_part(guess, query_->task, {}, care, deadline);
}

bool FeasibilitySolver::repair_part(const Trajectory& guess, Task part, const Surroundings& surroundings,
                                    const Care& care, const Deadline& deadline) {
  part.zero_margin = care.zero_margin;
  const Recovery least = recovery_;
  bool repaired = false;
  do {
    set_part(part, surroundings);
    repaired = attempt(guess, care, deadline);
  } while (!repaired && !deadline.passed() && widen_recovery());
  if (!repaired) recovery_ = least;
  set_part(query_->task, {});
  return repaired;
}

bool FeasibilitySolver::attempt(const Trajectory& guess, const Care& care, const Deadline& deadline) {
  const int steps = static_cast<int>(std::ceil(care.stretch * count_of(guess.actions)));
  const int whole = surroundings_.whole != nullptr ? count_of(surroundings_.whole->actions) : 0;
  const int steps_per_interval =
      optimiser_.usual_steps_per_interval(std::clamp(whole, steps, 4 * steps), care.coarseness);
  if (care.resume) {
    optimiser_.resume(guess, steps, steps_per_interval);
  } else {
    optimiser_.load(guess, steps, steps_per_interval);
  }
  if (finish(care.patience * kFirstPatience, deadline)) return true;
  if (care.fixed_time) return false;

  optimiser_.loosen();
  if (!optimiser_.make_feasible({.patience = care.patience * kFreePatience, .free_time = true}, deadline))
    return false;
  optimiser_.extract(candidate_);
  const int new_steps = static_cast<int>(std::ceil(optimiser_.length()));
  if (care.resume) {
    optimiser_.resume(candidate_, new_steps, steps_per_interval);
  } else {
    optimiser_.load(candidate_, new_steps,
                    static_cast<int>(std::ceil(kLastIntervalShare * steps_per_interval)));
    optimiser_.tighten();
  }
  return finish(care.patience * kLastPatience, deadline);
}

bool FeasibilitySolver::finish(int patience, const Deadline& deadline) {
  constexpr int kLooks = 4;
  for (int look = 0; look < kLooks && optimiser_.make_feasible({patience}, deadline); ++look) {
    optimiser_.extract(candidate_);
    candidate_.dt = dynamics_.model.dt;
    if (const auto [whole, first, last] = surroundings_; whole != nullptr) {
      start_guess(dynamics_.model, (first > 0 ? *whole : candidate_).states[0], spliced_);
      append_steps(*whole, 0, first, spliced_);
      append_steps(candidate_, 0, count_of(candidate_.actions), spliced_);
      append_steps(*whole, last, count_of(whole->actions), spliced_);
    }
    if (accept(surroundings_.whole != nullptr ? spliced_ : candidate_)) return true;
    optimiser_.look_closer();
    patience = std::max(patience, 5);
  }
  return false;
}

bool FeasibilitySolver::accept(const Trajectory& trajectory) {
  if (!verifier_ ||
      !verifier_->valid(query_->start, query_->goal, trajectory, query_->settings.recover_within) ||
      !verifier_->clearance().may_stay(trajectory.states.back(), trajectory.duration()))
    return false;
  verified_ = trajectory;
  return true;
}

}  // namespace kinostitch
