#pragma once

namespace kinostitch {

/// How the first rounds of a query that is to be polished look after the ride.
struct RideSearchTuning {
  /// For so many rounds the guide is the short one, and the trees turn the robot to face along it.
  int rounds = 4;
  /// The weight on a primitive's cost in the first round. Each round halves it, since any path beats none.
  double cost_weight = 1;
  /// The short guide's cells are as wide as the body, but no more than so many.
  double guide_cells = 6000;
  /// See `GuideTuning`.
  double crowding_price = 2;
  double heuristic_weight = 1.15;
};

/// The optimisation of a trajectory for the ride.
struct PolishTuning {
  /// Whether the search's guesses are close enough to valid to be polished without a repair first.
  bool from_guess = false;
  /// Each control is held for so many times the usual steps.
  double coarseness = 4;
  /// But a trajectory has at least so many intervals, if it has the steps.
  int intervals = 16;
  /// Estimated Jacobians will do while each step gains this share of the cost.
  double rough_gain = 0.01;
  /// The first weight on a manoeuvre of ride, beside a gap of 1.
  double weight = 0.005;
  /// The first damping, in that weight.
  double damping = 1.5;
  /// The weight falls while the penalties are more than this share of the cost.
  double penalty_share = 0.05;
  /// The same before the duration is rounded to whole steps.
  double last_penalty_share = 0.005;
  /// It has converged when two steps each gain less than so many manoeuvres.
  double least_gain = 0.05;
  /// The most iterations until then.
  int iterations = 14;
  /// Another way is looked for if reversing and changes of gear make up this share of the cost.
  double awkward_share = 0.15;
  /// The searches for one, and their share of a round's expansions.
  int searches = 3;
  double expansions = 0.25;
};

}  // namespace kinostitch
