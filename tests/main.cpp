#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "simd/isa.hpp"

namespace {

/// The library would fall back to a narrower set, and the run would pass without having tested this one.
bool lacks_the_forced_isa() {
  using kinostitch::simd::Isa;
  const char* variable = std::getenv("KINOSTITCH_ISA");
  const std::string_view name = variable == nullptr ? "" : variable;
  const Isa forced = name == "avx512" ? Isa::kAvx512 : name == "avx2" ? Isa::kAvx2 : Isa::kPortable;
  return forced > kinostitch::simd::best_isa();
}

}  // namespace

int main(int argc, char** argv) {
  if (lacks_the_forced_isa()) {
    constexpr int kSkipped = 77;
    std::puts("This processor lacks the instruction set that KINOSTITCH_ISA names.");
    return kSkipped;
  }
  // RapidCheck draws the same cases on every run, unless the caller sets another seed.
  setenv("RC_PARAMS", "seed=1", 0);  // NOLINT(concurrency-mt-unsafe)
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
