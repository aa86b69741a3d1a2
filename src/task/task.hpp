#pragma once

#include <array>
#include <vector>

#include "dynamics/symmetry.hpp"
#include "kinostitch/problem.hpp"
#include "world/mover.hpp"

namespace kinostitch {

/// What is allowed to a measured start; see `Problem::recover_within`.
struct Recovery {
  /// For the states before this one, each bound is widened by as much as the start breaks it.
  int steps = 0;
  /// How far into the environment's margin the robot may be until then.
  double depth = 0;
};

/// A box of states.
struct Region {
  StateArray center{};
  StateArray tolerance{};

  /// Moves `x` to its nearest state, with the tolerances times `share`.
  void project(const Model& model, std::span<double> x, double share) const;
};

/// A query, as the algorithms take it.
struct Task {
  /// Null for open space.
  const World* world = nullptr;
  /// Bounds on each state entry, infinite where it has none.
  StateArray low{};
  StateArray high{};
  StateArray start{};
  /// The goal's free entries hold the start's values.
  StateArray goal{};
  StateArray tolerance{};
  /// The waypoints, in order. The start is not in the first.
  std::vector<Region> via;
  /// The motion goes on from the goal, which must then be met as exactly as any step.
  bool goes_on = false;
  /// The robot may have to all but touch an obstacle, so the optimiser keeps next to no margin from them.
  bool zero_margin = false;
  Recovery recovery;
  /// Null if nothing moves.
  const Traffic* traffic = nullptr;
  /// Other robots cross the goal until this time, so one that is to stay there must arrive later.
  double not_before = 0;
  /// Null, or the goal as it was given, if that has the pose of a link. The region alone is then not enough.
  const Goal* posed = nullptr;

  /// The share of a goal's tolerance that is aimed at.
  static constexpr double kAimedShare = 0.8;

  /// For open space, with the position unbounded.
  explicit Task(const Model& model);
  Task(const Model& model, const Environment& environment, const World& obstacles, const State& from,
       const Goal& to);

  [[nodiscard]] bool has_region() const { return tolerance != StateArray{}; }
  [[nodiscard]] Region goal_region() const { return {goal, tolerance}; }
  /// As `Region::project`, and then onto the pose. False if no state near `x` has that.
  bool project_on_goal(const Model& model, std::span<double> x, double share) const;
};

}  // namespace kinostitch
