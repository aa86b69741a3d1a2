#pragma once

#include "planner/feasibility_solver.hpp"

namespace kinostitch {

/// Lowers a trajectory's cost `ride` without changing its route, with a bounded amount of work. The cost is
/// one more penalty, whose weight falls whenever it pulls the constraints too far open.
class RideOptimiser {
 public:
  enum class Manner {
    kBold,
    kFromGuess,     ///< Bold, and from a trajectory that is only close to valid.
    kGentle,        ///< More and shorter steps, which keep the trajectory close to valid.
    kSameDuration,  ///< Gentle, and with no time to gain by tearing it.
  };

  RideOptimiser(const Dynamics& dynamics, FeasibilitySolver& feasibility)
      : dynamics_(dynamics), feasibility_(feasibility), optimiser_(feasibility.optimiser()) {}

  /// The other functions need a query that has a ride.
  void set_query(const Query& query) { query_ = &query; }

  /// Of a valid trajectory.
  [[nodiscard]] RideMeasure measure(const Trajectory& trajectory);
  /// Looks near a valid trajectory, and leaves what it finds with the feasibility solver. Gives up if it
  /// can't get below `cost_to_beat`.
  bool optimise(const Trajectory& trajectory, double cost_to_beat, Manner manner, const Deadline& deadline);
  /// Whether the last call pulled so hard that its result could not be made valid as it was.
  [[nodiscard]] bool lost_feasibility() const { return lost_feasibility_; }
  /// The cost that it had reached by then.
  [[nodiscard]] double promise() const { return promise_; }

 private:
  /// With the duration free. Gives the last step.
  Optimiser::RideStep descend(bool from_guess, const Deadline& deadline);
  /// Closes most of the gaps that the descent left, and goes back to the robot's own steps.
  void settle(Optimiser::RideStep last, const Deadline& deadline);
  bool make_feasible(const Deadline& deadline);

  /// Gives the optimiser `draft_`, on new intervals or on those that its controls have.
  void lay_out(bool evenly);
  Optimiser::RideStep step(bool free_time, bool rough);
  /// False if the weight is too low to matter already.
  bool lower_weight();
  void extract();

  const Dynamics& dynamics_;
  FeasibilitySolver& feasibility_;
  Optimiser& optimiser_;
  const Query* query_ = nullptr;
  Trajectory draft_;
  bool gently_ = false;
  bool fixed_time_ = false;
  bool lost_feasibility_ = false;
  double promise_ = 0;
  double weight_ = 0;
  double least_weight_ = 0;
};

}  // namespace kinostitch
