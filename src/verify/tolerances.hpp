// How far a valid trajectory may be from exact; see docs/reference/validity.md.

#pragma once

namespace kinostitch::tolerance {

// In the robot's distance.
inline constexpr double kStart = 1e-6;
inline constexpr double kGoal = 1e-3;
inline constexpr double kDynamics = 1e-6;

// In each entry's own unit.
inline constexpr double kControlBounds = 1e-9;
inline constexpr double kStateBounds = 1e-6;

/// In radians. Far beyond it, rounding would let any two angles pass as whole turns apart.
inline constexpr double kLargestAngle = 1e8;

// In the world's unit of length.
inline constexpr double kPenetration = 1e-9;
inline constexpr double kPenetrationBetween = 1e-3;

}  // namespace kinostitch::tolerance
