#pragma once

#include "simd/lanes.hpp"
#include "world/world.hpp"

namespace kinostitch {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp): see simd/lanes.hpp

/// A bit for each of the node's children that overlaps the box.
inline unsigned overlapping(const World::Node& node, const Point& low, const Point& high, int dimensions) {
  unsigned bits = 0;
  for (int i = 0; i < simd::kGroup; i += simd::kDoubles) {
    simd::Doubles gap = simd::splat(-1.0);
    for (int axis = 0; axis < dimensions; ++axis) {
      gap = simd::max(gap, simd::max(simd::load(&node.low[axis][i]) - high[axis],
                                     low[axis] - simd::load(&node.high[axis][i])));
    }
    bits |= simd::below(gap, simd::Doubles{}) << i;
  }
  // A box with NaN in it would also overlap the empty places of a node.
  return low[0] + low[1] + low[2] <= high[0] + high[1] + high[2] ? bits : 0;
}

}  // namespace
}  // namespace kinostitch
