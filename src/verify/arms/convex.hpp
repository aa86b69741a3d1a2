#pragma once

#include <algorithm>
#include <span>

#include "robots/arms/placement.hpp"
#include "support/numbers.hpp"

namespace kinostitch::exact {

/// How well a signed distance is to be found. Whatever is returned is a lower bound on it.
struct Effort {
  [[nodiscard]] static Effort exact_below(double level) { return {level, level}; }
  /// Once one distance is known, only smaller ones matter.
  void lower_to(double distance) {
    needed = distance < hopeless ? -kInfinity : std::min(needed, distance);
    enough = distance < hopeless ? -kInfinity : std::min(enough, distance);
  }

  /// A result below this is exact, down to `hopeless`.
  double needed = 0;
  /// At least `needed`. Between the two a result is fairly close, and above this any bound will do.
  double enough = 0;
  /// Whether a mesh's convex hull may stand in for it, even below `needed`.
  bool rough = false;
  /// At most `needed`. Once the distance is known to be below this, any bound will do.
  double hopeless = -kInfinity;
};

/// All that lies within `radius` of a core: the convex hull of `points`, or without any, a box of `half`
/// that is widened by a disc square to its z.
struct Convex {
  /// A point of the core that lies farthest along a direction.
  [[nodiscard]] Vector3 support(const Vector3& direction) const;

  Placement placement = {};
  std::span<const Vector3> points = {};
  Vector3 half = {};
  double disc = 0;
  double radius = 0;
};

/// The distance between the two, or minus the shortest move that parts them. That depth may be overstated for
/// a hull of more than three points, and for a cylinder that is deep in something.
[[nodiscard]] double separation(const Convex& a, const Convex& b, const Effort& effort);

}  // namespace kinostitch::exact
