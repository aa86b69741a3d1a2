#pragma once

#include "planner/first_round.hpp"
#include "planner/path_finder.hpp"
#include "planner/ride_optimiser.hpp"
#include "planner/shunter.hpp"
#include "planner/warm_start.hpp"

namespace kinostitch {

/// Makes a first solution one that is good to ride. Its work is counted and not timed, so that a seed fixes
/// the result.
class Polisher {
 public:
  Polisher(PathFinder& finder, FeasibilitySolver& feasibility, WarmStart& warm_start, Shunter& shunter)
      : finder_(finder),
        feasibility_(feasibility),
        warm_start_(warm_start),
        shunter_(shunter),
        optimiser_(finder.space().dynamics(), feasibility) {}

  /// The other functions need a query that has a ride.
  void set_query(const Query& query) {
    query_ = &query;
    optimiser_.set_query(query);
  }
  [[nodiscard]] double cost(const Trajectory& trajectory) { return optimiser_.measure(trajectory).cost; }

  /// Makes a valid trajectory the best so far.
  void start(const Trajectory& trajectory);
  /// Optimises a valid trajectory on its route. True if that beats the best.
  bool optimise(const Trajectory& trajectory, const Deadline& deadline);
  /// The same for a guess, in place of its repair. If that succeeds, the feasibility solver has the result.
  bool optimise_guess(const Trajectory& guess, const Deadline& deadline) {
    return optimiser_.optimise(guess, kInfinity, RideOptimiser::Manner::kFromGuess, deadline);
  }
  /// Optimises the best, and again whenever its duration falls to this share: it usually has more to lose.
  void optimise_while_shrinking(double share, const Deadline& deadline);
  /// No optimiser undoes a loop or saves a change of gear, so this looks for other ways if the best has
  /// those. `plan` is that of the round that found it.
  void try_other_ways(const RoundPlan& plan, Random& random, const Deadline& deadline);

  [[nodiscard]] const Trajectory& best() const { return best_; }

 private:
  /// One optimisation, whose result is kept if it is the best.
  bool take(const Trajectory& trajectory, RideOptimiser::Manner manner, const Deadline& deadline);
  /// Whether the best turns by most of a circle more than the guide asks for.
  [[nodiscard]] bool has_loop() const;
  void follow_guide(const Deadline& deadline);
  /// Whether the best drives to and fro, and ends about where it began.
  [[nodiscard]] bool shuffles() const;
  void turn_in_place(const Deadline& deadline);
  /// Empty for a robot that can't stop.
  [[nodiscard]] std::vector<double> resting_control_at_start() const;
  /// Whether the best, in one gear, is far longer than the guide. The robot then can't turn as the guide
  /// does, so the guide is no judge of routes.
  [[nodiscard]] bool goes_far_round() const;
  void search_unguided(const RoundPlan& plan, Random& random, const Deadline& deadline);
  /// While the best has more changes of gear than usual, tries it without one of its shortest runs.
  void skip_runs(const Deadline& deadline);
  [[nodiscard]] bool reverses_far() const;
  void search_for_less_reversing(const RoundPlan& plan, Random& random, const Deadline& deadline);

  PathFinder& finder_;
  FeasibilitySolver& feasibility_;
  WarmStart& warm_start_;
  Shunter& shunter_;
  RideOptimiser optimiser_;
  const Query* query_ = nullptr;
  Trajectory best_;
  RideMeasure measure_;
  Trajectory other_;
};

}  // namespace kinostitch
