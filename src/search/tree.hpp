#pragma once

#include <array>
#include <vector>

#include "search/neighbours.hpp"
#include "search/state_index.hpp"

namespace kinostitch {

/// A state as the search holds it.
struct NodeState {
  Frame frame;
  Features features;
  /// In full. Only a root and the end of a wait have it, unless the search is in the robot's own distance.
  StateArray x;
};

/// A node of a tree, or -1, and how far away it is.
struct Neighbour {
  int node = -1;
  double distance = kInfinity;
};

/// States reached by primitives, from one or several roots.
class Tree {
 public:
  /// How a node is reached. The sums are from the root.
  struct Link {
    /// -1 for a root.
    int parent = -1;
    /// -1 for a wait.
    int primitive = 0;
    /// Seconds.
    double time = 0;
    /// What the search would rather have less of; see `SearchSpace::link`.
    double cost = 0;
    /// The last gear on the way from the root; see `Gears`.
    float gear = 0;
  };

  Tree(const Model& model, const Metric& metric, Direction direction)
      : direction_(direction), by_features_(metric.size()), by_state_(model) {
    // Touches the pages now, and not in a query.
    constexpr int kUsualNodes = 512;
    links_.resize(kUsualNodes);
    states_.resize(kUsualNodes);
    by_features_.reserve(kUsualNodes);
    clear(false);
  }

  /// From now on, `nearest` is in the robot's own distance, or else in the `Metric`.
  void clear(bool robot_distance) {
    robot_distance_ = robot_distance;
    links_.clear();
    states_.clear();
    by_features_.clear();
    by_state_.clear();
  }
  int add(const Link& link, const NodeState& state) {
    if (robot_distance_) {
      by_state_.add(state.x);
    } else {
      by_features_.add(size(), state.features);
    }
    links_.push_back(link);
    states_.push_back(state);
    return size() - 1;
  }
  void rewire(int node, const Link& link) { links_[node] = link; }

  [[nodiscard]] Direction direction() const { return direction_; }
  [[nodiscard]] bool forward() const { return direction_ == Direction::kForward; }
  /// Its place in `Trees`.
  [[nodiscard]] int side() const { return static_cast<int>(direction_); }
  [[nodiscard]] int size() const { return count_of(links_); }
  [[nodiscard]] const Link& operator[](int node) const { return links_[node]; }
  [[nodiscard]] const NodeState& state(int node) const { return states_[node]; }
  /// The frame that the primitive which led to a node was put into.
  [[nodiscard]] const Frame& placement(int node) const {
    return states_[forward() ? links_[node].parent : node].frame;
  }
  /// None unless it is nearer than `limit`.
  [[nodiscard]] Neighbour nearest(const NodeState& state, double limit = kInfinity) const {
    if (robot_distance_) {
      const auto [node, distance] = by_state_.nearest(state.x, limit);
      return {node, distance};
    }
    const Nearest found = by_features_.nearest(state.features, static_cast<float>(limit));
    return {found.index, std::sqrt(found.squared_distance)};
  }

 private:
  Direction direction_;
  bool robot_distance_ = false;
  std::vector<Link> links_;
  std::vector<NodeState> states_;
  Neighbours by_features_;
  StateIndex by_state_;
};

/// From the start, and from the goal.
using Trees = std::array<Tree, 2>;

/// A primitive that leads on from a node, and where to.
struct Edge {
  Tree::Link link;
  NodeState end;
  /// Where the position drifts to after it.
  Point ahead;
  /// Whether it ends far enough from every node of its tree.
  bool novel;
};

}  // namespace kinostitch
