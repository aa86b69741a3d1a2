#include "simd/elementary.hpp"
#include "simd/lanes.hpp"
#include "support/numbers.hpp"
#include "tape/program.hpp"

namespace kinostitch::tape {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using Form = Program::Form;

template <int kGroups, class Function>
void fill(double* to, Function value) {
#pragma GCC unroll 8
  for (int i = 0; i < kGroups * kGroup; i += kDoubles) simd::store(to + i, value(i));
}

/// False if some lane is so unusual that it must be left to the standard library.
bool elementary(Op op, Doubles a, Doubles b, Doubles& value) {
  constexpr double kLargestExponent = 700;
  const auto is_normal = [](Doubles x) { return simd::all_between(x, 1e-300, 1e300); };
  switch (op) {
    case Op::kExp: value = simd::exp(a); return simd::all_between(a, -kLargestExponent, kLargestExponent);
    case Op::kTanh: value = simd::tanh(a); return simd::all_between(a, -kInfinity, kInfinity);
    case Op::kLog: value = simd::log(a); return is_normal(a);
    case Op::kPow: return is_normal(a) && elementary(Op::kExp, b * simd::log(a), b, value);
    case Op::kAtan2: value = simd::atan2(a, b); return is_normal(simd::abs(a) + simd::abs(b));
    case Op::kAsin: return elementary(Op::kAtan2, a, simd::sqrt((1 - a) * (1 + a)), value);
    case Op::kAcos: return elementary(Op::kAtan2, simd::sqrt((1 - a) * (1 + a)), a, value);
    default: return false;
  }
}

[[gnu::noinline]] void run_elementary(Op op, int count, double* to, const double* a, const double* b) {
  for (int i = 0; i < count; i += kDoubles) {
    Doubles value{};
    if (!elementary(op, load(a + i), load(b + i), value)) {
      for (int lane = 0; lane < kDoubles; ++lane) value[lane] = apply(op, a[i + lane], b[i + lane]);
    }
    simd::store(to + i, value);
  }
}

template <int kGroups>
void other(Op op, double* to, const double* a, const double* b) {
  const auto unary = [&](auto function) { fill<kGroups>(to, [&](int i) { return function(load(a + i)); }); };
  const auto binary = [&](auto function) {
    fill<kGroups>(to, [&](int i) { return function(load(a + i), load(b + i)); });
  };
  // Adding 0 · a carries a NaN through a comparison.
  const auto ordered = [&](auto function) {
    fill<kGroups>(to, [&](int i) { return function(load(a + i), load(b + i)) + 0 * load(a + i); });
  };
  switch (op) {
    case Op::kDivide: return fill<kGroups>(to, [&](int i) { return load(a + i) / load(b + i); });
    case Op::kMin: return ordered([](Doubles x, Doubles y) { return simd::min(x, y); });
    case Op::kMax: return ordered([](Doubles x, Doubles y) { return simd::max(x, y); });
    case Op::kAbs: return unary([](Doubles x) { return simd::abs(x); });
    case Op::kSign:
      return unary([](Doubles x) { return x < 0 ? simd::splat(-1.0) : x >= 0 ? simd::splat(1.0) : x; });
    case Op::kWhen: return binary([](Doubles x, Doubles y) { return x > 0 ? y : x <= 0 ? Doubles{} : x; });
    case Op::kUnless: return binary([](Doubles x, Doubles y) { return x <= 0 ? y : x > 0 ? Doubles{} : x; });
    case Op::kSqrt: return unary([](Doubles x) { return simd::sqrt(x); });
    case Op::kSin: return unary([](Doubles x) { return simd::sin(x); });
    case Op::kCos: return unary([](Doubles x) { return simd::cos(x); });
    case Op::kWrap:
      return unary([](Doubles x) { return x - 2 * kPi * simd::nearest_integer(x * (0.5 / kPi)); });
    default: run_elementary(op, kGroups * kGroup, to, a, b);
  }
}

template <int kGroups>
void run_groups(const Program& program, const Input* inputs, const Output* outputs, int first,
                double* scratch) {
  for (const Program::Instruction& instruction : program.instructions) {
    const auto slot = [&](int number) { return scratch + (1 + number) * Program::kSlotSize; };
    double* to = slot(instruction.to);
    const double* a = slot(instruction.a);
    const double* b = slot(instruction.b);
    const double* c = slot(instruction.c);
    const double constant = instruction.constant;
    const auto set = [&](auto value) { fill<kGroups>(to, value); };
    switch (instruction.form) {
      case Form::kLoad: {
        const Input in = inputs[instruction.place];
        const double* from = in.first + instruction.offset;
        set([&](int i) { return load(from + (first + i / kGroup) * in.stride + i % kGroup); });
        break;
      }
      case Form::kStore: {
        const Output out = outputs[instruction.place];
        for (int group = 0; group < kGroups; ++group) {
          fill<1>(out.first + instruction.offset + (first + group) * out.stride,
                  [&](int i) { return load(a + group * kGroup + i); });
        }
        break;
      }
      case Form::kFill: set([&](int) { return simd::splat(constant); }); break;
      case Form::kAdd: set([&](int i) { return load(a + i) + load(b + i); }); break;
      case Form::kSubtract: set([&](int i) { return load(a + i) - load(b + i); }); break;
      case Form::kMultiply: set([&](int i) { return load(a + i) * load(b + i); }); break;
      case Form::kShift: set([&](int i) { return load(a + i) + constant; }); break;
      case Form::kScale: set([&](int i) { return load(a + i) * constant; }); break;
      case Form::kScaleAdd: set([&](int i) { return load(a + i) * constant + load(c + i); }); break;
      case Form::kMultiplyAdd: set([&](int i) { return load(a + i) * load(b + i) + load(c + i); }); break;
      case Form::kMultiplySubtract:
        set([&](int i) { return load(a + i) * load(b + i) - load(c + i); });
        break;
      case Form::kSubtractProduct: set([&](int i) { return load(c + i) - load(a + i) * load(b + i); }); break;
      case Form::kLookup: program.lookups[instruction.place].at(a, b, kGroups * kGroup, to); break;
      case Form::kOther: other<kGroups>(instruction.op, to, a, b); break;
    }
  }
}

}  // namespace

template <>
void run<simd::kIsa>(const Program& program, const Input* inputs, const Output* outputs, int groups,
                     double* scratch) {
  if (program.compiled != nullptr && program.compiled_for == simd::kIsa && groups > 0)
    return program.compiled(program, inputs, outputs, groups, scratch);
  static_assert(Program::kGroupsAtOnce == 4);
  int first = 0;
  for (; first + 4 <= groups; first += 4) run_groups<4>(program, inputs, outputs, first, scratch);
  if (groups - first == 3) run_groups<3>(program, inputs, outputs, first, scratch);
  if (groups - first == 2) run_groups<2>(program, inputs, outputs, first, scratch);
  if (groups - first == 1) run_groups<1>(program, inputs, outputs, first, scratch);
}

template <>
void run_one<simd::kIsa>(const Program& program, int instruction, double* values) {
  const Program::Instruction& one = program.instructions[instruction];
  if (one.form == Form::kLookup)
    return program.lookups[one.place].at(values, values + kDoubles, kDoubles, values);
  run_elementary(one.op, kDoubles, values, values, values + kDoubles);
}

}  // namespace kinostitch::tape
