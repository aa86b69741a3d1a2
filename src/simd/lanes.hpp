// Vectors of the width that the including file is compiled for. Only *_lanes.cpp files include this.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "simd/buffer.hpp"
#include "simd/isa.hpp"
#include "simd/sine.hpp"

#if defined(KINOSTITCH_LANES_AVX512) || defined(KINOSTITCH_LANES_AVX2)
#include <immintrin.h>
#elif defined(__x86_64__)
#include <emmintrin.h>
#endif

namespace kinostitch::simd {
// Each instruction set needs a copy of its own of everything here, which the linker must not merge.
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

#if defined(KINOSTITCH_LANES_AVX512)
constexpr Isa kIsa = Isa::kAvx512;
constexpr int kDoubles = 8;
#elif defined(KINOSTITCH_LANES_AVX2)
constexpr Isa kIsa = Isa::kAvx2;
constexpr int kDoubles = 4;
#elif defined(KINOSTITCH_LANES_SCALAR)
constexpr Isa kIsa = Isa::kScalar;
constexpr int kDoubles = 1;
#else
constexpr Isa kIsa = Isa::kPortable;
constexpr int kDoubles = 2;
#endif
constexpr int kFloats = kDoubles == 1 ? 1 : 2 * kDoubles;

using Doubles = double __attribute__((vector_size(kDoubles * sizeof(double))));
using Floats = float __attribute__((vector_size(kFloats * sizeof(float))));
using Ints = std::int32_t __attribute__((vector_size(sizeof(Floats))));
using Bits = std::uint64_t __attribute__((vector_size(sizeof(Doubles))));
/// What a comparison of `Doubles` gives.
using Mask = decltype(Doubles{} < Doubles{});

// Unlike memcpy, these tell the compiler that a store changes numbers and no pointer or size. Clang
// lowers the alignment only in a typedef.
typedef double LooseDoubles __attribute__((vector_size(sizeof(Doubles)), aligned(sizeof(double))));
typedef float LooseFloats __attribute__((vector_size(sizeof(Floats)), aligned(sizeof(float))));
typedef float HalfFloats __attribute__((vector_size(kDoubles * sizeof(float)), aligned(sizeof(float))));
static_assert(alignof(LooseDoubles) == alignof(double));

inline Doubles load(const double* from) { return *reinterpret_cast<const LooseDoubles*>(from); }
inline Floats load(const float* from) { return *reinterpret_cast<const LooseFloats*>(from); }
inline void store(double* to, Doubles value) { *reinterpret_cast<LooseDoubles*>(to) = value; }
inline void store(float* to, Floats value) { *reinterpret_cast<LooseFloats*>(to) = value; }
inline Doubles widen(const float* from) {
  return __builtin_convertvector(*reinterpret_cast<const HalfFloats*>(from), Doubles);
}
inline Doubles splat(double value) { return value - Doubles{}; }
inline Floats splat(float value) { return value - Floats{}; }

inline Ints lane_numbers() {
  Ints numbers{};
  for (int i = 0; i < kFloats; ++i) numbers[i] = i;
  return numbers;
}

/// `first`, `first` + 1 and so on.
inline Doubles counted_from(int first) {
  Doubles numbers{};
  for (int i = 0; i < kDoubles; ++i) numbers[i] = i;
  return numbers + first;
}

/// Every other lane of two vectors, from lane `kFirst` on.
template <int kFirst, int... kLanes>
Doubles alternate_lanes(Doubles a, Doubles b, std::integer_sequence<int, kLanes...> /*lanes*/) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, (2 * kLanes + kFirst)...);
#else
  return __builtin_shuffle(a, b, Mask{(2 * kLanes + kFirst)...});
#endif
}

/// Lane j of vector i becomes lane i of vector j.
[[gnu::always_inline]] inline std::array<Doubles, kDoubles> transposed(const Doubles* vectors) {
  constexpr std::make_integer_sequence<int, kDoubles> kLanes;
  std::array<Doubles, kDoubles> tile;  // NOLINT(*-member-init)
#pragma GCC unroll 8
  for (int i = 0; i < kDoubles; ++i) tile[i] = vectors[i];
#pragma GCC unroll 3
  for (int round = 1; round < kDoubles; round *= 2) {
    const std::array<Doubles, kDoubles> before = tile;
#pragma GCC unroll 4
    for (int i = 0; i < kDoubles / 2; ++i) {
      tile[i] = alternate_lanes<0>(before[2 * i], before[2 * i + 1], kLanes);
      tile[kDoubles / 2 + i] = alternate_lanes<1>(before[2 * i], before[2 * i + 1], kLanes);
    }
  }
  return tile;
}

template <class V>
V min(V a, V b) {
  return a < b ? a : b;
}
template <class V>
V max(V a, V b) {
  return a > b ? a : b;
}

inline Bits bits_of(Doubles value) { return reinterpret_cast<Bits>(value); }
inline Doubles from_bits(Bits bits) { return reinterpret_cast<Doubles>(bits); }
constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63;

inline Doubles abs(Doubles value) { return from_bits(bits_of(value) & ~kSignBit); }
/// `value`, negated where `sign` is negative.
inline Doubles flip(Doubles value, Doubles sign) {
  return from_bits(bits_of(value) ^ (bits_of(sign) & kSignBit));
}

inline Doubles sqrt(Doubles value) {
#if defined(KINOSTITCH_LANES_AVX512)
  return _mm512_maskz_sqrt_pd(0xff, value);
#elif defined(KINOSTITCH_LANES_AVX2)
  return _mm256_sqrt_pd(value);
#else
  for (int i = 0; i < kDoubles; ++i) value[i] = std::sqrt(value[i]);
  return value;
#endif
}

inline Floats sqrt(Floats value) {
#if defined(KINOSTITCH_LANES_AVX512)
  return _mm512_maskz_sqrt_ps(0xffff, value);
#elif defined(KINOSTITCH_LANES_AVX2)
  return _mm256_sqrt_ps(value);
#else
  for (int i = 0; i < kFloats; ++i) value[i] = std::sqrt(value[i]);
  return value;
#endif
}

/// A bit for each lane in which a < b.
template <class V>
unsigned below(V a, V b) {
  [[maybe_unused]] constexpr bool kWide = sizeof(a[0]) == sizeof(double);
#if defined(KINOSTITCH_LANES_AVX512)
  if constexpr (kWide) return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
  if constexpr (!kWide) return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#elif defined(KINOSTITCH_LANES_AVX2)
  if constexpr (kWide) return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
  if constexpr (!kWide) return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ));
#elif defined(__x86_64__) && !defined(KINOSTITCH_LANES_SCALAR)
  if constexpr (kWide) return _mm_movemask_pd(_mm_cmplt_pd(a, b));
  if constexpr (!kWide) return _mm_movemask_ps(_mm_cmplt_ps(a, b));
#else
  unsigned bits = 0;
  for (unsigned i = 0; i < sizeof(a) / sizeof(a[0]); ++i) bits |= static_cast<unsigned>(a[i] < b[i]) << i;
  return bits;
#endif
}

/// Whether any bit is set.
inline bool any(Mask mask) {
#if defined(KINOSTITCH_LANES_AVX512)
  return _mm512_test_epi64_mask(reinterpret_cast<__m512i>(mask), reinterpret_cast<__m512i>(mask)) != 0;
#elif defined(KINOSTITCH_LANES_AVX2)
  return _mm256_testz_si256(reinterpret_cast<__m256i>(mask), reinterpret_cast<__m256i>(mask)) == 0;
#else
  return (mask[0] | mask[kDoubles - 1]) != 0;
#endif
}
/// NaN counts.
inline bool any_but_zero(Doubles value) { return any(reinterpret_cast<Mask>(abs(value))); }

inline double sum_of(Doubles value) {
  double sum = 0;
  for (int i = 0; i < kDoubles; ++i) sum += value[i];
  return sum;
}

/// The smallest lane.
template <class V>
auto least(V value) {
  constexpr int kCount = sizeof(value) / sizeof(value[0]);
  if constexpr (kCount <= 2) {
    return value[0] < value[kCount - 1] ? value[0] : value[kCount - 1];
  } else {
    using Number = std::remove_reference_t<decltype(value[0])>;
    typedef Number Half __attribute__((vector_size(sizeof(V) / 2)));  // NOLINT(modernize-use-using): GCC
    Half halves[2];                                                   // NOLINT(modernize-avoid-c-arrays)
    std::memcpy(&halves, &value, sizeof(V));
    return least(min(halves[0], halves[1]));
  }
}

inline Doubles nearest_integer(Doubles value) { return (value + kRounder) - kRounder; }

/// sin(angle + quarter_turns · pi / 2) for 0 or 1 quarter turns, to about 1e-15.
template <int kQuarterTurns>
Doubles shifted_sin(Doubles angle) {
  const Doubles rounded = angle * kInversePi + 0.5 * kQuarterTurns + kRounder;
  const Doubles half_turns = (rounded - kRounder) - 0.5 * kQuarterTurns;
  const Doubles x = (angle - half_turns * kPiInParts[0]) - half_turns * kPiInParts[1];
  const Doubles x2 = x * x;
  const auto series = [x4 = x2 * x2](const auto& terms) {
    Doubles sum = splat(terms[0]);
    for (std::size_t i = 1; i < terms.size(); ++i) sum = sum * x4 + terms[i];
    return sum;
  };
  const Doubles sine = x + x * x2 * (series(kSineOddTerms) + x2 * series(kSineEvenTerms));
  return from_bits(bits_of(sine) ^ (bits_of(rounded) << 63));
}

inline Doubles sin(Doubles angle) { return shifted_sin<0>(angle); }
inline Doubles cos(Doubles angle) { return shifted_sin<1>(angle); }

}  // namespace
}  // namespace kinostitch::simd
