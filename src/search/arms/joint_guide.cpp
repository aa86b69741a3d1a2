#include "search/arms/joint_guide.hpp"

#include <algorithm>

namespace kinostitch {
namespace {

/// The lengths of the lines towards a target, in the joints' units. Lines that join the trees are the
/// longest.
constexpr double kLongestLine = 1;
constexpr double kShortestLine = 0.4;
/// Targets are drawn where a motion could pass that lasts this many times the least, and as much again with
/// each so many tests. The first way that is found is then likely to be a quick one.
constexpr double kFirstDetour = 1.2;
constexpr double kTestsPerDetour = 2000;

}  // namespace

Features JointGuide::features_of(const JointValues& position) const {
  Features features;  // NOLINT(*-member-init): the rest is not read
  for (int j = 0; j < space_.joints(); ++j) features[j] = static_cast<float>(position[j] / space_.unit(j));
  return features;
}

int JointGuide::add(JointTree& tree, const JointValues& position, int parent) {
  tree.index.add(count_of(tree.nodes), features_of(position));
  tree.nodes.push_back({position, parent});
  return count_of(tree.nodes) - 1;
}

int JointGuide::nearest(const JointTree& tree, const JointValues& position) const {
  return std::max(0, tree.index.nearest(features_of(position), std::numeric_limits<float>::infinity()).index);
}

int JointGuide::extend(JointTree& tree, int node, const JointValues& target, double length) {
  const JointValues from = tree.nodes[node].position;
  const double share = length / space_.distance(from, target);
  JointValues to = target;
  for (int j = 0; j < space_.joints() && share < 1; ++j) to[j] = from[j] + share * (target[j] - from[j]);
  return space_.free(from, to) ? add(tree, to, node) : -1;
}

int JointGuide::connect(JointTree& tree, const JointValues& target) {
  int node = nearest(tree, target);
  while (node >= 0 && tree.nodes[node].position != target) node = extend(tree, node, target, kLongestLine);
  return node;
}

bool JointGuide::draw(const JointValues& start, std::span<const JointValues> goals, std::int64_t tests,
                      double longest, Random& random, const Deadline& deadline) {
  for (JointTree& tree : trees_) {
    tree.nodes.clear();
    tree.index.clear();
  }
  add(trees_[0], start, -1);
  for (const JointValues& goal : goals) add(trees_[1], goal, -1);
  const std::int64_t first = space_.tests();
  const double least = straight_ramps(space_.limits(), start, goals[0]).duration();
  for (int turn = 0; space_.tests() < first + tests && (turn % 16 != 0 || !deadline.passed()); ++turn) {
    // The tree that is hemmed in grows slowly, and so gets most turns.
    const int side = trees_[1].nodes.size() < trees_[0].nodes.size() + goals.size() || turn % 8 == 0 ? 1 : 0;
    JointTree& tree = trees_[turn % 8 == 4 ? 0 : side];
    const double detour = kFirstDetour + static_cast<double>(space_.tests() - first) / kTestsPerDetour;
    const JointValues target =
        space_.draw_between(start, goals[random.below(count_of(goals))],
                            std::min(longest, detour * std::max(least, space_.manoeuvre())), random);
    const int node = extend(tree, nearest(tree, target), target, random.uniform(kShortestLine, kLongestLine));
    if (node < 0) continue;
    const bool forward = &tree == trees_.data();
    const int other = connect(trees_[forward ? 1 : 0], tree.nodes[node].position);
    if (other < 0) continue;
    trace(forward ? std::array{node, other} : std::array{other, node});
    straighten();
    return true;
  }
  return false;
}

void JointGuide::trace(const std::array<int, 2>& meeting) {
  corners_.clear();
  for (int node = meeting[0]; node >= 0; node = trees_[0].nodes[node].parent)
    corners_.push_back(trees_[0].nodes[node].position);
  std::ranges::reverse(corners_);
  for (goal_ = meeting[1]; trees_[1].nodes[goal_].parent >= 0;) {
    goal_ = trees_[1].nodes[goal_].parent;
    corners_.push_back(trees_[1].nodes[goal_].position);
  }
}

void JointGuide::straighten() {
  for (int from = 0; from + 2 < count_of(corners_); ++from) {
    int to = count_of(corners_) - 1;
    while (to > from + 1 && !space_.free(corners_[from], corners_[to])) --to;
    corners_.erase(corners_.begin() + from + 1, corners_.begin() + to);
  }
}

}  // namespace kinostitch
