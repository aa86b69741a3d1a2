#pragma once

#include "support/polygon.hpp"
#include "world/solid_tree.hpp"

namespace kinostitch::exact {

/// The ground that a polygon blocks: what lies inside it, or for a boundary what lies outside.
///
/// A body's depth in it is the greater of its depth in any one edge and, if its centre is on blocked ground,
/// the depth of the largest ball round that centre. Neither exceeds the way out, and one is positive whenever
/// the two overlap.
class Region {
 public:
  /// `points` must pass `polygon_fault`. Its walls reach `half_height` above and below `level`.
  Region(const Polygon& points, bool outside, double level, double half_height);

  [[nodiscard]] const Extent& extent() const { return extent_; }
  /// Its walls, each a box without width.
  [[nodiscard]] const SolidTree& edges() const { return edges_; }
  /// As the free function, for a convex body.
  [[nodiscard]] double separation(const Sweep& body, double enough) const;

 private:
  [[nodiscard]] bool blocks(const Point& point) const;
  /// For a still box or capsule: its separation from the top or the bottom, or infinity if it is beside them.
  [[nodiscard]] double from_ends(const Sweep& body) const;
  /// The least separation from an edge, but at most `enough`.
  [[nodiscard]] double from_edges(const Sweep& body, double enough) const;

  Polygon corners_;
  bool outside_;
  double level_;
  double half_height_;
  /// Edge i, from corner i to the next, is a box without width.
  SolidTree edges_;
  Extent extent_;
};

}  // namespace kinostitch::exact
