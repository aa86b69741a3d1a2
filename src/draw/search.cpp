#include "draw/search.hpp"

#include <cstddef>
#include <span>
#include <utility>

namespace kinostitch::draw {
namespace {

// More than these would add to the file and not to the picture.
constexpr std::size_t kMostEdges = 20'000;
constexpr std::size_t kMostEdgePoints = 8;
/// Nodes of the forward tree from which the search for the nearest pair sets out.
constexpr std::size_t kMostProbes = 200;

using Node = std::span<const double>;

std::size_t stride_for(std::size_t count, std::size_t most) { return count / (most + 1) + 1; }

Polyline line_of(const Model& model, const Rows& states, std::size_t stride, int link) {
  Polyline line;
  for (std::size_t k = 0; k + 1 < states.size(); k += stride)
    line.push_back(tracked_point(model, states[k], link));
  if (!states.empty()) line.push_back(tracked_point(model, states.back(), link));
  return line;
}

std::vector<Polyline> lines_of(const Model& model, const std::vector<Rows>& tree, int link) {
  std::vector<Polyline> lines;
  for (std::size_t i = 0; i < tree.size(); i += stride_for(tree.size(), kMostEdges)) {
    if (!tree[i].empty())
      lines.push_back(line_of(model, tree[i], stride_for(tree[i].size(), kMostEdgePoints), link));
  }
  return lines;
}

std::vector<Node> nodes_of(const State& root, const std::vector<Rows>& tree) {
  std::vector<Node> nodes{root};
  for (const Rows& edge : tree) {
    if (!edge.empty()) nodes.insert(nodes.end(), {edge[0], edge.back()});
  }
  return nodes;
}

Node nearest(const Model& model, const std::vector<Node>& nodes, Node query) {
  Node best = nodes.front();
  double least = kInfinity;
  for (const Node node : nodes) {
    const double distance = model.distance(node, query);
    if (distance >= least) continue;
    least = distance;
    best = node;
  }
  return best;
}

/// The nearest pair that a sample of starting points leads to: trying every pair would take minutes.
std::pair<Node, Node> nearest_pair(const Model& model, const std::vector<Node>& forward,
                                   const std::vector<Node>& backward) {
  std::pair best{forward.front(), backward.front()};
  for (std::size_t i = 0; i < forward.size(); i += stride_for(forward.size(), kMostProbes)) {
    const Node to = nearest(model, backward, forward[i]);
    if (model.distance(forward[i], to) < model.distance(best.first, best.second)) best = {forward[i], to};
  }
  best.first = nearest(model, forward, best.second);
  best.second = nearest(model, backward, best.first);
  return best;
}

}  // namespace

Search search_of(const Model& model, const Trace& trace, const State& start, const State& goal, bool solved,
                 int link) {
  Search search;
  search.forward_tree = lines_of(model, trace.forward_tree, link);
  search.backward_tree = lines_of(model, trace.backward_tree, link);
  search.guess = line_of(model, trace.path, 1, link);
  if (solved || !search.guess.empty() || (search.forward_tree.empty() && search.backward_tree.empty())) {
    return search;
  }
  const auto [from, to] =
      nearest_pair(model, nodes_of(start, trace.forward_tree), nodes_of(goal, trace.backward_tree));
  search.stuck = {stance_at(model, from), stance_at(model, to)};
  search.gap = {tracked_point(model, from, link), tracked_point(model, to, link)};
  return search;
}

}  // namespace kinostitch::draw
