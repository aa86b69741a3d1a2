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
  /// A time in which the rates stay the same: from `begin` to before `end`.
  struct Leg {
    [[nodiscard]] bool covers(double when) const { return begin <= when && when < end; }
    [[nodiscard]] Moment at(double when) const {
      return {moment.position + (when - time) * moment.velocity,
              moment.angle + (when - time) * moment.turn_rate, moment.velocity, moment.turn_rate};
    }

    double begin = 0;
    double end = 0;
    /// That of `moment`.
    double time = 0;
    Moment moment;
  };
  /// The least and the greatest of each number over some time.
  struct Range {
    Knot low;
    Knot high;
  };

  [[nodiscard]] Moment at(double time) const { return leg_at(time).at(time); }
  /// `place` is a guess at the next knot, or the one before that.
  [[nodiscard]] Leg leg_at(double time, int place = 0) const;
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
