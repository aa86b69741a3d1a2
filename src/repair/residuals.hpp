#pragma once

#include <vector>

#include "repair/inequalities.hpp"
#include "repair/region_residual.hpp"
#include "repair/tuning.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// What to lower beside the residuals: `ride` times that cost, `time` times the sum of the time scales, and
/// `effort` times that of |u|².
struct Objective {
  double time = 0;
  double effort = 0;
  bool free_time = false;
  double ride = 0;
  /// With `ride`: estimated Jacobians will do.
  bool rough = false;
  /// A step must leave the residuals' own cost below this.
  double most_penalty = kInfinity;
};

/// The penalties whose squares the optimiser sums: gaps, the distances from the goal and the waypoints,
/// and for each inequality how far its slack falls short of a margin. All are in units of the robot's
/// scales.
class Residuals {
 public:
  explicit Residuals(const Dynamics& dynamics, const RepairTuning& tuning = {});

  /// Gives `shooting` the task's constraints. The controls may use `control_share` of their range.
  void set_task(const Task& task, double control_share, Shooting& shooting);
  /// In place of the task's.
  void set_goal(const Region& goal) { regions_.back().region = goal; }
  /// Picks the turn of each region's angles that `iterate` is near, and restores every margin, times `share`.
  void reset(const Shooting& shooting, const Iterate& iterate, double share);
  /// For an iterate that was valid before a small change: cuts each margin to the size of the slack, so that
  /// what holds is left alone, and what is broken a little is pushed a little.
  void trust(const Shooting& shooting, const Iterate& iterate);
  /// Lets margins that are met in part shrink towards the slack. A margin is there to make steps overshoot
  /// into the feasible set, and must not hold gaps open where the room for it is lacking.
  void yield(const Shooting& shooting, const Iterate& iterate);

  [[nodiscard]] double cost(const Shooting& shooting, const Iterate& iterate,
                            const Objective& objective) const;
  /// Whether the iterate is valid wherever it was sampled, with room to spare in the verifier's tolerances.
  [[nodiscard]] bool satisfied(const Shooting& shooting, const Iterate& iterate) const;
  /// Whether the first `steps` break a constraint that a longer or deeper recovery would widen.
  [[nodiscard]] bool slow_to_recover(const Shooting& shooting, const Iterate& iterate, int steps) const;
  /// Adds everything but the dynamics to `stages`, with a pull of `damping` towards the iterate. The
  /// further cost may be null.
  void model(const Shooting& shooting, const Iterate& iterate, const Objective& objective,
             const ClearanceCost* clearance_cost, double damping, Stages& stages) const;

  /// How far off obstacles matter.
  [[nodiscard]] double horizon() const;
  /// What counts as 1 of each control, of the time scale, and of each state entry.
  [[nodiscard]] const double* scale() const { return scale_.data(); }
  [[nodiscard]] const double* state_scale() const { return &scale_[m_ + 1]; }

 private:
  void add_clearances(const Task& task, Shooting& shooting);
  /// By how much it arrives before `Task::not_before`, in the clock's unit.
  [[nodiscard]] double earliness(const Shooting& shooting, const Iterate& iterate) const;

  const Dynamics& dynamics_;
  const RepairTuning tuning_;
  const int n_;
  const int m_;
  std::vector<double> scale_;
  /// Each entry's weight in the distance that validity is measured in.
  std::vector<double> validity_weight_;
  /// The waypoints, and then the goal.
  std::vector<RegionResidual> regions_{1};
  bool goes_on_ = false;
  double not_before_ = 0;
  Inequalities inequalities_;
};

}  // namespace kinostitch
