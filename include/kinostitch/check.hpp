#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch {

/// One way in which a trajectory is not valid, at one step.
struct Violation {
  enum class Kind {
    kStart,
    kGoal,
    kDynamics,
    kControlBounds,
    kStateBounds,
    kPenetration,         ///< A collision, or too little margin, at a state.
    kPenetrationBetween,  ///< The same between two states.
    kVia,                 ///< A waypoint is missed.
  };

  Kind kind = Kind::kStart;
  std::size_t step = 0;
  double amount = 0;
  double tolerance = 0;
  /// A sentence that names the entry or the obstacle, the step, the amount and the tolerance.
  std::string message;
};

/// Every violation, in order of step: none for a valid trajectory. Throws InputError for a malformed problem,
/// or for rows that don't fit the robot.
[[nodiscard]] std::vector<Violation> check(const Problem& problem, const Trajectory& trajectory);

/// A trajectory's clearance and reversing.
struct RideStats {
  /// The robot's least distance from an obstacle at any state, whatever the margin. Empty without obstacles.
  std::optional<double> least_clearance = {};
  /// How far the position moves backwards. This and `gear_changes` are empty for a robot without a heading.
  std::optional<double> reverse_distance = {};
  /// Changes between forwards and backwards. A stretch of a centimetre or less does not count.
  std::optional<int> gear_changes = {};
};

/// The trajectory need not be valid. Throws InputError as `check` does, and for a state that is not finite.
[[nodiscard]] RideStats ride_stats(const Problem& problem, const Trajectory& trajectory);

}  // namespace kinostitch
