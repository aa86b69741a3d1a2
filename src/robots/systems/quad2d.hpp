#pragma once

#include "robots/systems/planar_rotor.hpp"

namespace kinostitch::systems {

/// A planar rotor, with optional linear drag.
struct Quad2d : PlanarRotor {
  double linear_drag;
  double angular_drag;

  explicit Quad2d(const Parameters& file)
      : PlanarRotor(file),
        linear_drag(file.number("k_drag_linear", 1e-4, Parameters::Range::kNonNegative)),
        angular_drag(file.number("k_drag_angular", 1e-4, Parameters::Range::kNonNegative)) {
    if (!file.flag("drag_against_vel", false)) linear_drag = angular_drag = 0;
    description.state = {position("x"),           position("y"),           angle("tilt"),
                         within("vx", max_speed), within("vy", max_speed), within("tilt_rate", max_rate)};
    description.distance = read_distance(file, {{0, 2, 1}, {2, 1, 0.5}, {3, 2, 0.2}, {5, 1, 0.2}});
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {x[3],
            x[4],
            x[5],
            -lift(u) * sin(x[2]) - linear_drag / mass * x[3],
            lift(u) * cos(x[2]) - linear_drag / mass * x[4] - kGravity,
            spin(u) - angular_drag / inertia * x[5]};
  }
};

}  // namespace kinostitch::systems
