#pragma once

#include <optional>
#include <string>

#include "planner/cost_optimiser.hpp"
#include "planner/direct_attempts.hpp"
#include "planner/incumbent.hpp"
#include "planner/path_finder.hpp"
#include "planner/polisher.hpp"
#include "planner/schedule.hpp"
#include "planner/shunter.hpp"
#include "planner/warm_start.hpp"
#include "repair/fddp.hpp"

namespace kinostitch {

/// One thread's planner: the outer loops, and the workspace that they keep between queries.
class Solver {
 public:
  Solver(const RobotData& data, const RepairTuning& tuning);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  void set_verifier(const Verifier& verifier, const Traffic& others) {
    feasibility_.set_verifier(verifier, others);
  }
  /// Each `stream` of the query's seed is an independent run. What is found goes to `incumbent`.
  void begin(const Query& query, int stream, Incumbent& incumbent);

  /// One pass through the paper's Algorithm 1, which the user is told of by this number. Gives `kSolved`,
  /// `kUnreachable`, or `kTimedOut` whatever else stopped it.
  Status next_round(int number, const Deadline& deadline);
  /// Draws the guide for the next round, if it is out of date. False if the goal is proven out of reach.
  bool draw_guide(const Deadline& deadline);
  /// See `GridGuide::adopt`.
  void adopt_guide(const Solver& other) { finder_.adopt_guide(other.finder_); }
  [[nodiscard]] const Guide& guide() { return finder_.line(); }
  /// Each tries for a solution without searching: not moving at all, and see `WarmStart`.
  bool stay();
  bool repair(const Trajectory& rough, const Deadline& deadline);
  bool reuse(const Trajectory& old, const Deadline& deadline);
  /// Makes the incumbent, which has been withheld, good to ride and releases it.
  /// Unless it is null, the solver of a `faster` pace has the last turn.
  void polish(const Deadline& deadline, Solver* faster);
  /// Optimises the incumbent's route.
  void refine(const Deadline& deadline);
  /// Looks for better routes until the deadline.
  void improve(const Deadline& deadline);

  /// Adds the work done since `begin`.
  void add_work(Stats& stats);
  /// The same as one number, in expansions.
  [[nodiscard]] double work();
  /// A sentence on how far the rounds got.
  [[nodiscard]] std::string progress() const;
  [[nodiscard]] Trace& trace() { return trace_; }

 private:
  [[nodiscard]] Schedule first_schedule() const;
  /// The plan for a search that looks after the query's ride, and less so with each failure.
  [[nodiscard]] RoundPlan with_ride(RoundPlan plan, int failures) const;
  /// Searches and repairs, and tells the user how that went.
  RoundReport run_round(int number, const RoundPlan& plan, const Deadline& deadline);
  /// Gives the optimiser alone its share of the work, once the rounds have failed for a while.
  bool attempt_directly(const Deadline& deadline);
  /// If it finds a path, the finder has its guess.
  bool search(const Round& round, Algorithm algorithm, const Deadline& deadline);
  /// If that guess can be made valid, the feasibility solver has the result.
  bool repair_path(const RoundPlan& plan, const Deadline& deadline);
  /// Over all queries.
  [[nodiscard]] std::int64_t iterations();
  [[nodiscard]] std::int64_t expansions() const { return finder_.expansions() + shunter_.expansions(); }
  /// Offers the feasibility solver's trajectory, at the duration that was asked for.
  bool deliver(const Deadline& deadline);
  [[nodiscard]] double cost_of(const Trajectory& trajectory);
  /// Offers the feasibility solver's trajectory as it is.
  void offer();
  void optimise(const Trajectory& guess, double coarseness, const Deadline& deadline);

  const RobotData& data_;
  PathFinder finder_;
  FeasibilitySolver feasibility_;
  CostOptimiser cost_optimiser_;
  WarmStart warm_start_;
  DirectAttempts direct_;
  Shunter shunter_;

  Polisher polisher_;
  GuideTuning short_guide_;
  /// Empty until a round needs it.
  std::optional<Fddp> fddp_;
  Trajectory guess_;
  Trajectory best_;

  const Query* query_ = nullptr;
  Incumbent* incumbent_ = nullptr;
  Random random_{0};
  int stream_ = 0;
  /// Empty until the guide is drawn.
  std::optional<Schedule> schedule_;
  /// The round that found this thread's first solution.
  std::optional<RoundPlan> solved_by_;
  /// False if that is an old trajectory with small corrections, which has the ride that it had.
  bool reshaped_ = true;
  Stats work_;
  /// The part of `work()` that the direct attempts have had.
  double direct_work_ = 0;
  int too_slow_ = 0;
  Trace trace_;
};

}  // namespace kinostitch
