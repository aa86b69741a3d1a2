#pragma once

#include <cstdint>

namespace kinostitch::simd {

/// `kScalar` has one lane, and is built only for the benchmarks.
enum class Isa : std::uint8_t { kPortable, kAvx2, kAvx512, kScalar };

/// The widest set that this processor has.
Isa best_isa();
/// `best_isa`, or the narrower one that KINOSTITCH_ISA names: portable, avx2 or avx512.
Isa requested_isa();

inline Isa active_isa() {
  static const Isa isa = requested_isa();
  return isa;
}

template <class Function>
Function* pick(Function* portable, Function* avx2, Function* avx512) {
  const Isa isa = active_isa();
  if (isa == Isa::kAvx512) return avx512;
  return isa == Isa::kAvx2 ? avx2 : portable;
}

}  // namespace kinostitch::simd

/// A kernel is declared as `template <simd::Isa> R kernel(...)`, and a *_lanes.cpp file specialises it for
/// `simd::kIsa`. This gives the version for the running processor.
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name can't stand in parentheses.
#if defined(__x86_64__) && !defined(KINOSTITCH_NO_AVX)
#define KINOSTITCH_LANES(kernel)                                       \
  ::kinostitch::simd::pick(kernel<::kinostitch::simd::Isa::kPortable>, \
                           kernel<::kinostitch::simd::Isa::kAvx2>, kernel<::kinostitch::simd::Isa::kAvx512>)
#else
#define KINOSTITCH_LANES(kernel) kernel<::kinostitch::simd::Isa::kPortable>
#endif
// NOLINTEND(bugprone-macro-parentheses)
