#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kinostitch {

/// A map of squares or cubes, each free or solid, at one bit a cell. Malformed arguments throw InputError.
class Grid {
 public:
  /// Indices or counts along x, y and z. A 2D grid ignores the last.
  using Cell = std::array<int, 3>;

  struct Layout {
    /// The last is 0 for a 2D grid.
    Cell counts = {};
    /// A cell's edge length.
    double resolution = 0;
    /// The lowest corner of the first cell.
    std::array<double, 3> origin = {};
    /// Turns the grid about the vertical through `origin`, in radians.
    double yaw = 0;
    /// Whether all the space around the grid is solid.
    bool enclosed = false;

    bool operator==(const Layout&) const = default;
  };

  /// With the count along x rounded up to a multiple of 64.
  static constexpr std::size_t kMaxCells = 1'000'000'000;

  /// No map.
  Grid() = default;
  /// `blocked` is empty if all cells are free. Otherwise it has a flag for each, with x running fastest and z
  /// slowest, and any value but 0 blocks.
  explicit Grid(const Layout& layout, std::span<const std::uint8_t> blocked = {});

  /// The smallest grid with corners at multiples of `resolution` in which each point blocks its cell. A point
  /// is `dimensions` numbers in a row. Those with NaN or infinity are skipped; none at all give no map.
  [[nodiscard]] static Grid from_points(std::span<const double> points, int dimensions, double resolution);

  /// 2 or 3, or 0 for no map.
  [[nodiscard]] int dimensions() const { return words_.empty() ? 0 : layout_.counts[2] == 0 ? 2 : 3; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// The corners of the axis-aligned box around the grid.
  [[nodiscard]] std::vector<double> min() const;
  [[nodiscard]] std::vector<double> max() const;

  /// Whether the cell is solid. A cell beyond the grid is solid if the grid is `enclosed`.
  [[nodiscard]] bool blocked(const Cell& cell) const;

  /// Rewrites the box of `counts` cells from `first`, with flags ordered as for the constructor.
  void patch(const Cell& first, const Cell& counts, std::span<const std::uint8_t> blocked);
  /// Gives one value to all of such a box.
  void fill(const Cell& first, const Cell& counts, bool blocked);

  bool operator==(const Grid&) const = default;

 private:
  friend class MapBoxes;

  /// Where the word with the cell's bit is.
  [[nodiscard]] std::size_t index_of(int x, int y, int z) const {
    return (std::size_t{1} * z * layout_.counts[1] + y) * ((layout_.counts[0] + 63) / 64) + x / 64;
  }
  /// Throws unless the box lies within the grid, and returns its count of cells.
  std::size_t require_within(const Cell& first, const Cell& counts) const;
  /// Sets each part of the box that lies in one word to `bits(width)`, in the order of the flags.
  template <class Bits>
  void write(const Cell& first, const Cell& counts, Bits bits);

  Layout layout_;
  std::vector<std::uint64_t> words_;
};

}  // namespace kinostitch
