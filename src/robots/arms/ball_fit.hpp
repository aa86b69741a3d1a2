#pragma once

#include <span>
#include <vector>

#include "robots/arm.hpp"

namespace kinostitch {

/// Changes whenever `fit_balls` would give other balls, which may have been cached.
inline constexpr int kBallFitVersion = 1;

/// Whether `fit_balls` has to search, which takes some hundredths of a second.
[[nodiscard]] bool needs_fitting(std::span<const Arm::Shape> shapes);

/// Balls that hold the shapes. Spheres stay as they are. The others' balls stand out by `bulge` if a few
/// dozen can do that. Otherwise both their number and their bulge grow, in proportion.
[[nodiscard]] std::vector<Arm::Ball> fit_balls(std::span<const Arm::Shape> shapes, double bulge);

}  // namespace kinostitch
