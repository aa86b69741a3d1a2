#pragma once

#include "planner/repairer.hpp"

namespace kinostitch {

/// Local optimisation: lowers a trajectory's cost without changing its route. The cost is one more penalty,
/// whose weight falls in stages until the constraints win. Each function leaves its result with the repairer.
class Refiner {
 public:
  Refiner(const Dynamics& dynamics, Repairer& repairer) : dynamics_(dynamics), repairer_(repairer) {}

  /// Looks for a trajectory of fewer than `steps_to_beat` steps near `guess`, holding controls `coarseness`
  /// times as long as usual.
  bool shorten(const Trajectory& guess, int steps_to_beat, double coarseness, const Deadline& deadline);
  /// Looks for the least effort in exactly so many steps.
  bool lower_effort(const Trajectory& guess, int steps, const Deadline& deadline);
  /// Gives a valid trajectory exactly so many steps.
  bool retime(const Trajectory& trajectory, int steps, const Deadline& deadline);

 private:
  const Dynamics& dynamics_;
  Repairer& repairer_;
  Trajectory draft_;
};

}  // namespace kinostitch
