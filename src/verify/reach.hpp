#pragma once

#include "robots/model.hpp"
#include "world/map_boxes.hpp"

namespace kinostitch {

/// The part of a valid environment's map that the robot can come within the margin of, from any state that
/// keeps the bounds.
[[nodiscard]] MapBoxes reachable_map(const Model& model, const Environment& environment);

}  // namespace kinostitch
