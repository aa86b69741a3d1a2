#include "search/rrt.hpp"

#include <algorithm>
#include <cassert>

namespace kinostitch {

bool Rrt::search(bool bidirectional, Random& random, const Deadline& deadline, Path& path) {
  assert(trees_[0].size() == 0 && trees_[1].size() == 0);
  const Task& task = space_.task();
  const bool region = task.has_region();
  selector_.start();
  expander_.start();
  goal_test_.start();
  add_root(trees_[0], task.start);
  if (!region) add_root(trees_[1], task.goal);

  for (int turn = 0; turn < budget() && !goal_test_.has_path(); ++turn) {
    if (turn % 16 == 0 && deadline.passed()) return false;
    ++expansions_;
    if (region && sample_goal(turn, random)) continue;

    Tree& tree = trees_[bidirectional ? turn % 2 : 0];
    Selection selection = selector_.next(tree, trees_[1 - tree.side()], random);
    // Where only dear primitives are free, the few that are tried must sometimes be those.
    if (space_.round().ride != nullptr) selection.thrift = 2 * random.uniform();
    const Edge* edge = expander_.expand(tree, selection);
    if (edge == nullptr || !add(tree, *edge)) selector_.failed(tree, selection.node);
  }
  if (!goal_test_.has_path()) return false;
  path.trace_back(trees_, goal_test_.meeting());
  path.cost = goal_test_.cost();
  return true;
}

int Rrt::budget() const {
  const Round& round = space_.round();
  const double earned = round.expansions_per_node * (trees_[0].size() + trees_[1].size());
  return static_cast<int>(std::min<double>(round.expansions + earned, kMostExpansions));
}

bool Rrt::add(Tree& tree, const Edge& edge) {
  const Tree& other = trees_[1 - tree.side()];
  const Neighbour across = other.nearest(edge.end, edge.novel ? kInfinity : space_.round().closing_delta);
  if (!edge.novel && !goal_test_.closes(across)) return false;
  const int node = tree.add(edge.link, edge.end);
  selector_.added(tree, node, edge.ahead, across);
  goal_test_.offer(tree, node, other, across);
  return true;
}

void Rrt::add_root(Tree& tree, const StateArray& x) {
  const NodeState root = space_.node_state(x);
  add(tree, {.link = {}, .end = root, .ahead = root.frame.position, .novel = true});
}

bool Rrt::sample_goal(int turn, Random& random) {
  if (turn >= 8 && turn % 16 != 0 && trees_[1].size() > 0) return false;
  const StateArray x = selector_.goal_state(trees_[0], turn % 32 == 16, random);
  space_.checker().join(x, x);
  if (space_.checker().free()) add_root(trees_[1], x);
  return true;
}

}  // namespace kinostitch
