#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "planner/indexed_world.hpp"
#include "planner/pace_schedule.hpp"
#include "planner/progress.hpp"
#include "planner/solver.hpp"

namespace kinostitch {

/// What a query starts from, beside its start and goal.
struct QueryHint {
  const Trajectory* rough = nullptr;
  const Trajectory* old = nullptr;
  /// Other robots, on tracks that end. The result keeps clear of them, also while it stands at its last state
  /// for ever after.
  const Traffic* others = nullptr;
  /// The query fails after so many, as if its time had run out; 0 for no bound.
  int most_rounds = 0;
};

/// What stands behind a `Planner`: it takes a query through its stages, with a solver on each thread. Tests
/// and benchmarks use it to plan with any tuning:
///
///     Engine engine(problem.robot, {}, tuning);
///     engine.set_environment(problem.environment);
///     const Result result = engine.answer(problem.start, problem.goal, settings);
class Engine {
 public:
  using Hint = QueryHint;

  /// A `tuning` takes the place of each query's preset.
  Engine(const Robot& robot, const PrimitiveSource& source, const std::optional<Tuning>& tuning = {});
  /// The copy shares the robot's data and the environment, and has a workspace of its own.
  Engine(const Engine& other);
  Engine& operator=(const Engine&) = delete;
  ~Engine() = default;

  void set_environment(Environment environment);
  /// The hint's trajectories must have been validated.
  Result answer(const State& start, const Goal& goal, const Settings& settings, const Hint& hint = {});

  [[nodiscard]] const RobotData& data() const { return *data_; }
  [[nodiscard]] IndexedWorld& world() { return world_; }

 private:
  /// What a thread keeps between queries, for one pace.
  struct Seat {
    std::optional<Solver> solver;
    bool has_verifier = false;
    bool in_query = false;
  };

  Engine(std::shared_ptr<const RobotData> data, const std::optional<Tuning>& tuning);

  /// Throws InputError for malformed ones.
  const RideCost& ride_for(const std::optional<Preferences>& preferences, int pace = 0);
  /// For valid input, and a goal with only the places that lie ahead.
  Result answer_ahead(const State& start, const Goal& goal, const Settings& settings, const Hint& hint,
                      std::size_t passed, const Deadline& deadline);
  /// Tells the task of all that moves, and returns the tuning for it.
  const Tuning& take_traffic(Task& task, const Settings& settings);
  /// For a query whose start and goal are valid.
  void solve(const Query& asked, const Hint& hint, const Deadline& deadline, Result& result);
  /// Sets `pace` to the one that found it, or else to the likeliest.
  Status find_first(const Hint& hint, Incumbent& incumbent, Deadline deadline, int& pace);
  /// At most so many rounds on one thread, at the paces that the schedule gives. Sets `pace` on a success.
  Status run_rounds(int thread, PaceSchedule& schedule, Incumbent& incumbent, const Deadline& deadline,
                    int rounds, std::atomic<int>& pace);
  void improve(const Query& query, const Hint& hint, Incumbent& incumbent, Deadline deadline);
  /// A thread's solver, made ready for the query by the first call. That thread alone may call it.
  Solver& solver_for(int thread, const Query& query, Incumbent& incumbent);
  /// Runs `work` with the number of each thread, and ends the others' deadline when one returns or throws.
  template <class Work>
  void race(int threads, Deadline deadline, const Work& work);

  std::shared_ptr<const RobotData> data_;
  std::optional<Tuning> tuning_;
  /// For each pace: the ride of the last query that had preferences, and the query in hand.
  std::deque<std::optional<RideCost>> rides_;
  std::vector<Query> queries_;
  /// Of the query in hand: the other robots, those and the moving obstacles, and its tuning if that is no
  /// preset's.
  Traffic others_;
  Traffic traffic_;
  Tuning adapted_tuning_;
  PassedPlaces passed_;
  IndexedWorld world_;
  /// The one that the seats' verifiers are of.
  unsigned world_version_ = 0;
  /// By thread, and then by pace.
  std::deque<Seat> seats_;
  std::vector<double> scratch_;
};

}  // namespace kinostitch
