#pragma once

#include <span>
#include <vector>

#include "robots/arms/mesh.hpp"
#include "support/hash.hpp"

namespace kinostitch {

/// What its `bound` should be.
[[nodiscard]] Arm::Ball ball_around(const Arm::Shape& shape);

/// The triangles of a mesh or a box, or of a prism round a cylinder, in the frame that the shape is given in.
/// They wind anticlockwise as seen from outside, unless a mesh's don't. None for a sphere or a capsule.
[[nodiscard]] std::vector<Corners> triangles_of(const Arm::Shape& shape);

void add_shapes(std::span<const Arm::Shape> shapes, Hash& hash);

}  // namespace kinostitch
