#pragma once

#include <cmath>
#include <limits>
#include <numbers>

namespace kinostitch {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The same angle between -pi and pi.
inline double wrap_angle(double angle) {
  return std::abs(angle) <= kPi ? angle : angle - 2 * kPi * std::nearbyint(angle / (2 * kPi));
}

template <class T>
constexpr T square(T value) {
  return value * value;
}

template <class Container>
constexpr int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

constexpr int round_up(int value, int multiple) { return (value + multiple - 1) / multiple * multiple; }

}  // namespace kinostitch
