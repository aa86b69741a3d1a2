#pragma once

#include <array>
#include <span>
#include <vector>

#include "robots/arm.hpp"

namespace kinostitch {

using Corners = std::array<Vector3, 3>;

/// Triangles under a binary tree of bounding balls. The root is node 0.
class Mesh {
 public:
  /// A node that has more corners than this does not list them.
  static constexpr int kMostListed = 256;

  struct Node {
    [[nodiscard]] bool is_leaf() const { return second_child == 0; }

    Arm::Ball bound;
    /// The first child is the next node.
    int second_child = 0;
    int first_point = 0;
    int point_count = 0;
  };

  /// At least one triangle, of finite numbers.
  explicit Mesh(std::span<const Corners> triangles);

  [[nodiscard]] const std::vector<Vector3>& vertices() const { return vertices_; }
  /// Indices of `vertices`.
  [[nodiscard]] const std::vector<std::array<int, 3>>& triangles() const { return triangles_; }
  [[nodiscard]] const Node& node(int index) const { return nodes_[index]; }
  /// The corners of all that lies under a node, or none if they are too many. A leaf is one triangle.
  [[nodiscard]] std::span<const Vector3> points(const Node& node) const {
    return std::span(points_).subspan(node.first_point, node.point_count);
  }

  /// From the nearest triangle, but at most `limit`.
  [[nodiscard]] double distance(const Vector3& point, double limit) const;
  /// Always false unless the surface is closed.
  [[nodiscard]] bool contains(const Vector3& point) const;
  /// The same, with a guess for a surface that has holes.
  [[nodiscard]] bool seems_to_contain(const Vector3& point) const;

 private:
  /// In order: a surface is the worst of its edges.
  enum class Surface { kOriented, kClosed, kOpen };

  void weld(std::span<const Corners> triangles);
  [[nodiscard]] Surface classify() const;
  /// Adds the nodes over these triangles, and returns their vertices, sorted.
  std::vector<int> add_nodes(std::span<int> triangles);
  void approach(int node, const Vector3& point, double& least) const;
  /// How often a ray leaves the surface, less how often it enters.
  [[nodiscard]] int crossings(int node, const Vector3& point, const Vector3& direction) const;

  std::vector<Vector3> vertices_;
  std::vector<std::array<int, 3>> triangles_;
  std::vector<Node> nodes_;
  std::vector<Vector3> points_;
  Surface surface_ = Surface::kOpen;
};

}  // namespace kinostitch
