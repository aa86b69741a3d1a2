#pragma once

#include <array>
#include <cstdint>

#include "kinostitch/grid.hpp"

namespace kinostitch {

/// Cells in a word of a grid.
inline constexpr int kWordBits = 64;

/// In cells. A point or a surface this near a cell's face counts as on it: files round their coordinates, and
/// points spaced by exactly the resolution would otherwise skip cells.
inline constexpr double kCellRounding = 1e-3;

/// The lowest `count` bits, from 1 to all of them.
constexpr std::uint64_t low_bits(int count) { return ~std::uint64_t{0} >> (kWordBits - count); }

void require_resolution(double resolution);

/// Throws InputError unless a grid may have these counts, of which the last is 0 in the plane.
[[nodiscard]] Grid::Cell checked_counts(const std::array<double, 3>& counts);

/// The part from `low` up to `high` of the endless grid with a corner at zero. Both are whole numbers of
/// cells, and agree in z for a 2D grid.
[[nodiscard]] Grid::Layout lattice_between(const std::array<double, 3>& low,
                                           const std::array<double, 3>& high, double resolution);

}  // namespace kinostitch
