#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/result.hpp"

namespace kinostitch {

enum class Algorithm {
  kIdbRrtConnect,  ///< Trees from the start and the goal.
  kIdbRrtForward,  ///< One tree, from the start.
  kIdbAStar,       ///< A* over the same primitives: slower, and it ignores the seed.
};

/// What `Settings::improve` lowers.
enum class Cost {
  kTime,    ///< The duration.
  kEffort,  ///< The sum of |u|² dt.
  kRide,    ///< The duration, plus penalties for low clearance, reversing and more; see `Preferences`.
};

enum class Preset {
  kFast,   ///< The paper's method with every acceleration.
  kPaper,  ///< iDb-RRT as it was published, to compare with. Not for `kIdbAStar`.
};

/// One pass through the outer loop: a search, and a repair if that found a path.
struct RoundReport {
  enum class Outcome {
    kSolved,
    kNoPath,         ///< The search used up its expansions.
    kRepairFailed,   ///< The optimiser did not make the path valid.
    kWrongDuration,  ///< It did, but not in `Settings::duration`.
    kInterrupted,    ///< By the timeout, by `Settings::cancel`, or by another thread's success.
  };

  /// Threads count from 0, and each one's rounds from 1.
  int thread = 0;
  int round = 0;
  /// `kFast` turns to rounds of `kPaper` as its own keep failing.
  Preset preset = Preset::kFast;
  /// The largest gap allowed between primitives, in the distance of that preset; see `Settings::delta`.
  double delta = 0;
  int primitives = 0;
  /// In the search's trees.
  int nodes = 0;
  std::int64_t expansions = 0;
  std::int64_t repair_iterations = 0;
  Outcome outcome = Outcome::kSolved;
};

/// The options of one query: a call of `plan`, `repair` or `replan`.
struct Settings {
  Algorithm algorithm = Algorithm::kIdbRrtConnect;
  /// On one machine and one thread, a seed always gives the same first solution.
  std::uint64_t seed = 1;
  /// Seconds allowed for the first solution.
  double timeout = 10;
  /// With more than one, searches with different seeds run at once if the first round fails.
  int threads = 1;
  /// Set it to true, from any thread, to end the query. A trajectory already found is still returned.
  const std::atomic<bool>* cancel = nullptr;
  /// Whether to keep the search's trees in `Result::trace`, for pictures.
  bool trace = false;

  /// Seconds to spend, after the first solution, on lowering its `cost`.
  double improve = 0;
  Cost cost = Cost::kTime;
  /// How long the motion must take, in seconds, rounded to whole steps.
  std::optional<double> duration = {};
  /// Called with the first trajectory and each better one, never from two threads at once.
  std::function<void(const Trajectory&)> on_solution = {};

  // The next four tune the search. They are derived from the robot when left empty, and no problem should
  // need them.

  /// The largest gap between one motion primitive and the next, in the first round. 1 is about a radian of
  /// heading. With `Preset::kPaper` it is in `Robot::distance`.
  std::optional<double> delta = {};
  /// What a failed round multiplies `delta` by.
  std::optional<double> delta_rate = {};
  /// How many primitives the first round uses.
  std::optional<int> primitive_count = {};
  /// The share of the search's expansions that aim at the goal, from 0 to 1.
  std::optional<double> goal_bias = {};

  /// As `Problem::recover_within`, for a `Planner`'s queries. If it is 0, `plan(problem)` uses the problem's
  /// value.
  double recover_within = 0;
  /// As `Problem::preferences`. If it is empty, `plan(problem)` uses the problem's. With preferences,
  /// `improve` lowers `Cost::kRide` in place of `Cost::kTime`.
  std::optional<Preferences> preferences = {};
  /// Whether to optimise the first valid trajectory for `Cost::kRide`, with a bounded amount of work.
  bool polish = true;

  Preset preset = Preset::kFast;
  /// Called after each round on the way to the first solution, never from two threads at once.
  std::function<void(const RoundReport&)> on_round = {};
};

/// `$XDG_CACHE_HOME/kinostitch`, or `~/.cache/kinostitch`; empty if neither variable is set.
[[nodiscard]] std::filesystem::path default_cache_directory();

/// Where a planner gets its motion primitives: the short motions that the search chains into a path.
struct PrimitiveSource {
  /// Empty for no cache. One that is missing, damaged or read-only costs time and nothing else.
  std::filesystem::path cache_directory = default_cache_directory();
  /// Motions to use in place of the cached ones; see `load_primitives`.
  std::vector<Trajectory> motions = {};
  /// Called with the share done, from 0 to 1, while the first primitives are made. It may throw to stop
  /// the work.
  std::function<void(double)> on_progress = {};
};

/// Plans for one robot, and keeps its primitives, world and workspace between queries. Use it from one
/// thread at a time. Malformed arguments throw InputError.
class Planner {
 public:
  /// Loads the robot's first primitives, or makes and caches them on all cores. A query whose rounds keep
  /// failing makes more, which the last copy of the planner leaves in the cache.
  explicit Planner(Robot robot, const PrimitiveSource& source = {});
  /// The copy shares the primitives, and may plan on another thread.
  Planner(const Planner& other);
  Planner(Planner&& other) noexcept;
  Planner& operator=(Planner other) noexcept;
  ~Planner();

  /// The next query indexes the new world, and counts that in its time.
  void set_environment(Environment environment);
  /// As `Grid::patch`, on the environment's map. Only the cells around the patch are merged anew.
  void patch_map(const Grid::Cell& first, const Grid::Cell& counts, std::span<const std::uint8_t> blocked);

  /// Finds a verified trajectory in the world of `set_environment`. If there is none, the result says why.
  [[nodiscard]] Result plan(const State& start, const Goal& goal, const Settings& settings = {});

  /// Makes a rough trajectory valid, without searching. It may jump, collide, lack actions, have any `dt` (0
  /// if its timing is unknown), and give only positions, in rows as wide as the robot's position.
  [[nodiscard]] Result repair(const State& start, const Goal& goal, const Trajectory& guess,
                              const Settings& settings = {});
  /// Repairs what is left of `old` from its state nearest to `start`, and searches only if that fails.
  /// The waypoints that `old` has reached by that state count as passed. The planner remembers them until its
  /// next `plan` or `repair`, so a control loop can give the same goal each time. A solved result with no
  /// actions means that `start` is in the goal.
  [[nodiscard]] Result replan(const State& start, const Goal& goal, const Trajectory& old,
                              const Settings& settings = {});

  [[nodiscard]] const Robot& robot() const;
  /// The stored primitives. It first makes those that no query has needed yet, on all cores.
  [[nodiscard]] std::vector<Trajectory> primitives() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Finds a verified trajectory, or says why there is none. Each call makes a new `Planner`, so keep one
/// yourself for many queries.
[[nodiscard]] Result plan(const Problem& problem, const Settings& settings = {});

}  // namespace kinostitch
