#include "maps/mesh.hpp"

#include <algorithm>

#include "kinostitch/error.hpp"
#include "support/numbers.hpp"
#include "world/lattice.hpp"

namespace kinostitch::maps {
namespace {

/// A triangle, cut by up to four planes.
struct Polygon {
  /// Keeps what lies on one side of `level`.
  void cut(int axis, double level, double side) {
    const Polygon whole = *this;
    count = 0;
    for (int i = 0; i < whole.count; ++i) {
      const Vertex& a = whole.corners[i];
      const Vertex& b = whole.corners[(i + 1) % whole.count];
      const bool inside = side * (a[axis] - level) >= 0;
      if (inside) corners[count++] = a;
      if (inside == (side * (b[axis] - level) >= 0)) continue;
      const double share = (level - a[axis]) / (b[axis] - a[axis]);
      for (int k = 0; k < 3; ++k) corners[count][k] = a[k] + share * (b[k] - a[k]);
      ++count;
    }
  }

  /// The part within one layer of cells, off its faces.
  [[nodiscard]] Polygon within(int axis, int layer) const {
    Polygon part = *this;
    part.cut(axis, layer + kCellRounding, 1);
    part.cut(axis, layer + 1 - kCellRounding, -1);
    return part;
  }

  /// The first layer that it enters, and the one after the last. They are equal if it lies on a face.
  [[nodiscard]] std::pair<int, int> layers(int axis) const {
    if (count == 0) return {0, 0};
    const auto [low, high] = std::ranges::minmax(std::span(corners).first(count), {},
                                                 [&](const Vertex& corner) { return corner[axis]; });
    return {static_cast<int>(std::floor(low[axis] + kCellRounding)),
            static_cast<int>(std::ceil(high[axis] - kCellRounding))};
  }

  /// Calls `visit(first cell, count)` for each run along x of the cells that it enters.
  template <class Visit>
  void each_run(const Grid::Cell& counts, const Visit& visit) const {
    const auto in_grid = [&](const Polygon& part, int axis) {
      const auto [first, last] = part.layers(axis);
      return std::pair(std::max(first, 0), std::min(last, counts[axis]));
    };
    for (auto [z, z_end] = in_grid(*this, 2); z < z_end; ++z) {
      const Polygon layer = within(2, z);
      for (auto [y, y_end] = in_grid(layer, 1); y < y_end; ++y) {
        if (const auto [x, x_end] = in_grid(layer.within(1, y), 0); x < x_end)
          visit(Grid::Cell{x, y, z}, x_end - x);
      }
    }
  }

  /// Where rounding makes it other than convex, a cut adds up to half as many again.
  std::array<Vertex, 13> corners;
  int count = 3;
};

/// A triangle on the faces of cells enters none. It blocks those on one side, unless the other side does.
void cover_faces(Polygon polygon, Grid& grid) {
  const Grid::Cell& counts = grid.layout().counts;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [face, end] = polygon.layers(axis);
    if (face < end) continue;
    const int other_side = face < counts[axis] ? -1 : 1;
    for (Vertex& corner : polygon.corners) corner[axis] = face - 0.5 * other_side;
    polygon.each_run(counts, [&](Grid::Cell cell, int count) {
      for (; count-- > 0; ++cell[0]) {
        Grid::Cell opposite = cell;
        opposite[axis] += other_side;
        if (!grid.blocked(opposite)) grid.fill(cell, {1, 1, 1}, true);
      }
    });
    return;
  }
}

}  // namespace

Grid grid_of_mesh(std::span<const double> corners, double resolution) {
  require_resolution(resolution);
  if (corners.empty()) throw InputError("this mesh has no triangles");
  Vertex low{kInfinity, kInfinity, kInfinity};
  Vertex high{-kInfinity, -kInfinity, -kInfinity};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const double place = corners[i] / resolution;
    if (!std::isfinite(place)) throw InputError("a corner of this mesh is not a finite number");
    low[i % 3] = std::min(low[i % 3], std::floor(place + kCellRounding));
    high[i % 3] = std::max(high[i % 3], std::ceil(place - kCellRounding));
  }
  for (int axis = 0; axis < 3; ++axis) high[axis] = std::max(high[axis], low[axis] + 1);
  Grid grid(lattice_between(low, high, resolution));
  std::vector<Triangle> triangles(corners.size() / 9);
  for (std::size_t i = 0; i < corners.size(); ++i)
    triangles[i / 9][i / 3 % 3][i % 3] = corners[i] / resolution - low[i % 3];

  fill_interior(triangles, grid);
  for (const auto& [a, b, c] : triangles) {
    Polygon{{a, b, c}}.each_run(grid.layout().counts, [&](const Grid::Cell& first, int count) {
      grid.fill(first, {count, 1, 1}, true);
    });
  }
  for (const auto& [a, b, c] : triangles) cover_faces({{a, b, c}}, grid);
  return grid;
}

}  // namespace kinostitch::maps
