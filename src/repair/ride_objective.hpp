#pragma once

#include "repair/inequalities.hpp"
#include "task/ride_cost.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// What the kernels below keep. Each table has a column for each interval.
struct RideTables {
  const RideCost* ride = nullptr;
  /// The clearance of each body at the start, once it is known.
  std::vector<double> at_start;
  /// For each body, the clearance that is asked for.
  simd::Table<double> targets;
  /// For each body, the distance of the obstacle on its other side, if there is one, and then that distance's
  /// gradient. It is no part of the cost, but a step that knows of both sides turns the body to fit between.
  simd::Table<double> far_side;
  /// Of the iterate that `cost_of_motion` last saw: its terms, and the cost of a second of each interval.
  simd::Table<double> values;
  simd::Table<double> running;
  simd::Table<double> derivatives;
  ClearanceCost clearance_cost;

  // Workspace.
  simd::Table<double> at_nodes;
  simd::Table<double> states;
  simd::Table<double> poses;
  simd::Table<double> contacts;
};

/// Fills `targets` and `far_side`.
template <simd::Isa>
void find_targets(Shooting& shooting, const Iterate& iterate, RideTables& tables);
/// From `values`: all but the closeness and the offset from the goal's middle.
template <simd::Isa>
double cost_of_motion(const Shooting& shooting, const Iterate& iterate, RideTables& tables);
/// Also fills `clearance_cost`, with `weight` times its derivatives.
template <simd::Isa>
double cost_of_closeness(const Shooting& shooting, const Iterate& iterate, double weight, RideTables& tables);
/// From `values` and `derivatives`: adds `weight` times the model of `cost_of_motion` and of the far sides.
template <simd::Isa>
void model_motion(const Shooting& shooting, const Iterate& iterate, const RideTables& tables, double weight,
                  const double* scale, Stages& stages);

/// The cost `ride` as the optimiser sees it, in seconds. The terms that read a control are taken at an
/// interval's last node, and its closeness where it is closest. The other terms are the mean of both nodes,
/// or it would pay to end long intervals in cheap states and short ones in dear states. Changes of gear have
/// no gradient, and are the search's to avoid.
class RideObjective {
 public:
  /// It must outlive its use here, and the start and the world must stay as they are meanwhile.
  void set_cost(const RideCost& ride);
  void set_task(const Task& task) {
    goal_ = task.goal;
    tolerance_ = task.tolerance;
  }

  /// Finds the clearance that each interval has room for. Between two obstacles, asking for more than the
  /// middle has would send each step from one of them towards the other.
  void find_room(Shooting& shooting, const Iterate& iterate);

  [[nodiscard]] double cost(const Shooting& shooting, const Iterate& iterate);
  /// The rest are of the iterate that `cost` last saw. The first is its cost after another `find_room`.
  [[nodiscard]] double cost_in_new_room(const Shooting& shooting, const Iterate& iterate);
  [[nodiscard]] int gear_changes(const Shooting& shooting) const;
  [[nodiscard]] double reversing_cost(const Shooting& shooting) const;

  /// `weight` times the model of the closeness, for `Residuals::model`.
  const ClearanceCost& model_closeness(const Shooting& shooting, const Iterate& iterate, double weight);
  /// After that: adds `weight` times the model of all else. `scale` is as for `linearise`.
  void model(const Shooting& shooting, const Iterate& iterate, double weight, const double* scale,
             Stages& stages);

  [[nodiscard]] int most_rows() const {
    return count_of(ride().terms.outputs) + count_of(ride().dynamics.model.bodies);
  }
  [[nodiscard]] const RideCost& ride() const { return *tables_.ride; }

 private:
  [[nodiscard]] double goal_offset(const Shooting& shooting, const Iterate& iterate, int entry) const;

  StateArray goal_{};
  StateArray tolerance_{};
  /// All of the last `cost` but its closeness.
  double motion_cost_ = 0;
  RideTables tables_;
  RideTerms terms_;
};

}  // namespace kinostitch
