#pragma once

#include <vector>

#include "draw/solid.hpp"
#include "world/track.hpp"

namespace kinostitch::draw {

/// An obstacle that moves.
struct Passer {
  /// As it is seen from its track.
  Obstacle shape;
  /// The same as it is drawn, and a box that holds it.
  std::vector<Solid> solids;
  Box extent;
  Track track;

  [[nodiscard]] Pose pose_after(double seconds) const;
  /// A still obstacle that stands where it then does.
  [[nodiscard]] Obstacle obstacle_after(double seconds) const;
  /// The parts of its track between two times that lie within `view`.
  [[nodiscard]] std::vector<Polyline> track_within(const Box& view, double begin, double end) const;
  /// When it has come to rest or left `view` for good.
  [[nodiscard]] double last_seen(const Box& view) const;
};

/// For a well-formed obstacle that moves. A view without height sees it flat.
Passer passer_of(const Obstacle& obstacle, const Box& view);

}  // namespace kinostitch::draw
