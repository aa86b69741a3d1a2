#pragma once

#include <array>

#include "robots/arms/placement.hpp"

namespace kinostitch {

/// How mass is spread in a frame. Each member is linear in the mass, so those of two bodies add up.
struct Inertia {
  /// The same, in the frame that `placement` is given in.
  [[nodiscard]] Inertia moved(const Placement& placement) const {
    const Vector3& p = placement.origin;
    const Vector3 h = placement.turn(moment);
    Inertia result{mass, h + mass * p, {}};
    for (int i = 0; i < 3; ++i) {
      // R I Rᵀ, and then the theorem of parallel axes for a centre of mass that is off the origin.
      const Vector3 row{placement.axes[0][i], placement.axes[1][i], placement.axes[2][i]};
      const Vector3 turned = placement.turn({dot(tensor[0], row), dot(tensor[1], row), dot(tensor[2], row)});
      result.tensor[i] = turned - (mass * p[i] + h[i]) * p - p[i] * h;
      result.tensor[i][i] += mass * dot(p, p) + 2 * dot(p, h);
    }
    return result;
  }

  Inertia& operator+=(const Inertia& other) {
    mass += other.mass;
    moment = moment + other.moment;
    for (int i = 0; i < 3; ++i) tensor[i] = tensor[i] + other.tensor[i];
    return *this;
  }
  bool operator==(const Inertia&) const = default;

  double mass = 0;
  /// The mass times its centre.
  Vector3 moment{};
  /// About the origin.
  std::array<Vector3, 3> tensor{};
};

}  // namespace kinostitch
