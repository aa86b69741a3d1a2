#pragma once

#include <optional>
#include <span>
#include <vector>

#include "draw/geometry.hpp"
#include "kinostitch/problem.hpp"
#include "support/polygon.hpp"

namespace kinostitch::draw {

/// The visible part of an obstacle: a prism, or a ball if there is no footprint. Only in the
/// plane may a footprint be concave.
struct Solid {
  Polyline footprint;
  double bottom = 0;
  double top = 0;
  /// A ball's own, and for a prism those of a ball that holds it.
  Point center;
  double radius = 0;
  /// Whether the footprint may be.
  bool is_concave = false;
  /// Places a tilted prism, whose footprint, bottom and top are then in its own frame.
  std::optional<Pose> tilt = {};

  [[nodiscard]] bool is_ball() const { return footprint.empty(); }
  /// Whether the footprint stands for a circle, so that its corners are no edges.
  [[nodiscard]] bool is_round() const { return footprint.size() > 8; }
  [[nodiscard]] Polyline corners() const;
  void add_to(Box& box) const;
  /// Whether the ray from `point` along the unit vector `direction` meets the solid.
  [[nodiscard]] bool hides(Point point, Point direction) const;
};

/// Cuts obstacles that stand still down to `view`, and drops those outside it. A view without height sees
/// them flat.
std::vector<Solid> solids_within(const Box& view, std::span<const Obstacle> obstacles);
/// The same for the ground outside a boundary, if there is one. In space it is a kerb on the floor.
void add_boundary(const Box& view, const Polygon& boundary, std::vector<Solid>& solids);

}  // namespace kinostitch::draw
