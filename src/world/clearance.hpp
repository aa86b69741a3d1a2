#pragma once

#include <algorithm>
#include <cmath>

#include "simd/isa.hpp"
#include "support/numbers.hpp"
#include "world/world.hpp"

namespace kinostitch {

/// One shape at `count` poses, a whole number of groups. They share one look into the world's tree, so they
/// should lie close together. A ball has no length or width and ignores `angle`; the plane ignores `z`.
struct BodyBatch {
  /// Takes this share of its thickness off every side.
  void shrink(double share) {
    const double cut =
        share * std::min({half_length, half_width, half_height > 0 ? half_height : half_width});
    half_length -= cut;
    half_width -= cut;
    if (half_height > 0) half_height -= cut;
    radius *= 1 - share;
    footprint_penetration = share;
  }

  /// The farthest that a point of it lies from its centre.
  [[nodiscard, gnu::always_inline]] double outer_radius() const {
    double squared = square(half_length) + square(half_width) + square(half_height);
    if (footprint != nullptr) {
      // The rectangle may have been shrunk.
      squared = 0;
      for (const Vertex& corner : footprint->corners) {
        const double own = square(corner[0]) + square(corner[1]);
        squared = own > squared ? own : squared;
      }
    }
    return std::sqrt(squared) + radius;
  }

  double half_length = 0;
  double half_width = 0;
  double radius = 0;
  const double* x = nullptr;
  const double* y = nullptr;
  const double* z = nullptr;
  const double* angle = nullptr;
  int count = 0;
  /// A polygon within the rectangle, which then only bounds it.
  const Footprint* footprint = nullptr;
  /// With a height, it is a box or a capsule, and `angle` is the first of its quaternion's rows, `stride`
  /// apart.
  double half_height = 0;
  int stride = 0;
  /// The share of its inner radius by which each of the polygon's pieces is taken to be thinner.
  double footprint_penetration = 0;

  static constexpr int kMaxCount = 128;
};

/// Whether the body overlaps an obstacle at any of its poses.
template <simd::Isa>
bool collides(const World& world, const BodyBatch& bodies);

/// Each pose's signed distance to the nearest obstacle, but at most `reach`. Unless null, `gradient` takes
/// four rows, `stride` apart: the derivatives by x, y, z and the angle, which mean nothing at `reach`. For a
/// body with a height, those by the quaternion take the angle's place, and make seven.
template <simd::Isa>
void signed_distance(const World& world, const BodyBatch& bodies, double reach, double* distance,
                     double* gradient, int stride);

}  // namespace kinostitch
