#pragma once

#include <vector>

#include "search/space.hpp"

namespace kinostitch {

/// Primitives one after another, with a jump before each and one after the last.
struct Path {
  struct Segment {
    int primitive = 0;
    Frame frame;
  };

  /// Becomes the way from the start to one node of the forward tree, and on from one of the backward tree.
  void trace_back(const Trees& trees, const std::array<int, 2>& meeting);

  StateArray start{};
  StateArray goal{};
  std::vector<Segment> segments;
  /// As the search counts it, before any shortcut.
  double cost = 0;
};

/// The states on either side of each of a path's jumps. Any after the last are left from other paths.
struct Joints {
  void find(const Path& path, SearchSpace& space);

  static constexpr int kUsual = 32;
  std::vector<NodeState> before = std::vector<NodeState>(kUsual);
  std::vector<NodeState> after = std::vector<NodeState>(kUsual);
};

}  // namespace kinostitch
