#pragma once

#include <optional>
#include <string>
#include <vector>

#include "draw/outline.hpp"
#include "verify/ride_stats.hpp"

namespace kinostitch::draw {

/// Where a link of an arm is to be.
struct Target {
  Point center;
  double tolerance = 0;
  /// The ends of its x, y and z axes, unless it may face any way.
  Polyline axes;
};

/// One robot of a scene, with its task and its motion.
struct Actor {
  std::string kind;
  std::string colour;
  std::vector<Part> parts;
  Stance start;
  /// Free entries are as the trajectory leaves them, or else as they start. Empty for a target that no
  /// trajectory reaches.
  Stance goal;
  bool goal_is_exact = true;
  /// Where the position may end, if that is more than a point.
  std::optional<Box> goal_region;
  std::optional<Target> target;
  /// The waypoints: where the position may be, and the robot as it passes or might.
  std::vector<Box> via_regions;
  std::vector<Stance> via;

  double dt = 0;
  std::vector<Stance> motion;
  Polyline path;
  /// Those of an arm's other tips.
  std::vector<Polyline> side_paths;
  /// The stretches of `path` that are driven backwards.
  std::vector<Polyline> reversing;
  std::optional<ClosestApproach> closest;

  [[nodiscard]] bool is_arm() const { return !parts.front().skin.empty(); }
  [[nodiscard]] double duration() const { return motion.empty() ? 0 : dt * (count_of(motion) - 1); }
  /// It stands at its last state once it has arrived, and at its start if it has no motion.
  [[nodiscard]] Stance stance_after(double seconds) const;
  [[nodiscard]] Polyline path_between(double begin, double end) const;
};

/// All but its regions and its ride, which depend on the world. Throws InputError for rows that don't fit.
Actor actor_of(const Model& model, const State& start, const Goal& goal, const Trajectory& trajectory);
/// `bounds` are those on the position.
void add_regions(Actor& actor, const Model& model, const Goal& goal, const Box& bounds);

/// The state that `Actor::goal` shows.
State shown_goal(const Model& model, const State& start, const Goal& goal, const Rows& states);
/// The link of an arm whose pose is the goal, or -1.
int goal_link(const Model& model, const Goal& goal);

/// Throws InputError, about `what`, unless the rows are as wide as that and can be drawn.
void require_rows(const Rows& rows, int width, std::string_view what);

}  // namespace kinostitch::draw
