#pragma once

#include "planner/repairer.hpp"

namespace kinostitch {

/// Local optimisation: lowers a trajectory's cost without changing its route. The cost is one more penalty,
/// whose weight falls in stages until the constraints win. Each function leaves its result with the repairer.
class Refiner {
 public:
  /// How often a trajectory that tears is worth another try.
  static constexpr int kAttempts = 4;

  Refiner(const Dynamics& dynamics, Repairer& repairer) : dynamics_(dynamics), repairer_(repairer) {}

  /// Forgets what the last query taught.
  void reset() { first_weight_ = kBoldestWeight; }
  /// Whether the last `shorten` pulled so hard that it tore the trajectory. The next is then gentler.
  [[nodiscard]] bool tore() const { return tore_; }

  /// Looks for a trajectory of fewer than `steps_to_beat` steps near `guess`, holding controls `coarseness`
  /// times as long as usual.
  bool shorten(const Trajectory& guess, int steps_to_beat, double coarseness, const Deadline& deadline);
  /// Looks for the least effort in exactly so many steps.
  bool lower_effort(const Trajectory& guess, int steps, const Deadline& deadline);
  /// Gives a valid trajectory exactly so many steps.
  bool retime(const Trajectory& trajectory, int steps, const Deadline& deadline);

 private:
  static constexpr double kBoldestWeight = 3e-3;

  /// Leaves a shorter but not quite feasible `draft_`, and gives its length in steps.
  double pull(int steps_to_beat, double coarseness, const Deadline& deadline);

  const Dynamics& dynamics_;
  Repairer& repairer_;
  Trajectory draft_;
  int hold_ = 1;
  double first_weight_ = kBoldestWeight;
  bool tore_ = false;
};

}  // namespace kinostitch
