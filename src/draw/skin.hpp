#pragma once

#include <array>
#include <vector>

#include "draw/geometry.hpp"
#include "robots/arm.hpp"

namespace kinostitch::draw {

/// The surface of some solid shapes, which may overlap. The triangles wind either way.
struct Skin {
  struct Ball {
    Point center;
    double radius = 0;
  };

  Polyline vertices;
  std::vector<std::array<int, 3>> triangles;
  std::vector<Ball> balls;

  [[nodiscard]] bool empty() const { return triangles.empty() && balls.empty(); }
  /// A mesh with more triangles than a picture can show is coarsened.
  void add(const Arm::Shape& shape);
  [[nodiscard]] Skin placed(const Pose& pose) const;
};

inline Point point_of(const Vector3& v) { return {v[0], v[1], v[2]}; }
inline Pose pose_of(const kinostitch::Pose& pose) {
  const auto& [axis, w] = pose.rotation;
  return {point_of(pose.origin), {axis[0], axis[1], axis[2], w}};
}

}  // namespace kinostitch::draw
