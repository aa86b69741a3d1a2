#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "kinostitch/problem.hpp"
#include "robots/model.hpp"

namespace kinostitch {

/// The bounds on one entry or limit. They are finite, so that an infinite value is always outside them.
struct AllowedRange {
  AllowedRange(std::string_view label, double low, double high, int world_axis = -1);

  /// How far outside `value` is: not above zero within, and NaN for NaN.
  [[nodiscard]] double excess(double value) const { return std::max(min - value, value - max); }
  /// The same, reaching as far as `value` if that is a finite number.
  [[nodiscard]] AllowedRange widened_to(double value) const;
  /// For a value outside, such as "speed is 0.7, above its max of 0.5 by 0.2".
  [[nodiscard]] std::string describe(double value) const;

  std::string_view name;
  double min;
  double max;
  /// The axis of the environment's `min` and `max` that a position takes its bounds from, or -1.
  int axis;
  /// Whether a bound may be moved to take in a measured start, and whether one was.
  bool widens = true;
  bool widened = false;
};

/// Every bound on a robot in an environment. The names are views into the model.
struct AllowedRanges {
  AllowedRanges(const Model& model, const Environment& environment);

  void bound_position(const Model& model, const Environment& environment);

  std::vector<AllowedRange> state;
  std::vector<AllowedRange> control;
  std::vector<AllowedRange> limits;
  std::vector<AllowedRange> control_limits;
};

}  // namespace kinostitch
