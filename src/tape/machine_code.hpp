#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "tape/program.hpp"

namespace kinostitch::tape {

/// A program's instructions as the processor's own, in memory that is never writable and executable at once.
class MachineCode {
 public:
  /// Null where there is none: on ARM or before AVX2, in a build without Xbyak, and in a process that may not
  /// make code. The interpreter then runs the program.
  static std::shared_ptr<const MachineCode> compile(const Program& program, simd::Isa isa);

  /// `code` reads `constants` where they lie.
  MachineCode(std::span<const std::uint8_t> code, simd::Buffer<double> constants);
  MachineCode(const MachineCode&) = delete;
  MachineCode& operator=(const MachineCode&) = delete;
  ~MachineCode();

  /// Null if the system refused.
  [[nodiscard]] Program::Entry* entry() const { return reinterpret_cast<Program::Entry*>(memory_); }

 private:
  std::size_t size_;
  void* memory_;
  simd::Buffer<double> constants_;
};

}  // namespace kinostitch::tape
