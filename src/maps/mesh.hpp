#pragma once

#include <array>
#include <span>
#include <vector>

#include "kinostitch/grid.hpp"

namespace kinostitch::maps {

using Vertex = std::array<double, 3>;
using Triangle = std::array<Vertex, 3>;

/// The grid of the cells that the triangles pass through or close in. Each has nine numbers in `corners`.
/// Throws InputError.
[[nodiscard]] Grid grid_of_mesh(std::span<const double> corners, double resolution);

/// Blocks the cells whose centres lie within the closed parts of a mesh, whose corners are counted in cells.
void fill_interior(const std::vector<Triangle>& triangles, Grid& grid);

}  // namespace kinostitch::maps
