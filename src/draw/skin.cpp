#include "draw/skin.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "robots/arms/shapes.hpp"

namespace kinostitch::draw {
namespace {

constexpr int kTubeSides = 24;
constexpr std::size_t kMostTriangles = 3000;

/// Vertex clustering: all corners in one cube of a lattice become the first of them.
Skin welded(const std::vector<Corners>& triangles, double cube) {
  Skin skin;
  std::map<std::array<double, 3>, int> clusters;
  std::set<std::array<int, 3>> kept;
  for (const Corners& corners : triangles) {
    std::array<int, 3> triangle{};
    for (int i = 0; i < 3; ++i) {
      const Vector3 at = (1 / cube) * corners[i];
      const auto [cluster, is_new] = clusters.try_emplace(
          {std::round(at[0]), std::round(at[1]), std::round(at[2])}, count_of(skin.vertices));
      if (is_new) skin.vertices.push_back(point_of(corners[i]));
      triangle[i] = cluster->second;
    }
    std::ranges::sort(triangle);
    if (triangle[0] != triangle[1] && triangle[1] != triangle[2]) kept.insert(triangle);
  }
  skin.triangles.assign(kept.begin(), kept.end());
  return skin;
}

Skin faceted(const Arm::Shape& shape) {
  const std::vector<Corners> triangles = triangles_of(shape);
  const double size = ball_around(shape).radius;
  if (size <= 0) return {};
  Skin skin = welded(triangles, triangles.size() > kMostTriangles ? size / 32 : 1e-6 * size);
  for (double cube = size / 24; skin.triangles.size() > kMostTriangles; cube *= 1.3)
    skin = welded(triangles, cube);
  return skin;
}

/// A sphere, a cylinder or a capsule, in its own frame.
Skin rounded(const Arm::Shape& shape) {
  if (shape.kind == Arm::Shape::Kind::kSphere) return {{}, {}, {{{}, shape.radius}}};
  Skin skin;
  for (const double z : {-shape.half[2], shape.half[2]}) {
    const int first = count_of(skin.vertices);
    for (const Point corner : regular_polygon({0, 0, z}, shape.radius, kTubeSides))
      skin.vertices.push_back(corner);
    for (int i = 2; i < kTubeSides; ++i) skin.triangles.push_back({first, first + i - 1, first + i});
    if (shape.kind == Arm::Shape::Kind::kCapsule) skin.balls.push_back({{0, 0, z}, shape.radius});
  }
  for (int i = 0; i < kTubeSides; ++i) {
    const int next = (i + 1) % kTubeSides;
    skin.triangles.push_back({i, next, kTubeSides + next});
    skin.triangles.push_back({i, kTubeSides + next, kTubeSides + i});
  }
  return skin;
}

}  // namespace

void Skin::add(const Arm::Shape& shape) {
  const bool has_facets = shape.kind == Arm::Shape::Kind::kBox || shape.kind == Arm::Shape::Kind::kMesh;
  const Skin more = has_facets ? faceted(shape) : rounded(shape).placed(pose_of(shape.pose));
  const int first = count_of(vertices);
  vertices.insert(vertices.end(), more.vertices.begin(), more.vertices.end());
  for (const auto& [a, b, c] : more.triangles) triangles.push_back({first + a, first + b, first + c});
  balls.insert(balls.end(), more.balls.begin(), more.balls.end());
}

Skin Skin::placed(const Pose& pose) const {
  Skin skin{pose.place(vertices), triangles, balls};
  for (Ball& ball : skin.balls) ball.center = pose.place(ball.center);
  return skin;
}

}  // namespace kinostitch::draw
