#pragma once

#include "robots/model.hpp"
#include "verify/straight_step.hpp"
#include "world/map_boxes.hpp"

namespace kinostitch {

/// Holds every state that keeps the bounds.
[[nodiscard]] StateBox allowed_states(const Model& model, const Environment& environment);

/// Holds the robot's bodies, widened by `margin`, at every state of the box. Without any, its low is infinity
/// and its high minus infinity.
[[nodiscard]] exact::Extent bodies_extent(const Model& model, const StateBox& states, double margin);

/// The part of a valid environment's map that the robot can come within the margin of, from any state that
/// keeps the bounds.
[[nodiscard]] MapBoxes reachable_map(const Model& model, const Environment& environment);
/// The same, from any state of a box.
[[nodiscard]] MapBoxes reachable_map(const Model& model, const Environment& environment,
                                     const StateBox& states);

}  // namespace kinostitch
