#include "tape/program.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "support/numbers.hpp"
#include "tape/machine_code.hpp"

namespace kinostitch::tape {
namespace {

using Form = Program::Form;
using Instruction = Program::Instruction;

/// Picks instructions whose operands are still the tape's nodes.
class Selector {
 public:
  explicit Selector(const Tape& tape) : tape_(tape), uses_(tape.nodes.size()), done_(tape.nodes.size()) {
    for (const Node& node : tape.nodes) {
      if (node.is_leaf()) continue;
      ++uses_[node.a];
      ++uses_[node.b];
    }
    for (const int output : tape.outputs) ++uses_[output];
  }

  std::vector<Instruction> select() {
    for (int i = 0; i < count_of(tape_.outputs); ++i) {
      compute(tape_.outputs[i]);
      instructions_.push_back({.form = Form::kStore, .place = i, .a = tape_.outputs[i]});
    }
    return instructions_;
  }

 private:
  /// Depth first, so that few values are alive at once. A stack of our own suits any depth of expression.
  void compute(int root) {
    for (std::vector<int> stack{root}; !stack.empty();) {
      const int node = stack.back();
      Instruction instruction = choose(node);
      const std::size_t depth = stack.size();
      for (const int operand : {instruction.c, instruction.b, instruction.a}) {
        if (operand >= 0 && !done_[operand]) stack.push_back(operand);
      }
      if (stack.size() > depth) continue;
      instruction.to = node;
      if (!done_[node]) instructions_.push_back(instruction);
      done_[node] = true;
      stack.pop_back();
    }
  }

  [[nodiscard]] Instruction choose(int index) const {
    const Node& node = tape_.nodes[index];
    switch (node.op) {
      case Op::kInput: return {.form = Form::kLoad, .place = node.a};
      case Op::kConstant: return {.form = Form::kFill, .constant = node.constant};
      case Op::kNegate: return {.form = Form::kScale, .a = node.a, .constant = -1};
      case Op::kMultiply: return product(node);
      case Op::kAdd:
        if (const auto value = constant(node.a))
          return {.form = Form::kShift, .a = node.b, .constant = *value};
        if (const auto value = constant(node.b))
          return {.form = Form::kShift, .a = node.a, .constant = *value};
        if (is_private_product(node.b)) return fused(node.b, node.a, Form::kMultiplyAdd);
        if (is_private_product(node.a)) return fused(node.a, node.b, Form::kMultiplyAdd);
        return {.form = Form::kAdd, .a = node.a, .b = node.b};
      case Op::kSubtract:
        if (const auto value = constant(node.b))
          return {.form = Form::kShift, .a = node.a, .constant = -*value};
        if (is_private_product(node.b)) return fused(node.b, node.a, Form::kSubtractProduct);
        if (is_private_product(node.a)) return fused(node.a, node.b, Form::kMultiplySubtract);
        return {.form = Form::kSubtract, .a = node.a, .b = node.b};
      case Op::kLookup: return {.form = Form::kLookup, .place = node.lookup, .a = node.a, .b = node.b};
      default: return {.form = Form::kOther, .op = node.op, .a = node.a, .b = node.b};
    }
  }

  [[nodiscard]] Instruction product(const Node& node) const {
    if (const auto value = constant(node.a)) return {.form = Form::kScale, .a = node.b, .constant = *value};
    if (const auto value = constant(node.b)) return {.form = Form::kScale, .a = node.a, .constant = *value};
    return {.form = Form::kMultiply, .a = node.a, .b = node.b};
  }

  [[nodiscard]] Instruction fused(int product_node, int term, Form form) const {
    const Node& node = tape_.nodes[product_node];
    const Instruction scaled = product(node);
    if (scaled.form != Form::kScale || form == Form::kMultiplySubtract) {
      return {.form = form, .a = node.a, .b = node.b, .c = term};
    }
    const double factor = form == Form::kMultiplyAdd ? scaled.constant : -scaled.constant;
    return {.form = Form::kScaleAdd, .a = scaled.a, .c = term, .constant = factor};
  }

  [[nodiscard]] bool is_private_product(int node) const {
    return tape_.nodes[node].op == Op::kMultiply && uses_[node] == 1;
  }

  [[nodiscard]] std::optional<double> constant(int node) const {
    if (tape_.nodes[node].op != Op::kConstant) return std::nullopt;
    return tape_.nodes[node].constant;
  }

  const Tape& tape_;
  std::vector<int> uses_;
  std::vector<bool> done_;
  std::vector<Instruction> instructions_;
};

}  // namespace

Program::Program(const Tape& tape, bool carries)
    : instructions(Selector(tape).select()),
      lookups(tape.lookups),
      carried_input(carries ? tape.inputs - count_of(tape.outputs) : -1),
      compiled_for(simd::active_isa()) {
  // Going backwards, a value takes a slot at its last use and gives it up where it is computed.
  std::vector<int> slot(tape.nodes.size(), -1);
  std::vector<int> vacant;
  for (int i = count_of(instructions) - 1; i >= 0; --i) {
    Instruction& instruction = instructions[i];
    if (instruction.to >= 0) vacant.push_back(slot[instruction.to]);
    for (int* operand : {&instruction.to, &instruction.a, &instruction.b, &instruction.c}) {
      if (*operand < 0) continue;
      if (slot[*operand] < 0) {
        if (vacant.empty()) vacant.push_back(slots++);
        slot[*operand] = vacant.back();
        vacant.pop_back();
      }
      *operand = slot[*operand];
    }
    if (carries && (instruction.form == Form::kLoad || instruction.form == Form::kStore)) {
      const int strand = instruction.form == Form::kLoad ? std::min(instruction.place, carried_input) : 0;
      instruction.offset = (std::exchange(instruction.place, strand) - strand) * simd::kGroup;
    }
  }
  // The first slot is what an operand of -1 points to.
  scratch_size = (1 + slots) * kSlotSize;
  code = instructions.empty() ? nullptr : MachineCode::compile(*this, compiled_for);
  if (code) compiled = code->entry();
}

}  // namespace kinostitch::tape
