#pragma once

#include <vector>

#include "search/scan.hpp"

namespace kinostitch {

/// A state as the search holds it.
struct Waypoint {
  Frame frame;
  Features features;
};

/// States reached by primitives, from one or several roots.
class Tree {
 public:
  struct Node {
    Frame frame;
    /// -1 for a root.
    int parent = -1;
    /// What led here; for a root, its place among the roots.
    int primitive = 0;
  };

  Tree(const Metric& metric, Direction direction) : metric_(metric), direction_(direction) {}

  void clear() {
    nodes_.clear();
    roots_.clear();
  }
  void reserve(int nodes);
  int add_root(const StateArray& state, const Waypoint& waypoint);
  int add(int parent, int primitive, const Waypoint& waypoint);
  /// Gives a node another way of reaching it.
  void rewire(int node, int parent, int primitive, const Waypoint& waypoint);

  [[nodiscard]] Direction direction() const { return direction_; }
  [[nodiscard]] int size() const { return count_of(nodes_); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] const StateArray& root_state(int root) const { return roots_[nodes_[root].primitive]; }
  [[nodiscard]] Waypoint waypoint(int node) const;
  /// The frame that the primitive which led to a node was put into.
  [[nodiscard]] const Frame& placement(int node) const {
    return nodes_[direction_ == Direction::kForward ? nodes_[node].parent : node].frame;
  }
  [[nodiscard]] Nearest nearest(const Features& features) const {
    return KINOSTITCH_LANES(kinostitch::nearest)(features_, size(), features.data(), metric_.size());
  }

 private:
  const Metric& metric_;
  Direction direction_;
  std::vector<Node> nodes_;
  std::vector<StateArray> roots_;
  simd::Table<float> features_;
};

}  // namespace kinostitch
