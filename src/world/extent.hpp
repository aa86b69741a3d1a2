#pragma once

#include <algorithm>

#include "world/solid.hpp"

namespace kinostitch {

/// The widest along the axes: a lower bound on the signed distance between anything within the two.
[[nodiscard]] inline double gap_between(const exact::Extent& a, const exact::Extent& b) {
  const auto along = [&](int axis) {
    return std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]);
  };
  return std::max({along(0), along(1), along(2)});
}

/// The least box that holds both.
[[nodiscard]] inline exact::Extent joined(exact::Extent box, const exact::Extent& other) {
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = std::min(box.low[axis], other.low[axis]);
    box.high[axis] = std::max(box.high[axis], other.high[axis]);
  }
  return box;
}

}  // namespace kinostitch
