// Exact geometry in double, one pair of shapes at a time. It shares nothing with the lane kernels.

#pragma once

#include <array>

#include "kinostitch/problem.hpp"

namespace kinostitch::exact {

using Point = std::array<double, 3>;

/// An axis-aligned box.
struct Extent {
  Point low;
  Point high;
};

/// An obstacle: a box turned about the vertical, an upright cylinder or a ball. In the plane each is a prism
/// without top or bottom.
struct Solid {
  Solid() = default;
  /// `obstacle` must be well-formed.
  Solid(const Obstacle& obstacle, int dimensions);
  [[nodiscard]] Extent extent() const;

  Point center{};
  Point half{};
  double cosine = 1;
  double sine = 0;
  double cylinder_radius = 0;
  double ball_radius = 0;
};

/// A rectangle in the plane or a ball, and every pose that it can take within `shift` and `turn` of its own.
struct Sweep {
  /// Half the rectangle's diagonal.
  [[nodiscard]] double swing() const;
  /// No point of the body gets farther than this from where it is in the middle pose.
  [[nodiscard]] double motion() const;
  [[nodiscard]] Extent extent() const;
  /// The middle pose alone.
  [[nodiscard]] Sweep still() const;

  Point center{};
  double cosine = 1;
  double sine = 0;
  double half_length = 0;
  double half_width = 0;
  double radius = 0;
  /// Either way along each of the world's axes.
  Point shift{};
  /// Either way, in radians.
  double turn = 0;
};

/// A lower bound, over the sweep's poses, on the distance between the two, or minus the depth of their
/// overlap. It is exact for a still body, unless it is at least `enough`, where a cheaper bound may stand in.
[[nodiscard]] double separation(const Sweep& body, const Solid& solid, double enough);

}  // namespace kinostitch::exact
