// Where one frame stands in another.

#pragma once

#include <array>

#include "support/rotation.hpp"

namespace kinostitch {

struct Pose {
  [[nodiscard]] Vector3 operator()(const Vector3& point) const { return origin + rotation(point); }
  /// `inner` is given in this frame.
  [[nodiscard]] Pose operator*(const Pose& inner) const {
    return {(*this)(inner.origin), rotation * inner.rotation};
  }

  Vector3 origin{};
  Rotation rotation{};
};

/// A pose with its rotation as a matrix, which moves points sooner.
struct Placement {
  [[nodiscard]] static Placement of(const Pose& pose) { return {pose.origin, pose.rotation.axes()}; }

  /// From this frame outwards: a direction, and a point.
  [[nodiscard]] Vector3 turn(const Vector3& v) const {
    return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2];
  }
  [[nodiscard]] Vector3 operator()(const Vector3& point) const { return origin + turn(point); }
  /// The other way.
  [[nodiscard]] Vector3 unturn(const Vector3& v) const {
    return {dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)};
  }
  [[nodiscard]] Vector3 local(const Vector3& point) const { return unturn(point - origin); }

  /// `inner` is given in this frame.
  [[nodiscard]] Placement operator*(const Placement& inner) const {
    return {(*this)(inner.origin), {turn(inner.axes[0]), turn(inner.axes[1]), turn(inner.axes[2])}};
  }
  /// Where `other` stands in this frame.
  [[nodiscard]] Placement local(const Placement& other) const {
    return {local(other.origin), {unturn(other.axes[0]), unturn(other.axes[1]), unturn(other.axes[2])}};
  }

  Vector3 origin{};
  std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

}  // namespace kinostitch
