#pragma once

#include <optional>

#include "planner/query.hpp"
#include "repair/optimiser.hpp"
#include "verify/verifier.hpp"

namespace kinostitch {

/// Makes guesses into verified trajectories. It is the planner's only source of them.
class FeasibilitySolver {
 public:
  /// How much work a guess is worth.
  struct Care {
    /// Times the usual steps per interval.
    double coarseness = 1;
    /// Times the guess's duration.
    double stretch = 1;
    /// Times the usual number of iterations without progress.
    int patience = 1;
    /// See `Task::zero_margin`.
    bool zero_margin = false;
    /// The guess was valid before a small change; see `Optimiser::resume`.
    bool resume = false;
    /// Fails if the duration would have to change.
    bool fixed_time = false;
  };

  /// A trajectory without its steps from `first` up to `last`.
  struct Surroundings {
    const Trajectory* whole = nullptr;
    int first = 0;
    int last = 0;
  };

  explicit FeasibilitySolver(const Dynamics& dynamics, const RepairTuning& tuning = {})
      : dynamics_(dynamics), optimiser_(dynamics, tuning) {
    constexpr int kUsualIntervals = 96;
    optimiser_.reserve(kUsualIntervals);
  }

  /// See `QueryHint` for the others.
  void set_verifier(const Verifier& verifier, const Traffic& others = {}) {
    verifier_ = verifier;
    verifier_->clearance().set_others(others);
  }
  void set_query(const Query& query);
  /// Aims to be back under the usual rules by this state, if the query would allow longer.
  void recover_by(int step);

  /// Keeps the guess's duration if that will do, and otherwise changes it where it is tight.
  bool repair(const Trajectory& guess, const Care& care, const Deadline& deadline);
  /// The same for a guess that solves `part` of the task, between surroundings that are valid.
  bool repair_part(const Trajectory& guess, Task part, const Surroundings& surroundings, const Care& care,
                   const Deadline& deadline);
  /// Makes what the optimiser holds feasible at its present duration, and verifies it.
  bool finish(int patience, const Deadline& deadline);
  /// Takes a trajectory as it is, if it is valid.
  bool accept(const Trajectory& trajectory);

  /// What the last call that succeeded gave.
  [[nodiscard]] const Trajectory& trajectory() const { return verified_; }
  [[nodiscard]] Optimiser& optimiser() { return optimiser_; }

 private:
  void set_part(Task part, const Surroundings& surroundings);
  /// After a failure: takes more of the recovery that the query allows, if that could help.
  bool widen_recovery();
  bool attempt(const Trajectory& guess, const Care& care, const Deadline& deadline);

  const Dynamics& dynamics_;
  const Query* query_ = nullptr;
  std::optional<Verifier> verifier_;
  Optimiser optimiser_;
  /// As little of the query's as will do, since the next query would allow it all again.
  Recovery recovery_;
  Surroundings surroundings_;
  Trajectory candidate_;
  Trajectory spliced_;
  Trajectory verified_;
};

}  // namespace kinostitch
