#pragma once

#include <array>
#include <vector>

#include "simd/buffer.hpp"
#include "simd/isa.hpp"
#include "tape/tape.hpp"

namespace kinostitch {

/// Runs a tape in double on a block of rows at once, one operation after another, in plain loops.
class BlockTape {
 public:
  static constexpr int kRows = 32;
  using Column = std::array<double, kRows>;

  explicit BlockTape(const tape::Tape& tape);

  /// Keeps its values through `run`.
  [[nodiscard]] Column& input(int index) { return columns_[index]; }
  void run();
  [[nodiscard]] const Column& output(int index) const { return columns_[outputs_[index]]; }

 private:
  /// The numbers are columns, and `result` differs from the others.
  struct Instruction {
    tape::Op op;
    int result;
    int a;
    int b;
    int lookup;
  };

  std::vector<Instruction> program_;
  std::vector<tape::Lookup> lookups_;
  std::vector<int> outputs_;
  simd::Buffer<Column> columns_;
};

/// False, with nothing done, for an operation or for values that are left to `tape::apply`.
template <simd::Isa>
bool apply_to_block(tape::Op op, BlockTape::Column& to, const BlockTape::Column& first,
                    const BlockTape::Column& second);

template <simd::Isa>
bool column_within(const BlockTape::Column& column, double min, double max);

/// True only if every value is finite and from `min` to `max`.
[[nodiscard]] bool surely_within(const BlockTape::Column& column, double min, double max);

}  // namespace kinostitch
