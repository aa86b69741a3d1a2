#include "simd/isa.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "kinostitch/error.hpp"

namespace kinostitch::simd {

Isa best_isa() {
#if defined(__x86_64__) && !defined(KINOSTITCH_NO_AVX)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return Isa::kPortable;
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  return wide ? Isa::kAvx512 : Isa::kAvx2;
#else
  return Isa::kPortable;
#endif
}

Isa requested_isa() {
  const char* variable = std::getenv("KINOSTITCH_ISA");
  const std::string name = variable == nullptr ? "" : variable;
  if (name == "portable") return Isa::kPortable;
  if (name == "avx2") return std::min(Isa::kAvx2, best_isa());
  if (name == "avx512" || name.empty()) return best_isa();
  throw InputError("KINOSTITCH_ISA is '" + name + "': expected portable, avx2 or avx512");
}

}  // namespace kinostitch::simd
