// Exponentials, logarithms and inverse angles across lanes, each to about 1e-15. Only *_lanes.cpp files
// include this. They hold for ordinary arguments, as each says; the caller leaves the rest to the standard
// library.
#pragma once

#include <array>

#include "simd/lanes.hpp"

namespace kinostitch::simd {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp): see lanes.hpp

inline constexpr double kLn2 = 0.6931471805599453;
inline constexpr double kQuarterTurn = 1.5707963267948966;

/// Whether every lane lies strictly between the two, which NaN does not.
inline bool all_between(Doubles value, double low, double high) {
  return (below(splat(low), value) & below(value, splat(high))) == (1U << kDoubles) - 1;
}

/// The sum of `Coefficient()(k) x^k` over an even number of terms, as two interleaved chains.
template <int kTerms, class Coefficient>
Doubles series(Doubles x, Coefficient /*coefficient*/) {
  constexpr auto kCoefficients = [] {
    std::array<double, kTerms> values{};
    for (int k = 0; k < kTerms; ++k) values[k] = Coefficient()(k);
    return values;
  }();

  const Doubles x2 = x * x;
  Doubles even{};
  Doubles odd{};
#pragma GCC unroll 16
  for (int k = kTerms - 2; k >= 0; k -= 2) {
    even = even * x2 + kCoefficients[k];
    odd = odd * x2 + kCoefficients[k + 1];
  }
  return even + x * odd;
}

/// e^x is `scale` (1 + the result), for |x| below 700.
inline Doubles reduced_expm1(Doubles x, Doubles& scale) {
  const Doubles rounded = x * (1 / kLn2) + kRounder;
  const Doubles octaves = rounded - kRounder;
  // ln 2 in two parts, the first short enough for the product to be exact.
  const Doubles rest = (x - octaves * 0.6931471803691238) - octaves * 1.9082149292705877e-10;
  scale = from_bits((bits_of(rounded) + 1023) << 52);
  return rest * series<12>(rest, [](int k) {
           double inverse = 1;
           for (int factor = 2; factor <= k + 1; ++factor) inverse /= factor;
           return inverse;
         });
}

inline Doubles exp(Doubles x) {
  Doubles scale{};
  const Doubles small = reduced_expm1(x, scale);
  return scale + scale * small;
}

/// For any number but NaN.
inline Doubles tanh(Doubles x) {
  Doubles scale{};
  const Doubles small = reduced_expm1(2 * min(abs(x), splat(20.0)), scale);
  const Doubles expm1 = scale * small + (scale - 1);
  return flip(expm1 / (expm1 + 2), x);
}

/// For x between 1e-300 and 1e300.
inline Doubles log(Doubles x) {
  // The mantissa lies between the roots of 1/2 and of 2.
  const Bits octaves = bits_of(x * 1.4142135623730951) >> 52;
  const Doubles mantissa = from_bits(bits_of(x) - ((octaves - 1023) << 52));
  const Doubles exponent = from_bits(octaves + bits_of(splat(kRounder))) - (kRounder + 1023);
  const Doubles s = (mantissa - 1) / (mantissa + 1);
  return exponent * kLn2 + 2 * s * series<10>(s * s, [](int k) { return 1.0 / (2 * k + 1); });
}

/// For |x| + |y| between 1e-300 and 1e300.
inline Doubles atan2(Doubles y, Doubles x) {
  const Doubles small = min(abs(x), abs(y));
  const Doubles large = max(abs(x), abs(y));
  // Past a sixteenth of a turn, it is measured from the diagonal.
  const auto steep = small > 0.41421356237309503 * large;
  const Doubles t = (steep ? small - large : small) / (steep ? small + large : large);
  Doubles angle = t * series<18>(-t * t, [](int k) { return 1.0 / (2 * k + 1); }) +
                  (steep ? splat(kQuarterTurn / 2) : Doubles{});
  angle = abs(y) > abs(x) ? kQuarterTurn - angle : angle;
  return flip(x < 0 ? 2 * kQuarterTurn - angle : angle, y);
}

}  // namespace
}  // namespace kinostitch::simd
