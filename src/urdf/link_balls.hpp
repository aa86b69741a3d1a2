#pragma once

#include <filesystem>

#include "robots/arms/arm_robot.hpp"

namespace kinostitch::urdf {

/// Gives each link its balls and its two bounds, and eases the pairs that those crowd. What had to be
/// searched for is kept in the folder `cache`, unless that is empty. A cache that fails only costs time.
void add_balls(Arm& arm, const std::vector<PlannedJoint>& joints, const std::filesystem::path& cache);

}  // namespace kinostitch::urdf
