#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kinostitch/problem.hpp"
#include "simd/buffer.hpp"
#include "support/rotation.hpp"
#include "world/ring.hpp"
#include "world/solid.hpp"

namespace kinostitch {

using Point = std::array<double, 3>;

/// The obstacles that stand still, under a tree of bounding boxes in which one comparison across lanes tests
/// a node's children.
class World {
 public:
  /// Any obstacle: a box turned about the vertical, widened by `side_radius` horizontally (a cylinder), and
  /// then by `radius` all round (a sphere, a capsule, and the environment's margin). A polygon is a box
  /// without width for each edge, and one more prism for the ground that its ring blocks.
  struct Prism {
    Point center{};
    Point half{};
    double cos = 1;
    double sin = 0;
    double side_radius = 0;
    double radius = 0;
    /// Of `rings`, or -1. The box then only bounds that ground.
    int ring = -1;
    /// Of `tilts`, or -1. That then turns it, in place of `cos` and `sin`.
    int tilt = -1;
  };
  struct alignas(64) Node {
    std::array<std::array<double, simd::kGroup>, 3> low;
    std::array<std::array<double, simd::kGroup>, 3> high;
  };

  /// `cells` are the boxes of the environment's map; see `reachable_map`.
  void build(const Environment& environment, int dimensions, std::span<const exact::Solid> cells = {});

  [[nodiscard]] int dimensions() const { return dimensions_; }
  [[nodiscard]] const std::vector<Prism>& prisms() const { return prisms_; }
  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }
  /// Each is a prism's own x, y and z.
  [[nodiscard]] const std::vector<std::array<Vector3, 3>>& tilts() const { return tilts_; }
  /// Level 0 bounds the prisms, in order, and each further level the nodes of the one before. The last has
  /// one node.
  [[nodiscard]] int levels() const { return static_cast<int>(level_starts_.size()); }
  [[nodiscard]] const Node& node(int level, int index) const { return nodes_[level_starts_[level] + index]; }

 private:
  void add_polygon(const Polygon& points, bool outside, const std::vector<double>& heights, double margin);
  void sort_in_space();
  void build_tree();

  int dimensions_ = 2;
  std::vector<Prism> prisms_;
  std::vector<Ring> rings_;
  std::vector<std::array<Vector3, 3>> tilts_;
  std::vector<Node> nodes_;
  std::vector<int> level_starts_;
};

}  // namespace kinostitch
