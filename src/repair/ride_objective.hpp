#pragma once

#include "repair/shooting.hpp"
#include "task/ride_cost.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// The derivatives of a slack by the bounded value, or by a body's pose or an arm's joints and the time.
using Normal = std::array<double, Model::kMaxControlSize + 1>;

/// The cost `ride` as the optimiser sees it, in seconds. The terms that read a control are taken at an
/// interval's last node, and its closeness where it is closest. The other terms are the mean of both nodes,
/// or it would pay to end long intervals in cheap states and short ones in dear states. Changes of gear have
/// no gradient, and are the search's to avoid.
class RideObjective {
 public:
  /// It must outlive its use here.
  void set_cost(const RideCost& ride);
  void set_task(const Task& task) {
    goal_ = task.goal;
    tolerance_ = task.tolerance;
  }

  /// Finds the clearance that each interval has room for. Between two obstacles, asking for more than the
  /// middle has would send each step from one of them towards the other.
  void find_room(Shooting& shooting, const Iterate& iterate);

  [[nodiscard]] double cost(const Shooting& shooting, const Iterate& iterate);
  /// These four are of the iterate that `cost` last saw. The first is its cost after another `find_room`.
  [[nodiscard]] double cost_in_new_room(const Shooting& shooting, const Iterate& iterate) const;
  [[nodiscard]] int gear_changes(const Shooting& shooting) const;
  [[nodiscard]] double reversing_cost(const Shooting& shooting) const;
  /// Call it before the next two.
  void linearise(const Shooting& shooting, const Iterate& iterate);

  /// Adds `weight` times the model of an interval's cost, but for `of_slack`, in the unknowns of `stages`,
  /// whose units are `scale`: the controls', the time scale's, then the state's. Returns how many rows it
  /// wrote.
  int model(const Shooting& shooting, const Iterate& iterate, int k, double weight,
            const double* control_scale, const double* state_scale, Stages& stages, int first_row) const;
  /// The terms that are functions of a constraint's slack: closeness, and the use of the state's reserve.
  [[nodiscard]] RideCost::Expansion of_slack(const Shooting& shooting, const Iterate& iterate, int constraint,
                                             int k) const;

  /// The closeness of the obstacle on a body's other side, if there is one, and the gradient of its distance.
  /// It is no part of the cost, but a step that knows of both sides turns the body to fit between them.
  [[nodiscard]] RideCost::Expansion of_far_side(const Shooting& shooting, int body, int k,
                                                Normal& normal) const;

  [[nodiscard]] int most_rows() const {
    return count_of(ride_->terms.outputs) + count_of(ride_->dynamics.model.bodies);
  }
  [[nodiscard]] const RideCost& ride() const { return *ride_; }

 private:
  /// Each body's signed distance and its gradient at `poses_`, into `contacts_`.
  void measure(Shooting& shooting, int body, double horizon);
  /// For constraint `c`, and a group of intervals from `first` on. The start and the goal have `at_ends`.
  void find_room_of_group(Shooting& shooting, const Iterate& iterate, int c, int first,
                          const std::array<double, 2>& at_ends);
  void find_room_of_arm(const Shooting& shooting, const Iterate& iterate);
  [[nodiscard]] double level(int control, double value) const;
  /// In seconds.
  [[nodiscard]] double nominal_length(const Shooting& shooting, int k) const;
  /// With its time scale; 0 beyond the last interval.
  [[nodiscard]] double duration(const Shooting& shooting, const Iterate& iterate, int k) const;
  /// Whether a term reads a control.
  [[nodiscard]] bool is_held(int term) const;
  void find_running_costs(const Shooting& shooting, const Iterate& iterate);
  [[nodiscard]] double goal_offset(const Shooting& shooting, const Iterate& iterate, int entry) const;

  const RideCost* ride_ = nullptr;
  StateArray goal_{};
  StateArray tolerance_{};
  /// For each body and interval, the clearance that is asked for.
  simd::Table<double> targets_;
  /// For each body, the rows of that obstacle's distance and gradient.
  simd::Table<double> far_side_;
  /// Of the iterate that `cost` last saw: its terms, the cost of a second of each interval, and all but its
  /// closeness.
  simd::Table<double> values_;
  std::vector<double> running_;
  double motion_cost_ = 0;
  simd::Table<double> derivatives_;

  // Workspace.
  std::vector<double> at_nodes_;
  simd::Table<double> states_;
  simd::Table<double> poses_;
  simd::Table<double> contacts_;
  RideTerms terms_;
};

}  // namespace kinostitch
