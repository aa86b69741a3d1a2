#pragma once

#include <cstdint>

#include "kinostitch/trajectory.hpp"
#include "repair/residuals.hpp"
#include "repair/ride_objective.hpp"
#include "support/deadline.hpp"

namespace kinostitch {

/// How hard to try for feasibility.
struct Resolve {
  /// Gives up after so many iterations that don't halve the cost.
  int patience = 6;
  /// Lets each interval take more or less time. The result is then only a guess, and needs less precision.
  bool free_time = false;
};

/// The cost `ride` in seconds, and the part of it that is for reversing and changes of gear.
struct RideMeasure {
  double cost = 0;
  double of_gears = 0;
  int gear_changes = 0;
};

/// Multiple shooting: it starts from states and controls that need not agree, and takes damped
/// Gauss-Newton steps, each from one backward pass, until they do. Its memory only grows, so it allocates
/// nothing once it has seen a trajectory as long.
class Optimiser {
 public:
  /// In seconds of ride: its cost, the residuals' beside it, and by how much their sum fell.
  struct RideStep {
    double cost;
    double penalty;
    double gain;
  };

  explicit Optimiser(const Dynamics& dynamics, const RepairTuning& tuning = kPatientRepair);

  /// Touches the memory that a trajectory of so many intervals needs, so that a query need not wait for it.
  void reserve(int intervals);

  /// The controls may use `control_share` of their range.
  void set_task(const Task& task, double control_share = 1);

  /// For `Objective::ride` and `measure_ride`, from the next guess on. Null, or a new task, ends it.
  void set_ride(const RideCost* ride);

  /// Starts from `guess`, stretched to `steps` of the robot's, with each control held for about
  /// `steps_per_interval` steps.
  void load(const Trajectory& guess, int steps, int steps_per_interval);
  /// The same for a guess that was valid before a small change, and should change as little. Intervals end
  /// where its controls change, so these are kept exactly, and it keeps the margins that it has.
  void resume(const Trajectory& guess, int steps, int steps_per_interval);
  /// The robot's usual steps per interval for a trajectory of so many steps, times `coarseness`.
  [[nodiscard]] int usual_steps_per_interval(int steps, double coarseness = 1) const;

  /// Iterates until the residuals are satisfied (true), or stop falling.
  bool make_feasible(const Resolve& resolve, const Deadline& deadline);
  /// Trades the residuals against an objective, for at most so many iterations.
  void descend(const Objective& objective, int iterations, const Deadline& deadline);
  /// One iteration with `Objective::ride`. It raises the penalties no higher than `most_penalty` seconds.
  RideStep improve_ride(Objective objective, double most_penalty);
  void scale_damping(double factor) { damping_ *= factor; }
  /// Checks the constraints at more times and keeps further from obstacles, after the verifier found a fault
  /// between the samples.
  void look_closer();
  /// Restores the margins, and the damping of a first step.
  void loosen();
  /// For an iterate that is close to feasible: small margins, and little damping.
  void tighten();
  /// Sets the margins to a share of the usual, and the damping.
  void keep_margins(double share, double damping);

  /// In the robot's steps, with the time scales counted.
  [[nodiscard]] double length() const;
  /// The iterate, on steps of equal length. They are the robot's unless time was free.
  void extract(Trajectory& trajectory) const { extract(trajectory, shooting_.steps); }
  void extract(Trajectory& trajectory, int steps) const;

  /// Whether or not the iterate is feasible.
  [[nodiscard]] RideMeasure measure_ride();
  [[nodiscard]] bool slow_to_recover(int steps) const {
    return residuals_.slow_to_recover(shooting_, current_, steps);
  }

  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// A rough count of the arithmetic in all those iterations.
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] double cost() const { return cost_; }

 private:
  /// Fills the nodes and intervals that `shooting_` has laid out, after fitting them to the waypoints.
  void take_guess(const Trajectory& guess, bool keep_knots);
  /// The rest of that for an arm.
  void take_ends_of_arm();
  void set_samples(int samples);
  void evaluate(Iterate& iterate);
  [[nodiscard]] double cost_of(const Iterate& iterate, const Objective& objective);
  /// Brings the stages' Jacobians and gaps up to date, with no more precision than the next step needs.
  void update_dynamics(const Objective& objective);
  /// Takes a step that leaves less than `setback` times the cost, or else raises the damping.
  void iterate(const Objective& objective, double setback);
  void take_step(double length);

  const Dynamics& dynamics_;
  const RepairTuning tuning_;
  const int n_;
  const int m_;
  Task task_;
  Shooting shooting_;
  Residuals residuals_;
  RideObjective ride_;
  int ride_rows_ = 0;
  /// Whether `ride_` last saw the current iterate.
  bool rated_ = false;
  Stages stages_;
  Iterate current_;
  Iterate trial_;
  double cost_ = 0;
  double damping_ = 0;
  /// How far the iterate has moved since its exact Jacobians were taken.
  double moved_ = kInfinity;
  std::int64_t iterations_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace kinostitch
