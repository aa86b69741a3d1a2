#include "draw/solid.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

namespace kinostitch::draw {
namespace {

constexpr int kCylinderSides = 32;

std::optional<Solid> ball_within(const Box& view, Point center, double radius) {
  Point nearest;
  for (int axis = 0; axis < 3; ++axis)
    nearest[axis] = std::clamp(center[axis], view.min[axis], view.max[axis]);
  if (norm(nearest - center) > radius) return {};
  return Solid{{}, center.z - radius, center.z + radius, center, radius};
}

std::optional<Solid> prism_within(const Box& view, Polyline footprint, double bottom, double top) {
  Solid solid{
      clipped(std::move(footprint), view), std::max(bottom, view.min.z), std::min(top, view.max.z), {}};
  if (solid.footprint.size() < 3 || (view.size().z > 0 && solid.top <= solid.bottom)) return {};
  Box box;
  for (const Point corner : solid.corners()) box.grow(corner);
  solid.center = 0.5 * (box.min + box.max);
  solid.radius = norm(box.size()) / 2;
  return solid;
}

std::optional<Solid> solid_within(const Box& view, const Obstacle& obstacle) {
  const bool flat = view.size().z == 0;
  const std::vector<double>& size = obstacle.size;
  const Point base{obstacle.center[0], obstacle.center[1]};
  const double level = flat ? 0 : obstacle.center[2];
  if (obstacle.shape == Obstacle::Shape::kBox) {
    const double half_height = flat ? 0 : size[2] / 2;
    return prism_within(view,
                        upright_pose(base, obstacle.angle).place(rectangle_corners(size[0] / 2, size[1] / 2)),
                        level - half_height, level + half_height);
  }
  if (flat || obstacle.shape == Obstacle::Shape::kSphere)
    return ball_within(view, {base.x, base.y, level}, size[0]);
  return prism_within(view, regular_polygon(base, size[0], kCylinderSides), level - size[1] / 2,
                      level + size[1] / 2);
}

}  // namespace

Polyline Solid::corners() const {
  Polyline result;
  for (const double z : {bottom, top}) {
    for (const Point corner : footprint) result.push_back({corner.x, corner.y, z});
  }
  return result;
}

bool Solid::hides(Point point, Point direction) const {
  const Point offset = center - point;
  const Point aside = offset - std::max(dot(offset, direction), 0.0) * direction;
  if (dot(aside, aside) >= square(radius)) return false;
  if (is_ball()) return true;

  // The stretch of the ray that lies behind every face.
  double enter = 0;
  double leave = kInfinity;
  const auto face = [&](Point on_face, Point outward) {
    const double depth = dot(on_face - point, outward);
    const double rate = dot(direction, outward);
    if (rate > 0) leave = std::min(leave, depth / rate);
    if (rate < 0) enter = std::max(enter, depth / rate);
    if (rate == 0 && depth < 0) leave = 0;
  };
  face({0, 0, top}, {0, 0, 1});
  face({0, 0, bottom}, {0, 0, -1});
  for (std::size_t i = 0; i < footprint.size(); ++i) {
    const Point edge = footprint[(i + 1) % footprint.size()] - footprint[i];
    face(footprint[i], {edge.y, -edge.x});
  }
  return enter < leave;
}

std::vector<Solid> solids_within(const Box& view, std::span<const Obstacle> obstacles) {
  std::vector<Solid> solids;
  for (const Obstacle& obstacle : obstacles) {
    if (auto solid = solid_within(view, obstacle)) solids.push_back(std::move(*solid));
  }
  return solids;
}

}  // namespace kinostitch::draw
