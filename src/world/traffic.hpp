// The distance of a batch of bodies from what moves. Each mover sees them from its own frame, where it is a
// still world of one obstacle, so every pair of shapes is served by the same kernels as there.

#pragma once

#include "world/clearance.hpp"
#include "world/mover.hpp"

namespace kinostitch {

/// Of any point of any mover.
[[nodiscard]] double top_speed(const Traffic& traffic);

/// Whether the body overlaps a mover at any of its poses, each of which has a time.
[[nodiscard]] bool collides(const Traffic& traffic, const BodyBatch& bodies, const double* times);

/// As for a still world. After its other rows, `gradient` takes one for the derivative by the time.
void signed_distance(const Traffic& traffic, const BodyBatch& bodies, const double* times, double reach,
                     double* distance, double* gradient, int stride);

/// The time from which the body stays clear of them all, if it stands in its first pose. Infinite if it never
/// does. Every track must end.
[[nodiscard]] double clear_from(const Traffic& traffic, const BodyBatch& body);

}  // namespace kinostitch
