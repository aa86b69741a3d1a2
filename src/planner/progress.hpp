// How far a robot has got along an old trajectory.
#pragma once

#include <span>
#include <vector>

#include "dynamics/dynamics.hpp"
#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch {

/// The state to go on from. A route through places `may_return` to where it has been, and then the first
/// visit that is about as near as any is the one meant.
[[nodiscard]] int nearest_state(const Dynamics& dynamics, std::span<const double> start, const Rows& states,
                                bool may_return);

/// The waypoints that a control loop has left behind. A plan no longer shows those, and one that
/// misses a place can't tell whether that is passed or new. So they are remembered.
class PassedPlaces {
 public:
  /// How many of the goal's first places a robot at `start` has passed, if it has followed `old`.
  [[nodiscard]] std::size_t count(const Dynamics& dynamics, const State& start, const Goal& goal,
                                  const Trajectory& old) const;
  void remember(std::span<const Goal> passed, const State& start) {
    passed_.assign(passed.begin(), passed.end());
    start_ = start;
  }

 private:
  std::vector<Goal> passed_;
  /// Of the query that found them passed.
  State start_;
};

}  // namespace kinostitch
