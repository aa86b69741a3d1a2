#pragma once

#include <memory>
#include <vector>

#include "world/track.hpp"
#include "world/world.hpp"

namespace kinostitch {

/// A shape on a track: a moving obstacle, or one body of another robot.
class Mover {
 public:
  /// `shape` stands still in the track's frame. Robots keep `margin` from it.
  Mover(const Obstacle& shape, Track on, double keep, int dimensions);

  /// False only if it stays more than its margin outside the box between these times.
  [[nodiscard]] bool may_meet(const exact::Extent& box, double begin, double end) const;

  Track track;
  double margin;
  /// The shape in its own frame, for the verifier and for the kernels.
  exact::Solid solid;
  World world;
  /// The farthest that a point of it lies from its own vertical axis.
  double radius = 0;
  /// The same, but 0 if a turn changes nothing.
  double swing = 0;
  /// Of any of its points.
  double top_speed = 0;

 private:
  /// Holds it and its margin.
  [[nodiscard]] exact::Extent swept(double begin, double end) const;

  exact::Extent own_;
  /// For a track that ends: that box for equal parts of the time between its knots.
  std::vector<exact::Extent> parts_;
  double parts_per_second_ = 0;
};

/// All that moves, but for the robot.
using Traffic = std::vector<std::shared_ptr<const Mover>>;

/// Its moving obstacles, in their order.
[[nodiscard]] Traffic traffic_of(const Environment& environment, int dimensions);

}  // namespace kinostitch
