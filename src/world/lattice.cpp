#include "world/lattice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kinostitch/error.hpp"

namespace kinostitch {

void require_resolution(double resolution) {
  if (resolution >= 1e-9 && resolution <= 1e6) return;
  throw InputError(fmt::format("resolution: must be positive, from 1e-9 to 1e6, but is {}", resolution));
}

Grid::Cell checked_counts(const std::array<double, 3>& counts) {
  const auto [x, y, z] = counts;
  const std::string size =
      fmt::format("a grid of {:.10g} x {:.10g}{} cells", x, y, z == 0 ? "" : fmt::format(" x {:.10g}", z));
  if (!(x >= 1 && y >= 1 && z >= 0)) throw InputError(size + " is empty");
  if (std::ceil(x / kWordBits) * kWordBits * y * std::max(z, 1.0) > Grid::kMaxCells) {
    throw InputError(
        fmt::format("{} is past the limit of {}; crop it or use larger cells", size, Grid::kMaxCells));
  }
  return {static_cast<int>(x), static_cast<int>(y), static_cast<int>(z)};
}

Grid::Layout lattice_between(const std::array<double, 3>& low, const std::array<double, 3>& high,
                             double resolution) {
  return {.counts = checked_counts({high[0] - low[0], high[1] - low[1], high[2] - low[2]}),
          .resolution = resolution,
          .origin = {low[0] * resolution, low[1] * resolution, low[2] * resolution}};
}

}  // namespace kinostitch
