#include "verify/block_tape.hpp"

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

using tape::Op;

/// For each node, the last one that reads it; past the end for leaves and outputs, which are kept.
std::vector<int> last_uses(const tape::Tape& tape) {
  const int count = count_of(tape.nodes);
  std::vector<int> last(count, count);
  for (int i = 0; i < count; ++i) {
    const tape::Node& node = tape.nodes[i];
    if (node.is_leaf()) continue;
    for (const int argument : {node.a, node.b}) {
      if (!tape.nodes[argument].is_leaf()) last[argument] = i;
    }
  }
  for (const int output : tape.outputs) last[output] = count;
  return last;
}

}  // namespace

bool surely_within(const BlockTape::Column& column, double min, double max) {
  return KINOSTITCH_LANES(column_within)(column, min, max);
}

BlockTape::BlockTape(const tape::Tape& tape) : lookups_(tape.lookups), outputs_(tape.outputs) {
  // Columns are used again as soon as they are free, to stay within the first-level cache.
  const std::vector<int> last = last_uses(tape);
  std::vector<int> column(tape.nodes.size());
  std::vector<int> spare;
  int columns = tape.inputs;
  program_.reserve(tape.nodes.size());
  for (int i = 0; i < count_of(tape.nodes); ++i) {
    const tape::Node& node = tape.nodes[i];
    if (node.is_leaf()) {
      column[i] = node.op == Op::kInput ? node.a : columns++;
      continue;
    }
    if (spare.empty()) spare.push_back(columns++);
    column[i] = spare.back();
    spare.pop_back();
    program_.push_back({node.op, column[i], column[node.a], column[node.b], node.lookup});
    if (last[node.a] == i) spare.push_back(column[node.a]);
    if (last[node.b] == i && node.b != node.a) spare.push_back(column[node.b]);
  }

  columns_.resize(columns);
  for (int i = 0; i < count_of(tape.nodes); ++i) {
    if (tape.nodes[i].op == Op::kConstant) columns_[column[i]].fill(tape.nodes[i].constant);
  }
  for (int& output : outputs_) output = column[output];
}

void BlockTape::run() {
  const auto apply = KINOSTITCH_LANES(apply_to_block);
  for (const auto& [op, result, a, b, lookup] : program_) {
    if (op == Op::kLookup) {
      lookups_[lookup].at(columns_[a].data(), columns_[b].data(), kRows, columns_[result].data());
    } else if (!apply(op, columns_[result], columns_[a], columns_[b])) {
      for (int i = 0; i < kRows; ++i) columns_[result][i] = tape::apply(op, columns_[a][i], columns_[b][i]);
    }
  }
}

}  // namespace kinostitch
