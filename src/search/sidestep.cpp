#include "search/sidestep.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

/// The ways to move sideways from a direction of travel: left and right, then down and up.
std::array<Point, 4> ways_aside(std::span<const double> from, std::span<const double> to, int dimensions) {
  const Point along{to[0] - from[0], to[1] - from[1], dimensions == 3 ? to[2] - from[2] : 0};
  const double flat = std::hypot(along[0], along[1]);
  const double length = std::hypot(flat, along[2]);
  const Point left = flat > 0 ? Point{-along[1] / flat, along[0] / flat, 0} : Point{0, 1, 0};
  const double rise = length > 0 ? along[2] / length : 0;
  const Point up{-rise * left[1], rise * left[0], std::sqrt(1 - rise * rise)};
  return {left, {-left[0], -left[1], 0}, up, {-up[0], -up[1], -up[2]}};
}

bool free_when_moved(Checker& checker, const Rows& states, const Stretch& stretch, const Point& offset) {
  for (int first = stretch.first; first < stretch.last; first += 2 * kSamples) {
    checker.take(states, first, std::min(first + 2 * kSamples, stretch.last), offset);
    if (!checker.free()) return false;
  }
  return true;
}

/// Moves the stretch by `offset`, easing in before it and out after it.
void bend(const Dynamics& dynamics, const Stretch& stretch, const Point& offset, Rows& states) {
  const Scales& scales = dynamics.scales;
  const double ease =
      (scales.time + 1.5 * std::hypot(offset[0], offset[1], offset[2]) / scales.speed) / dynamics.model.dt;
  const int last = count_of(states) - 1;
  const double ease_in = std::min<double>(ease, stretch.first);
  const double ease_out = std::min<double>(ease, last - stretch.last + 1);
  for (int k = stretch.first - static_cast<int>(ease_in) + 1; k < stretch.last - 1 + ease_out; ++k) {
    const double t = k < stretch.first ? 1 - (stretch.first - k) / ease_in
                                       : std::min(1.0, 1 - (k - stretch.last + 1) / ease_out);
    for (int axis = 0; axis < dynamics.model.dimensions; ++axis)
      states[k][axis] += t * t * (3 - 2 * t) * offset[axis];
  }
}

}  // namespace

Stretch find_blocked(Checker& checker, const Rows& states, int first, int last) {
  const auto blocked = [&](int from, int count) {
    checker.take(states, from, std::min(from + count, last), {});
    return !checker.free();
  };
  constexpr int kFine = kSamples / 4;
  while (first < last && !blocked(first, kSamples)) first += kSamples;
  while (first < last && !blocked(first, kFine)) first += kFine;
  int end = std::min(first, last);
  while (end < last && blocked(end, kFine)) end += kFine;
  return {std::min(first, last), std::min(end, last)};
}

void sidestep(const Dynamics& dynamics, Checker& checker, Rows& states) {
  const Model& model = dynamics.model;
  if (model.positions != model.dimensions || dynamics.scales.speed == 0) return;
  const int last = count_of(states) - 1;
  for (Stretch stretch = find_blocked(checker, states, 1, last); stretch.first < stretch.last;
       stretch = find_blocked(checker, states, stretch.last, last)) {
    const auto ways = ways_aside(states[stretch.first - 1], states[stretch.last], model.dimensions);
    const int way_count = model.dimensions == 3 ? 4 : 2;
    for (int attempt = 0; attempt < 14 * way_count; ++attempt) {
      const int level = attempt / way_count;
      const double distance = 0.15 * dynamics.scales.size * std::pow(1.4, level);
      Point offset = ways[attempt % way_count];
      for (double& part : offset) part *= distance;
      if (!free_when_moved(checker, states, stretch, offset)) continue;
      // A graze is the optimiser's to mend.
      if (level > 0) bend(dynamics, stretch, offset, states);
      break;
    }
  }
}

}  // namespace kinostitch
