// An arm's geometry and mechanics on symbols, for recording. The lists have one entry for each planned joint.

#pragma once

#include <span>
#include <vector>

#include "kinostitch/system.hpp"
#include "robots/arm.hpp"

namespace kinostitch {

/// A ball round the links of each frame that has any shape.
[[nodiscard]] std::vector<Body> bounding_bodies(const Arm& arm, std::span<const Symbol> positions);

/// Inverse dynamics: the torque or force of each planned joint, which bears that of the joints that mimic it.
/// Links are rigid, there is no friction, and gravity is 9.81 along -z.
[[nodiscard]] std::vector<Symbol> joint_efforts(const Arm& arm, std::span<const Symbol> positions,
                                                std::span<const Symbol> velocities,
                                                std::span<const Symbol> accelerations);

}  // namespace kinostitch
