#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kinostitch/trajectory.hpp"

namespace kinostitch {

enum class Status {
  kSolved,
  kTimedOut,
  kCancelled,
  kInvalidStart,
  kInvalidGoal,   ///< Or an invalid waypoint.
  kUnreachable,   ///< The obstacles are proven to separate the start from the goal.
  kRepairFailed,  ///< Only from `Planner::repair`.
};

/// A better trajectory's cost, and the seconds from the query's start at which it was verified.
struct Improvement {
  double time_s = 0;
  double cost = 0;
};

struct Stats {
  /// Wall time of everything that depends on the world, the start or the goal.
  double time_s = 0;
  /// The parts of that time spent in the search and in the repair.
  double search_s = 0;
  double repair_s = 0;
  std::uint64_t seed = 0;
  /// Passes through the outer loop, each one search and at most one repair.
  int rounds = 0;
  std::int64_t expansions = 0;
  std::int64_t repair_iterations = 0;
  std::vector<Improvement> improvements;
};

/// The last round's search, for pictures. Filled only if `Settings::trace` is set.
struct Trace {
  /// Each edge of a tree, as states along it.
  std::vector<Rows> forward_tree;
  std::vector<Rows> backward_tree;
  /// The states of the path before its repair; empty if the search found none.
  Rows path;
};

struct Result {
  Status status = Status::kTimedOut;
  /// Verified if solved, and empty otherwise.
  Trajectory trajectory;
  /// Why there is no trajectory: how far the planner got, or what is wrong with the start or the goal.
  std::string message;
  Stats stats;
  Trace trace;
  /// The first step inside each waypoint of `Goal::via`, leaving out the first `via_passed`.
  std::vector<std::size_t> via_steps = {};
  /// Only from `Planner::replan`: how many waypoints the robot had passed already.
  std::size_t via_passed = 0;

  [[nodiscard]] bool solved() const { return status == Status::kSolved; }
};

}  // namespace kinostitch
