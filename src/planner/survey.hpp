#pragma once

#include "dynamics/scales.hpp"
#include "dynamics/symmetry.hpp"
#include "kinostitch/planner.hpp"

namespace kinostitch {

/// How well the primitives serve a set of states. One serves a state if, moved there by the robot's
/// symmetries, it starts within the first round's δ.
struct Coverage {
  /// The share of the states that some primitive serves.
  double share = 0;
  /// At the median state: how many serve it, and the jump to the nearest.
  int choices = 0;
  double jump = 0;
};

/// What the planner derives from a robot, for its author to check.
struct Survey {
  Symmetry symmetry;
  Scales scales;

  /// The first round's settings for iDb-RRT.
  double delta = 0;
  int primitive_count = 0;
  double goal_bias = 0;

  int stored = 0;
  /// Of the stored primitives, in seconds.
  double shortest = 0;
  double longest = 0;
  /// By all of them, over the states that meet the limits: those whose entries are at most halfway from the
  /// calmest state to their bounds, and any.
  Coverage calm = {};
  Coverage everywhere = {};
};

/// Loads or makes the robot's primitives, as a planner does.
[[nodiscard]] Survey survey(const Robot& robot, const PrimitiveSource& source);

}  // namespace kinostitch
