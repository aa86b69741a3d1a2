#include <bit>
#include <cmath>
#include <cstdint>

#include "simd/lanes.hpp"
#include "support/numbers.hpp"
#include "verify/block_tape.hpp"

namespace kinostitch {
namespace {

using tape::Op;

/// Up to here, in radians, the reduction in `sine` is exact.
constexpr double kLargestReducible = 1e6;

/// Those of Taylor's series for (sin r - r) / r³, highest first. The next term is 1e-18 at a right angle.
constexpr std::array<double, 10> kSineCoefficients = [] {
  std::array<double, 10> coefficients{};
  double term = 1;
  for (int i = 1; i <= 10; ++i) coefficients[10 - i] = term /= -2.0 * i * (2 * i + 1);
  return coefficients;
}();

/// sin(x + phase · pi) for a phase of 0 or 0.5, within 1e-15. The standard library's would take most of the
/// verifier's time, because a loop over it cannot be vectorised.
double sine(double x, double phase) {
  // Adding this rounds to a whole number, and leaves that number in the lowest bits.
  constexpr double kRounder = 0x1.8p52;
  // Their sum is pi. The first is short enough for its multiples to be exact.
  constexpr double kPiHead = 0x1.921fb544p1;
  constexpr double kPiTail = 0x1.0b4611a626331p-33;
  const double rounded = x * (1 / kPi) + phase + kRounder;
  const double half_turns = rounded - kRounder - phase;
  const double r = (x - half_turns * kPiHead) - half_turns * kPiTail;
  double series = 0;
  for (const double coefficient : kSineCoefficients) series = series * (r * r) + coefficient;
  const std::uint64_t sign = std::bit_cast<std::uint64_t>(rounded) << 63;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(r + r * (r * r) * series) ^ sign);
}

template <class Function>
void each(double* __restrict result, const double* a, const double* b, const Function& function) {
  for (int i = 0; i < BlockTape::kRows; ++i) result[i] = function(a[i], b[i]);
}

}  // namespace

template <>
bool column_within<simd::kIsa>(const BlockTape::Column& column, double min, double max) {
  // Compilers vectorise these bit operations, but not comparisons that must heed NaN.
  std::uint64_t signs = 0;
  std::uint64_t not_finite = 0;
  for (const double value : column) {
    signs |= std::bit_cast<std::uint64_t>(value - min) | std::bit_cast<std::uint64_t>(max - value);
    not_finite |= std::bit_cast<std::uint64_t>(value * 0);
  }
  return signs >> 63 == 0 && not_finite << 1 == 0;
}

template <>
bool apply_to_block<simd::kIsa>(Op op, BlockTape::Column& to, const BlockTape::Column& first,
                                const BlockTape::Column& second) {
  const auto with = [&](const auto& function) {
    each(to.data(), first.data(), second.data(), function);
    return true;
  };
  switch (op) {
    case Op::kAdd: return with([](double p, double q) { return p + q; });
    case Op::kSubtract: return with([](double p, double q) { return p - q; });
    case Op::kMultiply: return with([](double p, double q) { return p * q; });
    case Op::kDivide: return with([](double p, double q) { return p / q; });
    case Op::kNegate: return with([](double p, double) { return -p; });
    case Op::kAbs: return with([](double p, double) { return std::abs(p); });
    case Op::kSqrt: return with([](double p, double) { return std::sqrt(p); });
    case Op::kWrap:
      return column_within<simd::kIsa>(first, -kPi, kPi) && with([](double p, double) { return p; });
    case Op::kSin:
    case Op::kCos:
      return column_within<simd::kIsa>(first, -kLargestReducible, kLargestReducible) &&
             with([phase = op == Op::kCos ? 0.5 : 0.0](double p, double) { return sine(p, phase); });
    default: return false;
  }
}

}  // namespace kinostitch
