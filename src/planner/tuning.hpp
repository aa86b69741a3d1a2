// Every switch and constant of the planner, gathered in one value. The defaults are the preset `fast`.
#pragma once

#include "kinostitch/planner.hpp"
#include "planner/polish_tuning.hpp"
#include "primitives/metric.hpp"
#include "repair/tuning.hpp"
#include "search/tuning.hpp"

namespace kinostitch {

/// The first round; see `Round` for what each number means. A key of k entries leaves wider gaps between the
/// primitives, so their number grows with a power of 1 + k.
struct FirstRoundTuning {
  /// δ in the search's metric.
  double delta = 0.8;
  /// δ in the robot's own distance is at least this share of the way that a usual primitive covers.
  double delta_of_length = 0.7;
  /// It is also wide enough for so many primitives to apply after a usual one.
  int successors = 8;
  /// The primitives for an empty key.
  double primitives = 80;
  /// The power that they grow with.
  double primitives_power = 0.8;
  /// The closing bound, in δ.
  double closing = 2;
  /// A factor on that for a single tree, which has only the goal to close on.
  double forward_closing = 1.5;
  /// The expansions with a guide.
  double expansions = 200;
  /// Those that each manoeuvre along it adds.
  double expansions_per_manoeuvre = 30;
  /// The expansions without a guide.
  double unguided_expansions = 800;
  /// Further expansions for each node, so that a search goes on for as long as its trees grow.
  double expansions_per_node = 0;
  /// The goal bias while the trees follow a guide.
  double goal_bias = 0.02;
  /// The same without a guide.
  double unguided_goal_bias = 0.5;
  /// The allowed penetration; 0 for none. A failed search adds as much again, up to twice this.
  double penetration = 0.45;
  /// The time for bridges; 0 for none.
  double bridge_time = 1.1;
  /// The repair holds each control for so many times the usual steps.
  double coarseness = 7.5;
  /// It stretches the guess by this factor, which leaves it some time to close the jumps in.
  double stretch = 1.02;
};

/// Db-A*'s first round, as factors on the others'.
struct AStarTuning {
  /// On δ, of which it spends half on merging nodes.
  double delta = 1.3;
  /// On the primitives, since it queues all that apply.
  double primitives = 0.3;
  /// On the expansions.
  double expansions = 2;
  /// On the time for bridges.
  double bridge_time = 0.7;
  /// The weight on its heuristic, which a failed search multiplies by the rate of the expansions.
  double heuristic_weight = 2;
};

/// The paper's schedule, in which all else stays as in the first round.
struct GeometricTuning {
  /// What any failure multiplies δ by. Rounds are cheap beside new primitives, so the steps are small.
  double delta_rate = 0.98;
  /// What a failed search multiplies the primitives by. A ball of radius δ in a key of k entries holds more
  /// of them each time only if this times δ's rate to the k is above 1, which it is up to k = 9.
  double primitives_rate = 1.2;
  /// What it multiplies the expansions by.
  double expansions_rate = 1.1;
};

/// The schedule that answers each kind of failure with what may mend it.
struct AdaptiveTuning {
  /// What a failed repair multiplies δ and the closing bound by, and divides the bridges by.
  double delta_rate = 0.85;
  /// What any failure multiplies the primitives by.
  double primitives_rate = 1.1;

  /// What a failed search multiplies the expansions by.
  double expansions_rate = 1.5;
  /// With fewer nodes for each expansion than this, the trees were held back by the spacing of their nodes,
  /// and δ is halved.
  double crowded = 0.05;

  /// What a failed repair multiplies the allowed penetration by.
  double penetration_rate = 0.5;
  /// What it multiplies the jump weight by.
  double jump_weight_rate = 9.5;
  /// What it adds to the stretch of the guess, twice in every three failures.
  double slowing = 0.2;
  /// The manoeuvres that it adds to the shortest path; 0 for none.
  double detour = 1;
  /// The failed repairs before the first restart, and half as many again before each next; 0 for no restarts.
  int restart_after = 10;

  /// After so many rounds, every third one ignores the guide.
  int guided_rounds = 9;
  /// After so much work, counted in expansions, `DirectAttempts` begin.
  double direct_after = 3000;
  /// Their share of the work from then on; 0 for none.
  double direct_share = 0.25;

  /// After so much work, counted in expansions, the paper's rounds have had as much again; see `Schedule`.
  /// Infinite for none of them.
  double paper_work = 5e6;
};

/// The search for better routes, after the first solution.
struct ImproveTuning {
  /// The optimiser's coarseness for a new route.
  double route_coarseness = 1.2;
  /// The least for the best route so far.
  double finest_polish = 0.2;
  /// The greatest.
  double coarsest_polish = 0.8;
  /// A search takes the settings of one of so many first rounds.
  int rounds_drawn_from = 8;
  /// It follows paths up to this times the best duration, since the optimiser shortens them.
  double longest_path = 2.5;
};

struct Tuning {
  /// Follows `geometric` and not `adaptive`.
  bool geometric_schedule = false;
  /// Repairs by FDDP, and not by linear multiple shooting.
  bool fddp = false;
  /// Whether failed rounds bring on the `Shunter`.
  bool shunts = true;
  /// These two are built into a planner, so the presets have the same.
  MetricTuning metric;
  RepairTuning repair;

  SearchTuning search;
  FirstRoundTuning first_round;
  AStarTuning astar;
  GeometricTuning geometric;
  AdaptiveTuning adaptive;
  RideSearchTuning ride_search;
  PolishTuning polish;
  ImproveTuning improve;
};

/// To plan with any other value, see `Engine`.
[[nodiscard]] const Tuning& tuning_of(Preset preset);
/// What becomes of it where something moves.
[[nodiscard]] Tuning among_traffic(Tuning tuning);
/// The same for an arm.
[[nodiscard]] Tuning for_an_arm(Tuning tuning);

}  // namespace kinostitch
