// The numbers of the sine across lanes, for the kernels and for code that is made at run time.
#pragma once

#include <array>

namespace kinostitch::simd {

/// Adding this leaves a number's nearest integer in the low bits.
inline constexpr double kRounder = 0x1.8p52;

inline constexpr double kInversePi = 0.3183098861837907;
/// The first is short enough for its product with a count of half turns to be exact.
inline constexpr std::array kPiInParts{3.1415926218032837, 3.178650954705639e-08};

/// Taylor's series as two interleaved chains, sin x = x + x³ (odd(x⁴) + x² even(x⁴)), highest terms first.
inline constexpr std::array kSineOddTerms{-1 / 121645100408832000.0, -1 / 1307674368000.0, -1 / 39916800.0,
                                          -1 / 5040.0, -1 / 6.0};
inline constexpr std::array kSineEvenTerms{1 / 355687428096000.0, 1 / 6227020800.0, 1 / 362880.0, 1 / 120.0};

}  // namespace kinostitch::simd
