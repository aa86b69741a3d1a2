#pragma once

#include <span>
#include <vector>

#include "robots/arm.hpp"

namespace kinostitch {

/// Whether `fit_balls` has to search, which takes some hundredths of a second.
[[nodiscard]] bool needs_fitting(std::span<const Arm::Shape> shapes);

/// Balls that hold the shapes. Spheres stay as they are. The others' balls stand out by `bulge` if a few
/// dozen can do that. Otherwise both their number and their bulge grow, in proportion.
[[nodiscard]] std::vector<Arm::Ball> fit_balls(std::span<const Arm::Shape> shapes, double bulge);

/// Replaces those of the shapes' balls that are `too_wide` by more, which stand out half as far. Returns
/// false and changes nothing if that would take too many, or if none of them was fitted.
bool tighten_balls(std::span<const Arm::Shape> shapes, const std::vector<bool>& too_wide,
                   std::vector<Arm::Ball>& balls);

}  // namespace kinostitch
