#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kinostitch/problem.hpp"
#include "simd/buffer.hpp"
#include "world/solid.hpp"

namespace kinostitch {

using Point = std::array<double, 3>;

/// The obstacles, under a tree of bounding boxes in which one comparison across lanes tests a node's
/// children.
class World {
 public:
  /// Any obstacle: a box turned about the vertical, widened by `side_radius` horizontally (a cylinder), and
  /// then by `radius` all round (a sphere, and the environment's margin).
  struct Prism {
    Point center{};
    Point half{};
    double cos = 1;
    double sin = 0;
    double side_radius = 0;
    double radius = 0;
  };
  struct alignas(64) Node {
    std::array<std::array<double, simd::kGroup>, 3> low;
    std::array<std::array<double, simd::kGroup>, 3> high;
  };

  /// `cells` are the boxes of the environment's map; see `reachable_map`.
  void build(const Environment& environment, int dimensions, std::span<const exact::Solid> cells = {});

  [[nodiscard]] int dimensions() const { return dimensions_; }
  [[nodiscard]] const std::vector<Prism>& prisms() const { return prisms_; }
  /// Level 0 bounds the prisms, in order, and each further level the nodes of the one before. The last has
  /// one node.
  [[nodiscard]] int levels() const { return static_cast<int>(level_starts_.size()); }
  [[nodiscard]] const Node& node(int level, int index) const { return nodes_[level_starts_[level] + index]; }

 private:
  void sort_in_space();
  void build_tree();

  int dimensions_ = 2;
  std::vector<Prism> prisms_;
  std::vector<Node> nodes_;
  std::vector<int> level_starts_;
};

}  // namespace kinostitch
