#include "robots/arms/mesh.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

/// Unit vectors that no modeller's edge lines up with.
constexpr std::array<Vector3, 3> kRays{{{0.548813476813498, 0.715189331102074, 0.432790929139751},
                                        {-0.823654758299519, 0.145894105837578, -0.548003420621090},
                                        {0.237587211325948, -0.891773000897396, 0.385088602642058}}};

/// The middle of the box round some points, and the axis of its longest edge.
template <class PointOf>
std::pair<Vector3, int> middle_and_axis(std::span<const int> indices, const PointOf& point_of) {
  Vector3 low = point_of(indices[0]);
  Vector3 high = low;
  for (const int index : indices) {
    const Vector3 point = point_of(index);
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  const Vector3 size = high - low;
  return {0.5 * (low + high), static_cast<int>(std::ranges::max_element(size) - size.begin())};
}

/// The square of the distance from the origin to a triangle, or anything not below `limit` if it is not.
double squared_distance(const Corners& corners, double limit) {
  const Vector3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  const double area = dot(normal, normal);
  const double height = square(dot(normal, corners[0]));
  if (height > limit * area) return limit;
  double least = kInfinity;
  for (int i = 0; i < 3; ++i) {
    const Vector3& from = corners[i];
    const Vector3 edge = corners[(i + 1) % 3] - from;
    if (dot(cross(from, edge), normal) > 0) continue;
    const double length = dot(edge, edge);
    const Vector3 nearest = from + (length > 0 ? std::clamp(-dot(from, edge) / length, 0.0, 1.0) : 0) * edge;
    least = std::min(least, dot(nearest, nearest));
  }
  return least < kInfinity ? least : height / area;
}

}  // namespace

Mesh::Mesh(std::span<const Corners> triangles) {
  assert(!triangles.empty());
  weld(triangles);
  surface_ = classify();
  std::vector<int> order(triangles.size());
  std::iota(order.begin(), order.end(), 0);
  nodes_.reserve(2 * order.size());
  add_nodes(order);
}

// Files repeat a corner for each face, so corners are matched by their place.
void Mesh::weld(std::span<const Corners> triangles) {
  std::vector<std::pair<std::array<double, 3>, int>> corners(3 * triangles.size());
  for (int i = 0; i < count_of(corners); ++i) corners[i] = {triangles[i / 3][i % 3], i};
  std::ranges::sort(corners);
  triangles_.resize(triangles.size());
  for (const auto& [place, i] : corners) {
    if (vertices_.empty() || vertices_.back() != place) vertices_.push_back({place});
    triangles_[i / 3][i % 3] = count_of(vertices_) - 1;
  }
}

Mesh::Surface Mesh::classify() const {
  // Each edge's ends, and which way it runs.
  std::vector<std::pair<std::int64_t, int>> edges;
  for (const auto& triangle : triangles_) {
    for (int i = 0; i < 3; ++i) {
      const std::int64_t from = triangle[i];
      const std::int64_t to = triangle[(i + 1) % 3];
      if (from != to) edges.emplace_back(std::min(from, to) << 32 | std::max(from, to), from < to ? 1 : -1);
    }
  }
  std::ranges::sort(edges);
  Surface surface = Surface::kOriented;
  for (std::size_t i = 0; i < edges.size();) {
    int balance = 0;
    for (const std::int64_t ends = edges[i].first; i < edges.size() && edges[i].first == ends; ++i)
      balance += edges[i].second;
    if (balance != 0) surface = std::max(surface, balance % 2 == 0 ? Surface::kClosed : Surface::kOpen);
  }
  return surface;
}

std::vector<int> Mesh::add_nodes(std::span<int> triangles) {
  const std::size_t index = nodes_.size();
  nodes_.emplace_back();
  std::vector<int> used;
  if (triangles.size() == 1) {
    used.assign(triangles_[triangles[0]].begin(), triangles_[triangles[0]].end());
  } else {
    const auto corner_sum = [&](int triangle) {
      const auto& [a, b, c] = triangles_[triangle];
      return vertices_[a] + vertices_[b] + vertices_[c];
    };
    const int axis = middle_and_axis(triangles, corner_sum).second;
    const int half = count_of(triangles) / 2;
    std::ranges::nth_element(triangles, triangles.begin() + half, {},
                             [&](int triangle) { return std::pair(corner_sum(triangle)[axis], triangle); });
    const std::vector<int> first = add_nodes(triangles.first(half));
    nodes_[index].second_child = count_of(nodes_);
    std::ranges::set_union(first, add_nodes(triangles.subspan(half)), std::back_inserter(used));
  }
  Node& node = nodes_[index];
  node.bound.center = middle_and_axis(used, [&](int vertex) { return vertices_[vertex]; }).first;
  for (const int vertex : used)
    node.bound.radius = std::max(node.bound.radius, norm(vertices_[vertex] - node.bound.center));
  if (count_of(used) <= kMostListed) {
    node.first_point = count_of(points_);
    node.point_count = count_of(used);
    for (const int vertex : used) points_.push_back(vertices_[vertex]);
  }
  if (node.is_leaf()) std::ranges::sort(used);
  return used;
}

void Mesh::approach(int node, const Vector3& point, double& least) const {
  const Node& here = nodes_[node];
  if (here.is_leaf()) {
    const Vector3* corners = &points_[here.first_point];
    const double squared =
        squared_distance({corners[0] - point, corners[1] - point, corners[2] - point}, square(least));
    if (squared < square(least)) least = std::sqrt(squared);
    return;
  }
  const auto with_gap = [&](int child) {
    return std::pair(norm(nodes_[child].bound.center - point) - nodes_[child].bound.radius, child);
  };
  auto nearer = with_gap(node + 1);
  auto farther = with_gap(here.second_child);
  if (farther.first < nearer.first) std::swap(nearer, farther);
  if (nearer.first < least) approach(nearer.second, point, least);
  if (farther.first < least) approach(farther.second, point, least);
}

double Mesh::distance(const Vector3& point, double limit) const {
  approach(0, point, limit);
  return limit;
}

int Mesh::crossings(int node, const Vector3& point, const Vector3& direction) const {
  const Node& here = nodes_[node];
  const Vector3 to_center = here.bound.center - point;
  const Vector3 aside = to_center - std::max(dot(to_center, direction), 0.0) * direction;
  if (dot(aside, aside) > square(here.bound.radius)) return 0;
  if (!here.is_leaf())
    return crossings(node + 1, point, direction) + crossings(here.second_child, point, direction);
  const Vector3* corners = &points_[here.first_point];
  const Vector3 a = corners[0] - point;
  const Vector3 b = corners[1] - point;
  const Vector3 c = corners[2] - point;
  // The ray lies in the cone of the three if it can take the place of each without a change of sign.
  const auto [least, most] = std::minmax({dot(cross(a, b), c), dot(cross(a, b), direction),
                                          dot(cross(b, c), direction), dot(cross(c, a), direction)});
  return least > 0 ? 1 : most < 0 ? -1 : 0;
}

bool Mesh::contains(const Vector3& point) const {
  if (surface_ == Surface::kOpen || norm(point - nodes_[0].bound.center) > nodes_[0].bound.radius)
    return false;
  const int winding = crossings(0, point, kRays[0]);
  return (surface_ == Surface::kOriented ? winding : winding % 2) != 0;
}

bool Mesh::seems_to_contain(const Vector3& point) const {
  if (surface_ != Surface::kOpen) return contains(point);
  return std::ranges::count_if(kRays, [&](const Vector3& ray) { return crossings(0, point, ray) != 0; }) > 1;
}

}  // namespace kinostitch
