#include "search/expander.hpp"

#include <algorithm>

namespace kinostitch {
namespace {

/// The frame that an edge's primitive is put into.
const Frame& placement_of(const Tree& tree, const Edge& edge) {
  return tree.forward() ? tree.state(edge.link.parent).frame : edge.end.frame;
}

}  // namespace

void Expander::start() {
  for (Memory& memory : memories_) {
    memory.dead_ends.clear();
    memory.node = -1;
  }
}

const Edge* Expander::expand(const Tree& tree, const Selection& selection) {
  const Round& round = space_.round();
  const ExpansionTuning& tuning = space_.tuning().expansion;
  const NodeState& from = tree.state(selection.node);
  const bool exhaustive = tuning.tries == 0 && !tuning.skip_known;
  if (exhaustive && repeats(tree, selection)) return nullptr;

  candidates_.gather(from, tree.direction(), round.delta, selection.aim, tree[selection.node].gear,
                     selection.thrift * round.cost_weight);
  for (int tried = 0; tuning.tries == 0 || tried < tuning.tries; ++tried) {
    const int primitive = candidates_.take();
    if (primitive < 0) break;
    Edge& edge = edge_;
    edge.link = space_.link(tree, selection.node, primitive);
    space_.write_end(primitive, from.frame, tree.direction(), edge.end);
    if (edge.link.time > round.longest || edge.link.cost > round.costliest || !free(tree, edge)) continue;
    edge.novel = tree.nearest(edge.end, tuning.spacing * round.delta).node < 0;
    if ((tuning.skip_known && !edge.novel) || !jump_free(tree, edge)) continue;
    edge.ahead = candidates_.ahead(primitive);
    return &edge;
  }
  if (exhaustive) memories_[tree.side()].dead_ends[selection.node] = true;
  return nullptr;
}

bool Expander::repeats(const Tree& tree, const Selection& selection) {
  Memory& memory = memories_[tree.side()];
  memory.dead_ends.resize(tree.size());
  if (memory.dead_ends[selection.node]) return true;
  const auto* target = std::get_if<NodeState>(&selection.aim);
  // Only in the robot's own distance do the targets hold their whole states.
  if (target == nullptr || !space_.tuning().robot_distance) return false;
  if (selection.node == memory.node && target->x == memory.target) return true;
  memory.node = selection.node;
  memory.target = target->x;
  return false;
}

bool Expander::free(const Tree& tree, Edge& edge) {
  const bool recovering = space_.recovering(tree, edge.link.parent);
  if (!space_.free(edge.link.primitive, placement_of(tree, edge), recovering)) return false;
  if (!space_.tuning().every_step) return true;

  const Rows& states = space_.roll_out(edge.link.primitive, placement_of(tree, edge)).states;
  // The candidates were measured in their own frames, and some distances change as the robot turns.
  if (space_.tuning().robot_distance &&
      space_.dynamics().model.distance(tree.state(edge.link.parent).x,
                                       tree.forward() ? states[0] : states.back()) > candidates_.bound()) {
    return false;
  }
  if (!space_.free(states, recovering)) return false;
  if (tree.forward()) {
    StateArray last{};
    std::ranges::copy(states.back(), last.begin());
    edge.end = space_.node_state(last);
  }
  return true;
}

/// Without a position, it is the jumps that move the bodies, and they may move them through an obstacle.
bool Expander::jump_free(const Tree& tree, const Edge& edge) {
  const Model& model = space_.dynamics().model;
  if (model.positions == model.dimensions || !space_.tuning().test_jumps) return true;
  const StateArray from = space_.state_of(tree, edge.link.parent);
  space_.checker().place(space_.primitives(), edge.link.primitive, placement_of(tree, edge));
  return space_.jump_free(from, space_.checker().state_at(tree.forward() ? 0 : 1));
}

}  // namespace kinostitch
