#pragma once

#include <filesystem>

#include "robots/arm.hpp"

namespace kinostitch::urdf {

/// Gives each link its balls and its two bounds. Balls that had to be fitted are kept in the folder `cache`,
/// unless that is empty. A cache that fails only costs time.
void add_balls(Arm& arm, const std::filesystem::path& cache);

}  // namespace kinostitch::urdf
