#pragma once

#include <vector>

#include "robots/arms/arm_robot.hpp"

namespace kinostitch::urdf {

/// Links that pass close to each other may overlap in their balls in many poses where their shapes don't,
/// which would bar the search from those poses. For each of the arm's pairs, this returns whether it is so
/// crowded though its shapes were never seen to meet. The other crowded pairs get tighter balls where they
/// pass.
[[nodiscard]] std::vector<bool> ease_crowded_pairs(Arm& arm, const std::vector<PlannedJoint>& joints);

}  // namespace kinostitch::urdf
