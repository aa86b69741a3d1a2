#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "simd/buffer.hpp"
#include "simd/isa.hpp"
#include "tape/tape.hpp"

namespace kinostitch::tape {

class MachineCode;

/// Where one input or output lies: its groups start `stride` doubles apart.
template <class T>
struct Strand {
  T* first = nullptr;
  int stride = simd::kGroup;
};
using Input = Strand<const double>;
using Output = Strand<double>;

/// A tape rewritten to run across lanes: products fused into sums, and values in few, reused slots.
struct Program {
  /// An instruction works on up to this many groups, which spreads the cost of decoding it.
  static constexpr int kGroupsAtOnce = 4;
  static constexpr int kSlotSize = kGroupsAtOnce * simd::kGroup;

  enum class Form : std::uint8_t {
    kLoad,              ///< input `place`
    kStore,             ///< a, to output `place`
    kFill,              ///< constant
    kAdd,               ///< a + b
    kSubtract,          ///< a - b
    kMultiply,          ///< a · b
    kShift,             ///< a + constant
    kScale,             ///< a · constant
    kScaleAdd,          ///< a · constant + c
    kMultiplyAdd,       ///< a · b + c
    kMultiplySubtract,  ///< a · b - c
    kSubtractProduct,   ///< c - a · b
    kLookup,            ///< lookup `place` at a and b
    kOther,             ///< op(a, b)
  };
  struct Instruction {
    Form form = Form::kOther;
    Op op = Op::kAdd;
    int place = 0;
    /// Doubles into the strand of the carried values.
    int offset = 0;
    /// Slots; -1 for none.
    int to = -1;
    int a = -1;
    int b = -1;
    int c = -1;
    double constant = 0;
  };

  /// Takes at least one group.
  using Entry = void(const Program& program, const Input* inputs, const Output* outputs, int groups,
                     double* scratch);

  Program() = default;
  /// A tape that `carries` has its outputs as its last inputs. Those then share one strand, as the outputs
  /// do, in which a group of each follows that of the one before.
  explicit Program(const Tape& tape, bool carries = false);

  std::vector<Instruction> instructions;
  std::vector<Lookup> lookups;
  /// How many doubles of scratch space a run needs.
  int scratch_size = 0;
  int slots = 0;
  /// The place of the carried values among the inputs; -1 if there are none.
  int carried_input = -1;

  /// The same instructions for one instruction set, if they could be compiled, and what keeps them alive.
  simd::Isa compiled_for = simd::Isa::kPortable;
  Entry* compiled = nullptr;
  std::shared_ptr<const MachineCode> code;
};

template <simd::Isa>
void run(const Program& program, const Input* inputs, const Output* outputs, int groups, double* scratch);

/// For compiled code: runs a lookup or an elementary function on the two vectors at `values`, into the first.
template <simd::Isa>
void run_one(const Program& program, int instruction, double* values);

/// Those that take a long series, and the standard library for unusual arguments.
constexpr bool is_elementary(Op op) {
  return op == Op::kAtan2 || op == Op::kPow || (op >= Op::kAsin && op <= Op::kLog);
}

}  // namespace kinostitch::tape
