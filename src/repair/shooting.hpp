#pragma once

#include <array>
#include <optional>
#include <vector>

#include "dynamics/arm_clearance.hpp"
#include "dynamics/dynamics.hpp"
#include "repair/riccati.hpp"
#include "world/mover.hpp"

namespace kinostitch {

/// A trajectory as the optimiser sees it: states at nodes, and a control held over each interval between two.
/// Columns are nodes or intervals. Angles are unwrapped and quaternions keep their sign, so states subtract.
struct Iterate {
  simd::Table<double> x;
  /// After the controls comes the time scale, by which the interval's steps are longer than the robot's.
  simd::Table<double> u;

  // Filled by `evaluate`.

  /// The state before each step and after the last, at `Shooting::inner_column`.
  simd::Table<double> inner;
  /// Each step's length, likewise.
  simd::Table<double> step_time;
  /// The end of an interval's roll-out, less the next node.
  simd::Table<double> gap;
  /// For each constraint: its least slack over the interval, the share of the interval at which that is, and
  /// the slack's derivatives there by the bounded value (one row), or by the body's pose or the arm's joints
  /// and then the time. They begin at `Shooting::first_normal`.
  simd::Table<double> slack;
  simd::Table<double> when;
  simd::Table<double> normal;
};

/// Multiple shooting with one interval to a lane. Each is integrated at the robot's own `dt`, so a trajectory
/// without gaps is exact however few nodes it has.
struct Shooting {
  /// Bounds on a state entry or on one of the robot's limits; or a clearance of at least `low`, of a body or
  /// of one of `ArmBalls::parts`.
  struct Constraint {
    enum class Kind { kEntry, kLimit, kBody, kArmPart };
    Kind kind = Kind::kEntry;
    /// A limit's is its place among the outputs of `Model::constraints`.
    int index = 0;
    double low = 0;
    double high = 0;
    /// How much lower and higher they are before `recovery_steps`.
    double early_below = 0;
    double early_above = 0;
    /// Is measured at each interval's end alone, and not at its worst sample.
    bool at_node = false;
    /// Whether the clearance is from the traffic, and not from the still world.
    bool moving = false;
  };

  explicit Shooting(const Dynamics& robot) : dynamics(robot), runner(robot) {
    if (robot.arm) arm.emplace(*robot.arm);
  }

  /// Spreads the steps evenly over the intervals.
  void lay_out(int step_count, int interval_count, int samples_per_interval);
  /// Takes the intervals from `knots`.
  void lay_out(int samples_per_interval);
  void make_room(Iterate& iterate) const;
  /// In seconds, with the time scales counted.
  [[nodiscard]] double duration(const Iterate& iterate) const;

  /// The constraint's place in `Model::control_limits`; negative if it is not one of them.
  [[nodiscard]] int control_limit(const Constraint& constraint) const {
    return constraint.kind == Constraint::Kind::kLimit ? constraint.index - count_of(dynamics.model.limits)
                                                       : -1;
  }
  [[nodiscard]] int first_normal(int constraint) const {
    return constraint *
           ((arm ? dynamics.model.control_size() : dynamics.model.pose_size) + (traffic != nullptr ? 1 : 0));
  }
  /// The slack from which a constraint that is no clearance is left out of a step.
  [[nodiscard]] double spare_from(const Constraint& constraint) const {
    const int limit = control_limit(constraint);
    return limit >= 0 ? control_limit_horizon * dynamics.scales.control_limit[limit] : kInfinity;
  }
  /// Where something moves and time is free, each interval's time scale shifts all that follows against the
  /// traffic. The stages then get a clock after the robot's own states: the change of each node's time, in
  /// so many seconds. It has no gap, since the iterate's times are always the sums of its intervals.
  [[nodiscard]] double clock_unit() const { return 0.3 * dynamics.scales.time; }
  [[nodiscard]] int first_step(int interval) const { return knots[interval]; }
  [[nodiscard]] int steps_in(int interval) const { return knots[interval + 1] - knots[interval]; }
  /// Where an interval's step lies among the `steps_per_interval` that every lane takes. The rest have length
  /// 0.
  [[nodiscard]] int slot(int interval, int step) const {
    const int count = steps_in(interval);
    return count + 1 >= steps_per_interval ? step : step * steps_per_interval / count;
  }
  [[nodiscard]] int inner_column(int interval, int step) const {
    return (interval / simd::kGroup * (steps_per_interval + 1) + step) * simd::kGroup +
           interval % simd::kGroup;
  }

  const Dynamics& dynamics;
  /// May be null if there is no constraint on a body.
  const World* world = nullptr;
  /// Null if nothing moves.
  const Traffic* traffic = nullptr;
  std::vector<Constraint> constraints;
  /// Obstacles further from a body than this are not looked at.
  double horizon = 0;

  /// The limits that use controls are left out of a step while they have this share of their scale to spare.
  double control_limit_horizon = kInfinity;

  int recovery_steps = 0;

  /// The step at which each interval begins, and then the number of steps.
  std::vector<int> knots;
  /// The node that is held in each waypoint.
  std::vector<int> via_nodes;
  int steps = 0;
  int intervals = 0;
  int groups = 0;
  /// The most steps in an interval.
  int steps_per_interval = 0;
  /// The constraints are checked at this many times in each interval, the last at its end.
  int samples = 0;

  /// Each interval's seconds at a time scale of 1. They are 0 in the spare lanes, and in a further group.
  simd::Table<double> lengths;

  // Workspace.
  Runner runner;
  std::optional<ArmClearance> arm;
  /// For each slot and interval, the step's length at a time scale of 1.
  simd::Table<double> nominal_times;
  /// For a group's samples: 1 where the constraints are widened, and otherwise 0.
  simd::Table<double> early;
  /// With traffic: their times.
  simd::Table<double> times;
  simd::Table<double> sampled;
  simd::Table<double> poses;
  simd::Table<double> contacts;
  /// For an estimate in few steps: their length at a time scale of 1, and at the iterate's.
  simd::Table<double> long_steps;
  /// Three sets of the entries of `Dynamics::sensitivity`, with a row for each group.
  simd::Table<double> sensitivities;
  /// After `linearise`, for each of those entries: its column in the stages' rows, and the derivative of b,
  /// where a roll-out lies t (1 - t) b from the straight line between its ends at the share t of its
  /// interval.
  std::vector<int> stage_columns;
  simd::Table<double> mid_sensitivity;
  /// The entries of `Dynamics::pose_jacobian` at each node, after `linearise`.
  simd::Table<double> pose_derivatives;
  /// Those of each limit, likewise, at the sample of each interval where it has least slack.
  simd::Table<double> limit_derivatives;
  simd::Table<double> around_worst;
  simd::Table<double> sampled_derivatives;
  /// For a group's steps: the states that they leave, and the limits that use controls.
  simd::Table<double> step_starts;
  simd::Table<double> control_limits;
  /// The entries of `Dynamics::control_limit_jacobian` at the two ends of each interval, likewise.
  std::array<simd::Table<double>, 2> control_limit_derivatives;
};

/// Whether a gap is in the position, and no more than the roll-out's rounding leaves. Billions of metres from
/// the origin that is more than the verifier allows, and no step closes it. It can be carried on to the goal
/// instead.
[[nodiscard]] bool is_rounding(const Shooting& shooting, const Iterate& iterate, int entry, int interval);

/// Rolls out every interval, and measures gaps and slacks.
template <simd::Isa>
void evaluate(Shooting& shooting, Iterate& iterate);

/// Writes the Jacobians of an evaluated iterate's roll-outs into `stages`, in units of `scale`: one for each
/// control, for the time scale, and for each state entry. They are exact if `steps` is `steps_per_interval`.
/// Fewer, longer steps give an estimate sooner. The stages may lack the time scale, or have a clock.
template <simd::Isa>
void linearise(Shooting& shooting, const Iterate& iterate, int steps, const double* scale, Stages& stages);

/// Writes its gaps likewise, for the robot's own `states`.
void write_gaps(const Iterate& iterate, int states, const double* state_scale, Stages& stages);

}  // namespace kinostitch
