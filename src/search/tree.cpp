#include "search/tree.hpp"

namespace kinostitch {

using simd::kFloatGroup;

void Tree::reserve(int nodes) {
  nodes_.resize(nodes);  // touches the pages now, and not in a query
  clear();
  features_.reshape(nodes / kFloatGroup + 1, metric_.size() * kFloatGroup);
}

int Tree::add_root(const StateArray& state, const Waypoint& waypoint) {
  roots_.push_back(state);
  return add(-1, count_of(roots_) - 1, waypoint);
}

int Tree::add(int parent, int primitive, const Waypoint& waypoint) {
  const int node = size();
  features_.reshape(node / kFloatGroup + 1, metric_.size() * kFloatGroup);
  nodes_.emplace_back();
  rewire(node, parent, primitive, waypoint);
  return node;
}

void Tree::rewire(int node, int parent, int primitive, const Waypoint& waypoint) {
  nodes_[node] = {waypoint.frame, parent, primitive};
  float* column = features_[node / kFloatGroup] + node % kFloatGroup;
  for (int i = 0; i < metric_.size(); ++i) column[i * kFloatGroup] = waypoint.features[i];
}

Waypoint Tree::waypoint(int node) const {
  Waypoint waypoint{nodes_[node].frame, {}};
  const float* column = features_[node / kFloatGroup] + node % kFloatGroup;
  for (int i = 0; i < metric_.size(); ++i) waypoint.features[i] = column[i * kFloatGroup];
  return waypoint;
}

}  // namespace kinostitch
