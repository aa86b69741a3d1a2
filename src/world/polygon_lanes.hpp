// Polygons across lanes: a footprint's convex piece against a rectangle, and points against a ring.
#pragma once

#include "support/footprint.hpp"
#include "world/contact_lanes.hpp"
#include "world/ring.hpp"

namespace kinostitch {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp): see simd/lanes.hpp

/// A piece of a body, as seen from the frame of a rectangle whose half sizes are `frame_x` and `frame_y`.
struct PiecePair {
  Doubles x, y, cos, sin;
  const Footprint::Piece& piece;
  double frame_x, frame_y;

  /// The widest gap along the normals of both: minus the depth of an overlap, and otherwise a lower bound on
  /// the distance.
  [[nodiscard]] Doubles gap() const {
    Doubles widest = simd::splat(-1e300);
    Doubles low_x = -widest;
    Doubles low_y = -widest;
    Doubles high_x = widest;
    Doubles high_y = widest;
    for (const Footprint::Side& side : piece.sides) {
      const Placed at = place(side);
      widest = simd::max(widest, gap_beyond(at));
      low_x = simd::min(low_x, at.arm_x);
      low_y = simd::min(low_y, at.arm_y);
      high_x = simd::max(high_x, at.arm_x);
      high_y = simd::max(high_y, at.arm_y);
    }
    return simd::max(widest, simd::max(simd::max(x + low_x, -x - high_x) - frame_x,
                                       simd::max(y + low_y, -y - high_y) - frame_y));
  }

  [[nodiscard]] Contact contact(Doubles gap) const {
    if (simd::below(Doubles{}, gap) == 0) return way_out();
    const Contact corner = nearest_corner();
    const Doubles norm = simd::sqrt(corner.distance);
    const Doubles inverse = 1 / (norm + 1e-300);
    const Contact apart{norm, corner.x * inverse, corner.y * inverse, Doubles{}, corner.turn * inverse};
    if (simd::below(simd::min(gap, norm), simd::splat(1e-300)) == 0) return apart;
    return choose(simd::min(gap, norm) > 0, apart, way_out());
  }

 private:
  /// A side's first corner, from the body's centre, and its normal.
  struct Placed {
    Doubles arm_x, arm_y, out_x, out_y;
  };

  [[nodiscard]] Placed place(const Footprint::Side& side) const {
    return {cos * side.from[0] - sin * side.from[1], sin * side.from[0] + cos * side.from[1],
            cos * side.normal[0] - sin * side.normal[1], sin * side.normal[0] + cos * side.normal[1]};
  }

  [[nodiscard]] Doubles gap_beyond(const Placed& at) const {
    return -at.out_x * (x + at.arm_x) - at.out_y * (y + at.arm_y) - simd::abs(at.out_x) * frame_x -
           simd::abs(at.out_y) * frame_y;
  }

  /// A push along (`push_x`, `push_y`) at the end of an arm.
  static Contact pushed(Doubles distance, Doubles push_x, Doubles push_y, Doubles arm_x, Doubles arm_y) {
    return {distance, push_x, push_y, Doubles{}, arm_x * push_y - arm_y * push_x};
  }

  [[nodiscard]] Contact way_out() const {
    constexpr std::array<Vertex, 4> kFaces{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
    Contact best{simd::splat(-1e300)};
    for (const Footprint::Side& side : piece.sides) {
      const Placed at = place(side);
      const Contact own =
          pushed(gap_beyond(at), -at.out_x, -at.out_y, -simd::flip(simd::splat(frame_x), at.out_x) - x,
                 -simd::flip(simd::splat(frame_y), at.out_y) - y);
      best = choose(own.distance > best.distance, own, best);
    }
    for (const Vertex& face : kFaces) {
      Contact deepest{simd::splat(1e300)};
      for (const Footprint::Side& side : piece.sides) {
        const Placed at = place(side);
        const Doubles beyond =
            face[0] * (x + at.arm_x) + face[1] * (y + at.arm_y) - (face[0] != 0 ? frame_x : frame_y);
        deepest =
            choose(beyond < deepest.distance,
                   pushed(beyond, simd::splat(face[0]), simd::splat(face[1]), at.arm_x, at.arm_y), deepest);
      }
      best = choose(deepest.distance > best.distance, deepest, best);
    }
    return best;
  }

  /// The corner of either that is nearest to the other: the squared distance, and derivatives times the
  /// distance.
  [[nodiscard]] Contact nearest_corner() const {
    Contact best{simd::splat(1e300)};
    const auto offer = [&](Doubles push_x, Doubles push_y, Doubles arm_x, Doubles arm_y) {
      const Doubles squared = push_x * push_x + push_y * push_y;
      best = choose(squared < best.distance, pushed(squared, push_x, push_y, arm_x, arm_y), best);
    };
    for (const Footprint::Side& side : piece.sides) {
      const Placed at = place(side);
      const Doubles from_x = x + at.arm_x;
      const Doubles from_y = y + at.arm_y;
      offer(simd::flip(positive(simd::abs(from_x) - frame_x), from_x),
            simd::flip(positive(simd::abs(from_y) - frame_y), from_y), at.arm_x, at.arm_y);
      // No corner but the one that lies deepest towards this side can be nearest to its middle part.
      const Doubles corner_x = -simd::flip(simd::splat(frame_x), at.out_x);
      const Doubles corner_y = -simd::flip(simd::splat(frame_y), at.out_y);
      const Doubles along =
          simd::min(positive((corner_y - from_y) * at.out_x - (corner_x - from_x) * at.out_y),
                    simd::splat(side.length));
      offer(from_x - along * at.out_y - corner_x, from_y + along * at.out_x - corner_y, corner_x - x,
            corner_y - y);
    }
    return best;
  }
};

/// Negative in the lanes whose point is on the ground that the ring blocks. It counts the edges that a ray
/// along x crosses.
inline Doubles side_of(const Ring& ring, Doubles x, Doubles y) {
  Doubles side = simd::splat(ring.outside ? -1.0 : 1.0);
  const auto straddles = [&](const Vertex& a, const Vertex& b) { return (a[1] > y) != (b[1] > y); };
  const auto cross_edges = [&](const Ring::Node& node) {
    for (int i = node.first; i < node.last; ++i) {
      const Vertex& a = ring.corners[i];
      const Vertex& b = ring.corners[i + 1];
      const Doubles ahead = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) * (b[1] - a[1]);
      side = (straddles(a, b) & (ahead > 0)) ? -side : side;
    }
  };
  if (ring.nodes[0].after == 1) {
    cross_edges(ring.nodes[0]);
    return side;
  }
  const Vertex low{simd::least(x), simd::least(y)};
  const Vertex high{-simd::least(-x), -simd::least(-y)};
  for (int index = 0; index < ring.nodes[0].after;) {
    const Ring::Node& node = ring.nodes[index];
    if (node.high[0] < low[0] || node.high[1] < low[1] || node.low[1] > high[1]) {
      index = node.after;
    } else if (node.low[0] > high[0]) {
      // A run of edges that is all ahead is crossed as often as its chord, give or take an even number.
      side = straddles(ring.corners[node.first], ring.corners[node.last]) ? -side : side;
      index = node.after;
    } else if (++index == node.after) {
      cross_edges(node);
    }
  }
  return side;
}

/// For the lanes that `side_of` found blocked: minus the distance to the ring, and the direction to it.
inline Contact way_to_ring(const Ring& ring, Doubles x, Doubles y, Doubles side) {
  Doubles to_x{};
  Doubles to_y{};
  for (int lane = 0; lane < simd::kDoubles; ++lane) {
    if (side[lane] > 0) continue;
    const Vertex nearest = ring.nearest_point({x[lane], y[lane]});
    to_x[lane] = nearest[0] - x[lane];
    to_y[lane] = nearest[1] - y[lane];
  }
  const Doubles norm = simd::sqrt(to_x * to_x + to_y * to_y);
  return {-norm, to_x / (norm + 1e-300), to_y / (norm + 1e-300)};
}

}  // namespace
}  // namespace kinostitch
