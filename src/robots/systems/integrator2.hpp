#pragma once

#include "robots/systems/parts.hpp"

namespace kinostitch::systems {

/// A body in the plane that never turns, with commanded acceleration.
struct Integrator2 : Vehicle {
  explicit Integrator2(const Parameters& file) : Vehicle{{}, Outline(file)} {
    const double max_speed = file.positive("max_vel", 1);
    const double max_acceleration = file.positive("max_acc", 1);
    description = {file.positive("dt", 0.1),
                   {position("x"), position("y"), within("vx", max_speed), within("vy", max_speed)},
                   {within("ax", max_acceleration), within("ay", max_acceleration)},
                   read_distance(file, {{0, 2, 1}, {2, 2, 0.5}})};
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {x[2], x[3], u[0], u[1]};
  }

  [[nodiscard]] std::vector<Body> bodies(const std::vector<Symbol>& x) const {
    return {outline.at(x[0], x[1], 0)};
  }
};

}  // namespace kinostitch::systems
