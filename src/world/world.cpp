#include "world/world.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"
#include "world/track.hpp"

namespace kinostitch {
namespace {

using simd::kGroup;

World::Prism prism_of(const Obstacle& obstacle, int dimensions, double margin) {
  World::Prism prism{.radius = margin};
  std::copy_n(obstacle.center.begin(), dimensions, prism.center.begin());
  if (obstacle.shape == Obstacle::Shape::kBox) {
    for (int axis = 0; axis < dimensions; ++axis) prism.half[axis] = obstacle.size[axis] / 2;
    if (const double yaw = yaw_of(obstacle); yaw != 0 && !(dimensions == 3 && is_tilted(obstacle))) {
      prism.cos = std::cos(yaw);
      prism.sin = std::sin(yaw);
    }
  } else if (obstacle.shape == Obstacle::Shape::kCylinder && dimensions == 3) {
    prism.side_radius = obstacle.size[0];
    prism.half[2] = obstacle.size[1] / 2;
  } else {
    prism.radius += obstacle.size[0];
    if (obstacle.shape == Obstacle::Shape::kCapsule && dimensions == 3) prism.half[2] = obstacle.size[1] / 2;
  }
  return prism;
}

Point extent(const World::Prism& prism) {
  const double cos = std::abs(prism.cos);
  const double sin = std::abs(prism.sin);
  const double round = prism.side_radius + prism.radius;
  return {cos * prism.half[0] + sin * prism.half[1] + round,
          sin * prism.half[0] + cos * prism.half[1] + round, prism.half[2] + prism.radius};
}

Point tilted_extent(const World::Prism& prism, const std::array<Vector3, 3>& axes) {
  Point reach{};
  for (int i = 0; i < 3; ++i) {
    reach[i] = prism.radius + prism.side_radius * std::hypot(axes[0][i], axes[1][i]);
    for (int own = 0; own < 3; ++own) reach[i] += prism.half[own] * std::abs(axes[own][i]);
  }
  return reach;
}

/// Puts two zeros after each of ten bits.
std::uint64_t spread(std::uint64_t bits) {
  bits = (bits | bits << 16) & 0x030000ff;
  bits = (bits | bits << 8) & 0x0300f00f;
  bits = (bits | bits << 4) & 0x030c30c3;
  return (bits | bits << 2) & 0x09249249;
}

World::Node empty_node() {
  World::Node node{};
  for (auto& row : node.low) row.fill(kInfinity);
  for (auto& row : node.high) row.fill(-kInfinity);
  return node;
}

}  // namespace

void World::build(const Environment& environment, int dimensions, std::span<const exact::Solid> cells) {
  dimensions_ = dimensions;
  prisms_.clear();
  rings_.clear();
  tilts_.clear();
  prisms_.reserve(environment.obstacles.size() + cells.size());
  for (const Obstacle& obstacle : environment.obstacles) {
    if (moves(obstacle)) continue;
    if (obstacle.shape == Obstacle::Shape::kPolygon) {
      add_polygon(obstacle.points, false, obstacle.heights, environment.margin);
    } else {
      prisms_.push_back(prism_of(obstacle, dimensions, environment.margin));
      if (dimensions == 2 || !is_tilted(obstacle)) continue;
      prisms_.back().tilt = count_of(tilts_);
      tilts_.push_back(rotation_of(obstacle).axes());
    }
  }
  if (!environment.boundary.empty()) add_polygon(environment.boundary, true, {}, environment.margin);
  for (const exact::Solid& box : cells) {
    const Point half{box.half[0], box.half[1], dimensions == 3 ? box.half[2] : 0};
    prisms_.push_back({box.center, half, box.cosine, box.sine, 0, environment.margin});
  }
  if (prisms_.size() > std::size_t{2} * kGroup) sort_in_space();
  build_tree();
}

void World::add_polygon(const Polygon& points, bool outside, const std::vector<double>& heights,
                        double margin) {
  const Ring& ring = rings_.emplace_back(points, outside);
  Prism prism{.radius = margin};
  if (dimensions_ == 3) {
    prism.center[2] = heights.empty() ? 0 : (heights[0] + heights[1]) / 2;
    prism.half[2] = heights.empty() ? exact::kWallHeight : (heights[1] - heights[0]) / 2;
  }
  for (std::size_t i = 0; i + 1 < ring.corners.size(); ++i) {
    const auto [x, y] = ring.corners[i];
    const auto [next_x, next_y] = ring.corners[i + 1];
    const double length = std::hypot(next_x - x, next_y - y);
    prisms_.push_back({{(x + next_x) / 2, (y + next_y) / 2, prism.center[2]},
                       {length / 2, 0, prism.half[2]},
                       (next_x - x) / length,
                       (next_y - y) / length,
                       0,
                       margin});
  }
  const Ring::Node& all = ring.nodes[0];
  for (const int axis : {0, 1}) {
    prism.center[axis] = (all.low[axis] + all.high[axis]) / 2;
    prism.half[axis] = outside ? exact::kWallHeight : (all.high[axis] - all.low[axis]) / 2;
  }
  prism.ring = count_of(rings_) - 1;
  prisms_.push_back(prism);
}

void World::sort_in_space() {
  Point low = prisms_[0].center;
  double span = std::numeric_limits<double>::min();
  for (int axis = 0; axis < dimensions_; ++axis) {
    const auto [first, last] =
        std::ranges::minmax(prisms_, {}, [&](const Prism& p) { return p.center[axis]; });
    low[axis] = first.center[axis];
    span = std::max(span, last.center[axis] - low[axis]);
  }
  // A place on Morton's curve, above the prism's index.
  std::vector<std::uint64_t> keys(prisms_.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = i;
    for (int axis = 0; axis < dimensions_; ++axis) {
      keys[i] |= spread(static_cast<std::uint64_t>((prisms_[i].center[axis] - low[axis]) / span * 1023))
                 << (32 + axis);
    }
  }
  std::ranges::sort(keys);
  std::vector<Prism> sorted(keys.size());
  std::ranges::transform(keys, sorted.begin(), [&](std::uint64_t key) { return prisms_[key & 0xffffffff]; });
  prisms_.swap(sorted);
}

void World::build_tree() {
  nodes_.assign(round_up(std::max(count_of(prisms_), 1), kGroup) / kGroup, empty_node());
  level_starts_.assign(1, 0);
  for (int i = 0; i < count_of(prisms_); ++i) {
    const Point reach =
        prisms_[i].tilt < 0 ? extent(prisms_[i]) : tilted_extent(prisms_[i], tilts_[prisms_[i].tilt]);
    for (int axis = 0; axis < 3; ++axis) {
      nodes_[i / kGroup].low[axis][i % kGroup] = prisms_[i].center[axis] - reach[axis];
      nodes_[i / kGroup].high[axis][i % kGroup] = prisms_[i].center[axis] + reach[axis];
    }
  }
  while (count_of(nodes_) - level_starts_.back() > 1) {
    const int first = level_starts_.back();
    level_starts_.push_back(count_of(nodes_));
    for (int i = 0; first + i < level_starts_.back(); ++i) {
      if (i % kGroup == 0) nodes_.push_back(empty_node());
      for (int axis = 0; axis < 3; ++axis) {
        nodes_.back().low[axis][i % kGroup] = std::ranges::min(nodes_[first + i].low[axis]);
        nodes_.back().high[axis][i % kGroup] = std::ranges::max(nodes_[first + i].high[axis]);
      }
    }
  }
}

}  // namespace kinostitch
