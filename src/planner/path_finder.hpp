#pragma once

#include <optional>
#include <string>

#include "planner/legs.hpp"
#include "planner/primitive_pool.hpp"
#include "search/arms/arm_search.hpp"
#include "search/astar.hpp"
#include "search/guess_builder.hpp"
#include "search/rrt.hpp"
#include "search/shortcut.hpp"
#include "search/timed_search.hpp"

namespace kinostitch {

/// The first half of a round: the guide, a search, and the passes that make its path a guess. With places on
/// the way it takes those for each leg, and joins the guesses.
class PathFinder {
 public:
  explicit PathFinder(const RobotData& data);
  PathFinder(const PathFinder&) = delete;
  PathFinder& operator=(const PathFinder&) = delete;
  ~PathFinder() = default;

  /// Both must outlive the task's last search.
  void set_task(const Task& task, const GuideTuning& tuning);
  /// Later lines are drawn with another tuning, which must last as long.
  void set_guide(const GuideTuning& tuning);
  /// As `GridGuide`'s, for the whole way.
  bool draw(const Deadline& deadline);
  void adopt_guide(const PathFinder& other) {
    if (task_->via.empty()) guide_.adopt(other.guide_);
  }
  void vary(Random& random);
  [[nodiscard]] const Guide& line() const { return task_->via.empty() ? guide_.line() : legs_.line(); }

  /// False if the round's expansions run out, or the time does.
  bool find(Round round, Algorithm algorithm, Random& random, const Deadline& deadline);
  /// From the last path that was found.
  [[nodiscard]] const Trajectory& guess() const { return guess_; }

  [[nodiscard]] double path_cost() const { return cost_; }

  [[nodiscard]] SearchSpace& space() { return space_; }
  /// In manoeuvres; empty without a guide.
  [[nodiscard]] std::optional<double> guide_length() const;

  /// Of the last search.
  [[nodiscard]] const Trees& trees() const { return trees_; }
  [[nodiscard]] int nodes() const { return arm_ ? arm_->nodes() : trees_[0].size() + trees_[1].size(); }
  void write_trace(bool has_path, Trace& trace);
  /// Over all tasks.
  [[nodiscard]] std::int64_t expansions() const {
    return rrt_.expansions() + astar_.expansions() + timed_.expansions() + (arm_ ? arm_->expansions() : 0);
  }
  /// How many of this task's searches found one.
  [[nodiscard]] int paths() const { return paths_; }
  /// A clause on how far along the guide the others got; empty without a guide.
  [[nodiscard]] std::string furthest() const;

 private:
  /// A leg's part of the guess, once it is found.
  struct Leg {
    /// Where it ends in the guess, and the state that it was to end in.
    int last_step = 0;
    StateArray end{};
    /// Of the legs up to here.
    double cost = 0;
    /// Searches that were made for it, and how many of the last failed.
    int searches = 0;
    int failures = 0;
    std::vector<Point> avoided;
  };

  /// One search of the space's task, which begins at `time`, into `path_` and `guess`.
  bool search(const Round& round, Algorithm algorithm, double time, Random& random, const Deadline& deadline,
              Trajectory& guess);
  /// The same, with nothing that moves, and into `path_` alone.
  bool search_still(const Round& round, Algorithm algorithm, Random& random, const Deadline& deadline);
  /// Goes on from the first leg that the last call did not find, or from the one before.
  bool find_legs(const Round& round, Algorithm algorithm, Random& random, const Deadline& deadline);
  /// Gives the space and the guide the next leg. False if they rule out the state that it is aimed at.
  bool prepare_leg(const StateArray& from, Random& random, const Deadline& deadline);
  /// Notes where on the guide a search stuck, and has the next guide shun that place.
  void stuck_at(double along);

  PrimitivePool pool_;
  SearchSpace space_;
  GridGuide guide_;
  Trees trees_;
  Rrt rrt_;
  AStar astar_;
  TimedSearch timed_;
  /// For an arm, it takes the place of those three.
  std::optional<ArmSearch> arm_;
  Shortcut shortcut_;
  GuessBuilder guess_builder_;
  Path path_;
  Trajectory guess_;
  double cost_ = 0;
  const Task* task_ = nullptr;
  const GuideTuning* guide_tuning_ = nullptr;

  Legs legs_;
  std::vector<Leg> found_;
  int next_leg_ = 0;
  bool varied_ = false;
  Trajectory leg_guess_;
  Trajectory joined_;

  int paths_ = 0;
  /// The furthest that a search got along the guide, as a share of it and as a place.
  double furthest_ = -1;
  Point furthest_place_{};
};

}  // namespace kinostitch
