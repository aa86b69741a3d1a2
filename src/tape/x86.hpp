#pragma once

#include <cstdint>
#include <vector>

#include "tape/program.hpp"

namespace kinostitch::tape {

/// Code that may lie anywhere. It holds the address of the constants, so those may be moved but not copied.
struct Assembly {
  std::vector<std::uint8_t> code;
  simd::Buffer<double> constants;
};

/// A `Program::Entry` for AVX2 or AVX-512, which computes what the interpreter does with values in registers.
Assembly assemble_x86(const Program& program, simd::Isa isa);

}  // namespace kinostitch::tape
