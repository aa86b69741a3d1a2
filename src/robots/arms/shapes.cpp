#include "robots/arms/shapes.hpp"

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

/// Such a prism stands out by half a percent of the radius.
constexpr int kCylinderSides = 32;

/// Of a convex outline that winds anticlockwise.
std::vector<Corners> prism_triangles(const std::vector<std::array<double, 2>>& outline,
                                     const Arm::Shape& shape) {
  const int count = count_of(outline);
  const auto corner = [&](int i, int side) {
    return shape.pose({outline[i % count][0], outline[i % count][1], side * shape.half[2]});
  };
  std::vector<Corners> triangles;
  for (int i = 0; i < count; ++i) {
    triangles.push_back({corner(i, -1), corner(i + 1, -1), corner(i + 1, 1)});
    triangles.push_back({corner(i, -1), corner(i + 1, 1), corner(i, 1)});
    if (i == 0 || i == count - 1) continue;
    triangles.push_back({corner(0, 1), corner(i, 1), corner(i + 1, 1)});
    triangles.push_back({corner(0, -1), corner(i + 1, -1), corner(i, -1)});
  }
  return triangles;
}

}  // namespace

Arm::Ball ball_around(const Arm::Shape& shape) {
  if (shape.mesh) return shape.mesh->node(0).bound;
  return {shape.pose.origin, shape.kind == Arm::Shape::Kind::kCylinder
                                 ? std::hypot(shape.radius, shape.half[2])
                                 : norm(shape.half) + shape.radius};
}

std::vector<Corners> triangles_of(const Arm::Shape& shape) {
  if (shape.kind == Arm::Shape::Kind::kBox) {
    const double x = shape.half[0];
    const double y = shape.half[1];
    return prism_triangles({{x, y}, {-x, y}, {-x, -y}, {x, -y}}, shape);
  }
  if (shape.kind == Arm::Shape::Kind::kCylinder) {
    const double radius = shape.radius / std::cos(kPi / kCylinderSides);
    std::vector<std::array<double, 2>> outline(kCylinderSides);
    for (int i = 0; i < kCylinderSides; ++i) {
      const double angle = 2 * kPi * i / kCylinderSides;
      outline[i] = {radius * std::cos(angle), radius * std::sin(angle)};
    }
    return prism_triangles(outline, shape);
  }
  std::vector<Corners> triangles;
  if (!shape.mesh) return triangles;
  const std::vector<Vector3>& vertices = shape.mesh->vertices();
  for (const auto& [a, b, c] : shape.mesh->triangles())
    triangles.push_back({vertices[a], vertices[b], vertices[c]});
  return triangles;
}

void add_shapes(std::span<const Arm::Shape> shapes, Hash& hash) {
  const auto add = [&](const Vector3& v) {
    for (const double part : v) hash.add(part);
  };
  for (const Arm::Shape& shape : shapes) {
    add({static_cast<double>(shape.kind), shape.radius, shape.pose.rotation.w});
    for (const Vector3& part : {shape.pose.origin, shape.pose.rotation.xyz, shape.half}) add(part);
    if (!shape.mesh) continue;
    for (const auto& triangle : shape.mesh->triangles()) {
      for (const int vertex : triangle) add(shape.mesh->vertices()[vertex]);
    }
  }
}

}  // namespace kinostitch
