#pragma once

#include <algorithm>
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
  /// Likewise for a point at one time, which it stays `reach` further from. It is the quicker for many
  /// points.
  [[nodiscard]] bool may_reach(const exact::Point& point, double reach, double time) const {
    if (boxes_.empty()) return true;
    const exact::Extent& box = boxes_[part_at(time)];
    double gap = 0;
    for (int axis = 0; axis < 3; ++axis)
      gap = std::max({gap, box.low[axis] - point[axis], point[axis] - box.high[axis]});
    return gap <= reach;
  }
  /// As `track.leg_at`, and quicker if the knots are evenly spaced.
  [[nodiscard]] Track::Leg leg_at(double time) const;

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
  [[nodiscard]] int part_at(double time) const {
    const double place = (time - begin_) * parts_per_second_;
    return place > 0 ? static_cast<int>(std::min<double>(place, parts_ - 1)) : 0;
  }

  /// Holds it and its margin at any angle, as seen from its place on the track.
  exact::Extent around_{};
  /// For a track that ends: that box for equal parts of the time between its knots, whose number is a power
  /// of two. Those for pairs of parts follow, and so on.
  std::vector<exact::Extent> boxes_;
  int parts_ = 0;
  double begin_ = 0;
  double parts_per_second_ = 0;
};

/// All that moves, but for the robot.
using Traffic = std::vector<std::shared_ptr<const Mover>>;

/// Its moving obstacles, in their order.
[[nodiscard]] Traffic traffic_of(const Environment& environment, int dimensions);

}  // namespace kinostitch
