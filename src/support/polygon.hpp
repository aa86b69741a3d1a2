// Simple polygons, as users give them and as the rest of the library takes them.

#pragma once

#include <array>
#include <string>
#include <vector>

namespace kinostitch {

using Vertex = std::array<double, 2>;
using Polygon = std::vector<Vertex>;

/// Of an obstacle or a boundary, and of a body. docs/reference/shapes.md states the same figures.
inline constexpr int kMaxPolygonPoints = 200'000;
inline constexpr int kMaxFootprintPoints = 256;

/// Twice the triangle's area: positive if `c` lies to the left of the way from `a` to `b`.
[[nodiscard]] double turn_of(const Vertex& a, const Vertex& b, const Vertex& c);

/// Why the points make no simple polygon, such as "crosses or touches itself at (1, 2)"; empty if they do.
/// Either winding, a closing point, and repeated or collinear points are all fine. Takes n log n.
[[nodiscard]] std::string polygon_fault(const Polygon& points, int most_points);

/// The same outline, anticlockwise and with only its true corners.
[[nodiscard]] Polygon corners_of(const Polygon& points);

/// The lowest and the highest corner of the box around the points, of which there must be some.
[[nodiscard]] std::array<Vertex, 2> bounds_of(const Polygon& points);

/// Few convex polygons that tile `corners`, which come from `corners_of`. Takes up to n³.
[[nodiscard]] std::vector<Polygon> convex_pieces(const Polygon& corners);

}  // namespace kinostitch
