#include "tape/x86.hpp"

#include <xbyak/xbyak.h>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "simd/sine.hpp"
#include "support/numbers.hpp"

namespace kinostitch::tape {
namespace {

using Form = Program::Form;
using Instruction = Program::Instruction;
using Xbyak::Address;
using Xbyak::Operand;
using Xbyak::Xmm;

constexpr int kNever = std::numeric_limits<int>::max();
/// The first vector registers hold no value from one instruction to the next.
constexpr int kTemporaries = 3;
/// Bounds on the bytes for an instruction, spills and a call included, and on the constants of the
/// operations.
constexpr std::size_t kMostBytesEach = 640;
constexpr std::size_t kOwnConstants = 32;

/// For each instruction, the next one to read its `to`, `a`, `b` and `c`.
std::vector<std::array<int, 4>> next_uses(const Program& program) {
  std::vector<std::array<int, 4>> uses(program.instructions.size());
  std::vector<int> next(program.slots, kNever);
  for (int i = count_of(uses) - 1; i >= 0; --i) {
    const Instruction& instruction = program.instructions[i];
    const std::array read{instruction.a, instruction.b, instruction.c};
    if (instruction.to >= 0) uses[i][0] = std::exchange(next[instruction.to], kNever);
    for (int j = 0; j < 3; ++j) uses[i][1 + j] = read[j] >= 0 ? next[read[j]] : kNever;
    for (const int slot : read) {
      if (slot >= 0) next[slot] = i;
    }
  }
  return uses;
}

/// Writes a loop that takes one vector of lanes through the whole program. When registers run out, the value
/// whose next use is furthest goes to its slot (Belady's rule).
///
/// rbx and rbp point to the inputs and outputs, r12 to the slots, and r13 to the constants. r14 counts the
/// vectors up to r15. See `locate` for the rest.
class Assembler : Xbyak::CodeGenerator {
 public:
  Assembler(const Program& program, simd::Isa isa, std::uint8_t* buffer, std::size_t size)
      : CodeGenerator(size, buffer),
        program_(program),
        wide_(isa == simd::Isa::kAvx512),
        lanes_(wide_ ? 8 : 4),
        values_(program.slots),
        holder_(wide_ ? 32 : 16, -1) {
    constants_.reserve(lanes_ * (kOwnConstants + std::ranges::count_if(program.instructions, [](auto& each) {
                                   return each.constant != 0;
                                 })));
  }

  Assembly assemble() {
    const std::array kept{rbx, rbp, r12, r13, r14, r15};
    for (const Xbyak::Reg64& each : kept) push(each);
    push(rdi);
    mov(rbx, rsi);
    mov(rbp, rdx);
    imul(r15d, ecx, simd::kGroup / lanes_);
    mov(r12, r8);
    mov(r13, reinterpret_cast<std::uintptr_t>(constants_.data()));
    xor_(r14d, r14d);
    Xbyak::Label next;
    L(next);
    locate();
    const std::vector<std::array<int, 4>> uses = next_uses(program_);
    for (int i = 0; i < count_of(uses); ++i) translate(i, uses[i]);
    inc(r14d);
    cmp(r14d, r15d);
    jl(next, T_NEAR);
    vzeroupper();
    pop(rdi);
    for (int i = count_of(kept) - 1; i >= 0; --i) pop(kept[i]);
    ret();
    return {{getCode(), getCurr()}, std::move(constants_)};
  }

 private:
  /// What a slot stands for: it is in a register, in memory, or both.
  struct Value {
    std::optional<Xmm> vector;
    std::optional<Address> memory;
    int next_use = kNever;
  };

  [[nodiscard]] Xmm vector(int index) const {
    return wide_ ? Xmm(index, Operand::ZMM, 512) : Xmm(index, Operand::YMM, 256);
  }
  /// The first two hold the arguments of a call.
  [[nodiscard]] Address in_scratch(int place) const { return ptr[r12 + place * lanes_ * sizeof(double)]; }

  Address constant(double value) {
    const auto [place, added] = known_.try_emplace(std::bit_cast<std::uint64_t>(value), constants_.size());
    if (added) constants_.insert(constants_.end(), lanes_, value);
    return ptr[r13 + place->second * sizeof(double)];
  }

  /// Sets r8 to the group, r9 to the vector's bytes into it, and r10 and r11 to the carried values.
  void locate() {
    mov(r8, r14);
    if (!wide_) {
      shr(r8, 1);
      mov(r9, r14);
      and_(r9, 1);
      shl(r9, 5);
    }
    if (program_.carried_input < 0) return;
    lea(r10, in_strand(rbx, program_.carried_input));
    lea(r11, in_strand(rbp, 0));
  }

  Address in_strand(const Xbyak::Reg64& strands, int place) {
    static_assert(sizeof(Input) == sizeof(Output));
    movsxd(rax, dword[strands + place * sizeof(Input) + offsetof(Input, stride)]);
    imul(rax, r8);
    mov(rcx, ptr[strands + place * sizeof(Input)]);
    if (!wide_) add(rcx, r9);
    return ptr[rcx + rax * sizeof(double)];
  }

  void release(int slot) {
    if (values_[slot].vector) holder_[values_[slot].vector->getIdx()] = -1;
    values_[slot].vector.reset();
  }

  void spill(int slot) {
    Value& value = values_[slot];
    if (!value.memory && value.vector) vmovupd(value.memory.emplace(in_scratch(2 + slot)), *value.vector);
    release(slot);
  }

  /// The operands of the instruction in hand are safe, since their next use is the nearest.
  Xmm vacant() {
    const auto next_use = [&](int slot) { return slot < 0 ? kNever : values_[slot].next_use; };
    const auto held = std::ranges::max_element(holder_.begin() + kTemporaries, holder_.end(), {}, next_use);
    if (*held >= 0) spill(*held);
    return vector(static_cast<int>(held - holder_.begin()));
  }

  [[nodiscard]] const Operand& anywhere(int slot) const {
    const Value& value = values_[slot];
    if (value.vector) return *value.vector;
    return value.memory.value();  // NOLINT(bugprone-unchecked-optional-access): it is in one of them
  }

  Xmm in_register(int slot) {
    if (const std::optional<Xmm>& held = values_[slot].vector) return *held;
    const Xmm loaded = vacant();
    vmovupd(loaded, anywhere(slot));
    holder_[loaded.getIdx()] = slot;
    return values_[slot].vector.emplace(loaded);
  }

  void translate(int index, const std::array<int, 4>& next_use) {
    const Instruction& instruction = program_.instructions[index];
    Value result = compute(index);
    const std::array read{instruction.a, instruction.b, instruction.c};
    for (int j = 0; j < 3; ++j) {
      if (read[j] >= 0 && (values_[read[j]].next_use = next_use[1 + j]) == kNever) release(read[j]);
    }
    if (instruction.to < 0) return;
    result.next_use = next_use[0];
    if (result.vector) holder_[result.vector->getIdx()] = instruction.to;
    values_[instruction.to] = result;
  }

  Value compute(int index) {
    const Instruction& instruction = program_.instructions[index];
    const int offset = instruction.offset * static_cast<int>(sizeof(double));
    switch (instruction.form) {
      case Form::kFill: return {{}, constant(instruction.constant)};
      case Form::kLoad: {
        if (instruction.place == program_.carried_input) return {{}, ptr[r10 + offset]};
        const Xmm to = vacant();
        vmovupd(to, in_strand(rbx, instruction.place));
        return {to, {}};
      }
      case Form::kStore: {
        const Xmm a = in_register(instruction.a);
        vmovupd(program_.carried_input >= 0 ? ptr[r11 + offset] : in_strand(rbp, instruction.place), a);
        return {};
      }
      case Form::kLookup: return {call_out(index), {}};
      case Form::kOther: return {is_elementary(instruction.op) ? call_out(index) : other(instruction), {}};
      default: return {arithmetic(instruction), {}};
    }
  }

  Xmm arithmetic(Instruction instruction) {
    if (instruction.form != Form::kSubtract && instruction.b >= 0 && !values_[instruction.a].vector)
      std::swap(instruction.a, instruction.b);
    const Xmm a = in_register(instruction.a);
    const Xmm to = vacant();
    std::optional<Address> number;
    const Operand& b =
        instruction.b >= 0 ? anywhere(instruction.b) : number.emplace(constant(instruction.constant));
    if (instruction.c >= 0) vmovupd(to, anywhere(instruction.c));
    switch (instruction.form) {
      case Form::kAdd:
      case Form::kShift: vaddpd(to, a, b); break;
      case Form::kSubtract: vsubpd(to, a, b); break;
      case Form::kMultiply:
      case Form::kScale: vmulpd(to, a, b); break;
      case Form::kMultiplySubtract: vfmsub231pd(to, a, b); break;
      case Form::kSubtractProduct: vfnmadd231pd(to, a, b); break;
      default: vfmadd231pd(to, a, b);
    }
    return to;
  }

  Xmm other(const Instruction& instruction) {
    const Xmm a = in_register(instruction.a);
    const Xmm to = vacant();
    const Operand& b = anywhere(instruction.b);
    switch (instruction.op) {
      case Op::kDivide: vdivpd(to, a, b); break;
      case Op::kMin:
      case Op::kMax:
        instruction.op == Op::kMin ? vminpd(to, a, b) : vmaxpd(to, a, b);
        // Adding 0 · a carries a NaN through the comparison.
        vfmadd231pd(to, a, constant(0));
        break;
      case Op::kAbs: vandpd(to, a, constant(std::bit_cast<double>(~std::uint64_t{0} >> 1))); break;
      case Op::kSign: by_sign(to, a, kBelow, constant(-1), kNotBelow, constant(1)); break;
      case Op::kWhen: by_sign(to, a, kAbove, b, kNotAbove, constant(0)); break;
      case Op::kUnless: by_sign(to, a, kNotAbove, b, kAbove, constant(0)); break;
      case Op::kSqrt: vsqrtpd(to, a); break;
      case Op::kWrap:
        multiply_add(vector(0), a, 0.5 / kPi, simd::kRounder);
        vsubpd(vector(0), vector(0), constant(simd::kRounder));
        vmovupd(to, a);
        vfnmadd231pd(to, vector(0), constant(2 * kPi));
        break;
      default: sine(to, a, instruction.op == Op::kCos ? 0.5 : 0);
    }
    return to;
  }

  /// Comparisons that NaN fails.
  static constexpr std::uint8_t kBelow = 0x11;
  static constexpr std::uint8_t kNotAbove = 0x12;
  static constexpr std::uint8_t kNotBelow = 0x1d;
  static constexpr std::uint8_t kAbove = 0x1e;

  /// One of two values, by how `a` compares with 0. NaN stays.
  void by_sign(const Xmm& to, const Xmm& a, std::uint8_t first_test, const Operand& first,
               std::uint8_t second_test, const Operand& second) {
    const auto blend = [&](const Xmm& otherwise, std::uint8_t test, const Operand& value) {
      if (wide_) {
        vcmppd(k1, a, constant(0), test);
        vblendmpd(to | k1, otherwise, value);
      } else {
        vcmppd(vector(0), a, constant(0), test);
        vblendvpd(to, otherwise, value, vector(0));
      }
    };
    blend(a, first_test, first);
    blend(to, second_test, second);
  }

  void multiply_add(const Xmm& to, const Xmm& a, double factor, double term) {
    vmovupd(to, constant(term));
    vfmadd231pd(to, a, constant(factor));
  }

  /// As `simd::shifted_sin` does it. The shift is in half turns.
  void sine(const Xmm& to, const Xmm& angle, double shift) {
    const Xmm x = vector(0);
    const Xmm even = vector(1);
    const Xmm x4 = vector(2);
    const auto series = [&](const Xmm& sum, const auto& terms) {
      multiply_add(sum, x4, terms[0], terms[1]);
      for (std::size_t i = 2; i < terms.size(); ++i) vfmadd213pd(sum, x4, constant(terms[i]));
    };
    multiply_add(even, angle, simd::kInversePi, shift == 0 ? simd::kRounder : shift);
    if (shift != 0) vaddpd(even, even, constant(simd::kRounder));
    vpsllq(x4, even, 63);
    vsubpd(even, even, constant(simd::kRounder));
    if (shift != 0) vsubpd(even, even, constant(shift));
    vmovupd(x, angle);
    for (const double part : simd::kPiInParts) vfnmadd231pd(x, even, constant(part));
    // The sine is odd, so its argument can take the sign of the half turn.
    vxorpd(x, x, x4);
    vmulpd(x4, x, x);
    vmulpd(x4, x4, x4);
    series(to, simd::kSineOddTerms);
    series(even, simd::kSineEvenTerms);
    vmulpd(x4, x, x);
    vfmadd231pd(to, x4, even);
    vmulpd(x4, x4, x);
    vfmadd213pd(to, x4, x);
  }

  /// Leaves an instruction to `run_one`, which may change every vector register.
  Xmm call_out(int index) {
    const Instruction& instruction = program_.instructions[index];
    vmovupd(in_scratch(0), in_register(instruction.a));
    vmovupd(in_scratch(1), in_register(instruction.b));
    for (const int slot : holder_) {
      if (slot >= 0) spill(slot);
    }
    mov(rdi, ptr[rsp]);
    mov(esi, index);
    mov(rdx, r12);
    mov(rax,
        reinterpret_cast<std::uintptr_t>(wide_ ? run_one<simd::Isa::kAvx512> : run_one<simd::Isa::kAvx2>));
    call(rax);
    locate();
    const Xmm to = vacant();
    vmovupd(to, in_scratch(0));
    return to;
  }

  const Program& program_;
  const bool wide_;
  const int lanes_;
  std::vector<Value> values_;
  /// For each vector register, the slot whose value it has, or -1.
  std::vector<int> holder_;
  simd::Buffer<double> constants_;
  std::map<std::uint64_t, std::size_t> known_;
};

}  // namespace

Assembly assemble_x86(const Program& program, simd::Isa isa) {
  const std::size_t size = kMostBytesEach * (program.instructions.size() + 1);
  // Next to none of it is ever touched.
  const auto buffer = std::make_unique_for_overwrite<std::uint8_t[]>(size);  // NOLINT(*-c-arrays)
  return Assembler(program, isa, buffer.get(), size).assemble();
}

}  // namespace kinostitch::tape
