#pragma once

#include <vector>

#include "kinostitch/problem.hpp"
#include "support/rotation.hpp"

namespace kinostitch {

/// Where something that moves is at each time: a place, and an angle about the vertical.
struct Track {
  struct Knot {
    double time = 0;
    Vector3 position{};
    double angle = 0;
  };
  /// At one time, with the rates of change.
  struct Moment {
    Vector3 position{};
    double angle = 0;
    Vector3 velocity{};
    double turn_rate = 0;
  };
  /// The least and the greatest of each number over some time.
  struct Range {
    Knot low;
    Knot high;
  };

  [[nodiscard]] Moment at(double time) const;
  /// For a run of times that lie close together. `place` is the knot after the last of them, or any at first.
  [[nodiscard]] Moment at(double time, int& place) const;
  [[nodiscard]] Range between(double begin, double end) const;

  /// One at least, in the order of time. Between two, every number changes linearly.
  std::vector<Knot> knots;
  /// Before the first and after the last.
  Vector3 velocity{};
};

// For a well-formed obstacle.

[[nodiscard]] bool moves(const Obstacle& obstacle);
[[nodiscard]] Track track_of(const Obstacle& obstacle, int dimensions);
/// The obstacle as it is seen from its track, where it stands still.
[[nodiscard]] Obstacle own_shape(const Obstacle& obstacle, int dimensions);

}  // namespace kinostitch
