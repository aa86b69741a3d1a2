#include "kinostitch/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "kinostitch/error.hpp"
#include "support/numbers.hpp"
#include "world/lattice.hpp"

namespace kinostitch {
namespace {

constexpr double kFarthestOrigin = 1e12;

/// The box around the grid, on the side that `pick` chooses.
template <class Pick>
std::vector<double> corner(const Grid& grid, Pick pick) {
  const auto& [counts, resolution, origin, yaw, enclosed] = grid.layout();
  const double cos = resolution * std::cos(yaw);
  const double sin = resolution * std::sin(yaw);
  std::vector<double> point{origin[0] + pick(0.0, cos * counts[0]) + pick(0.0, -sin * counts[1]),
                            origin[1] + pick(0.0, sin * counts[0]) + pick(0.0, cos * counts[1]),
                            origin[2] + pick(0.0, resolution * counts[2])};
  point.resize(grid.dimensions());
  return point;
}

/// A bit for each of up to 64 flags.
std::uint64_t bits_of(std::span<const std::uint8_t> flags) {
  constexpr std::uint64_t kLowSevens = 0x7F7F7F7F7F7F7F7F;
  std::uint64_t bits = 0;
  std::size_t i = 0;
  for (; std::endian::native == std::endian::little && i + 8 <= flags.size(); i += 8) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, &flags[i], 8);
    // The sum carries into the top bit of each byte that isn't 0, and the product gathers those eight bits.
    const std::uint64_t tops = (((eight & kLowSevens) + kLowSevens) | eight) & ~kLowSevens;
    bits |= tops * 0x0002040810204081 >> 56 << i;
  }
  for (; i < flags.size(); ++i) bits |= std::uint64_t{flags[i] != 0} << i;
  return bits;
}

}  // namespace

Grid::Grid(const Layout& layout, std::span<const std::uint8_t> blocked) : layout_(layout) {
  const auto [x, y, z] =
      checked_counts({1.0 * layout.counts[0], 1.0 * layout.counts[1], 1.0 * layout.counts[2]});
  require_resolution(layout.resolution);
  for (const double value : {layout.origin[0], layout.origin[1], layout.origin[2], layout.yaw}) {
    if (std::abs(value) <= kFarthestOrigin) continue;
    throw InputError(fmt::format("a grid's origin and yaw must be within {:g} of zero, but one is {}",
                                 kFarthestOrigin, value));
  }
  words_.resize(std::size_t{1} * round_up(x, kWordBits) / kWordBits * y * std::max(z, 1));
  if (!blocked.empty()) patch({}, layout.counts, blocked);
}

Grid Grid::from_points(std::span<const double> points, int dimensions, double resolution) {
  require_resolution(resolution);
  if ((dimensions != 2 && dimensions != 3) || points.size() % dimensions != 0) {
    throw InputError(fmt::format("points have 2 or 3 numbers each, but found {} numbers in rows of {}",
                                 points.size(), dimensions));
  }
  const auto each_cell = [&](const auto& visit) {
    for (std::size_t i = 0; i < points.size(); i += dimensions) {
      const std::span point = points.subspan(i, dimensions);
      if (!std::ranges::all_of(point, [](double value) { return std::isfinite(value); })) continue;
      std::array<double, 3> cell{};
      for (int axis = 0; axis < dimensions; ++axis) {
        const double place = point[axis] / resolution + kCellRounding;
        cell[axis] = std::floor(std::clamp(place, -1e15, 1e15));
      }
      visit(cell);
    }
  };
  std::array low{kInfinity, kInfinity, kInfinity};
  std::array high{-kInfinity, -kInfinity, -kInfinity};
  each_cell([&](const std::array<double, 3>& cell) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], cell[axis]);
      high[axis] = std::max(high[axis], cell[axis] + (axis < dimensions ? 1 : 0));
    }
  });
  if (low[0] > high[0]) return {};
  Grid grid(lattice_between(low, high, resolution));
  each_cell([&](const std::array<double, 3>& cell) {
    const auto along = [&](int axis) { return static_cast<int>(cell[axis] - low[axis]); };
    grid.words_[grid.index_of(along(0), along(1), along(2))] |= std::uint64_t{1} << along(0) % kWordBits;
  });
  return grid;
}

std::vector<double> Grid::min() const {
  return corner(*this, [](double a, double b) { return std::min(a, b); });
}

std::vector<double> Grid::max() const {
  return corner(*this, [](double a, double b) { return std::max(a, b); });
}

bool Grid::blocked(const Cell& cell) const {
  if (words_.empty()) return false;
  for (int axis = 0; axis < dimensions(); ++axis) {
    if (cell[axis] < 0 || cell[axis] >= layout_.counts[axis]) return layout_.enclosed;
  }
  return (words_[index_of(cell[0], cell[1], dimensions() == 3 ? cell[2] : 0)] >> cell[0] % kWordBits & 1) !=
         0;
}

std::size_t Grid::require_within(const Cell& first, const Cell& counts) const {
  if (words_.empty()) throw InputError("there is no map to patch");
  std::size_t cells = 1;
  for (int axis = 0; axis < dimensions(); ++axis) {
    if (first[axis] < 0 || counts[axis] < 0 || counts[axis] > layout_.counts[axis] - first[axis]) {
      throw InputError(fmt::format("a patch of {} cells from cell {} along {} does not fit the grid's {}",
                                   counts[axis], first[axis], "xyz"[axis], layout_.counts[axis]));
    }
    cells *= counts[axis];
  }
  return cells;
}

template <class Bits>
void Grid::write(const Cell& first, const Cell& counts, Bits bits) {
  const bool planar = dimensions() == 2;
  for (int z = planar ? 0 : first[2]; z < (planar ? 1 : first[2] + counts[2]); ++z) {
    for (int y = first[1]; y < first[1] + counts[1]; ++y) {
      for (int x = first[0], width = 0; x < first[0] + counts[0]; x += width) {
        const int shift = x % kWordBits;
        width = std::min(kWordBits - shift, first[0] + counts[0] - x);
        std::uint64_t& word = words_[index_of(x, y, z)];
        word = (word & ~(low_bits(width) << shift)) | bits(width) << shift;
      }
    }
  }
}

void Grid::patch(const Cell& first, const Cell& counts, std::span<const std::uint8_t> blocked) {
  if (const std::size_t cells = require_within(first, counts); cells != blocked.size()) {
    throw InputError(
        fmt::format("expected a flag for each of {} cells, but found {}", cells, blocked.size()));
  }
  write(first, counts,
        [&](int width) { return bits_of(std::exchange(blocked, blocked.subspan(width)).first(width)); });
}

void Grid::fill(const Cell& first, const Cell& counts, bool blocked) {
  require_within(first, counts);
  write(first, counts, [&](int width) { return blocked ? low_bits(width) : 0; });
}

}  // namespace kinostitch
