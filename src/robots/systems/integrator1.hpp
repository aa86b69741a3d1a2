#pragma once

#include "robots/systems/parts.hpp"

namespace kinostitch::systems {

/// A body in the plane that never turns, with commanded velocity.
struct Integrator1 : Vehicle {
  explicit Integrator1(const Parameters& file) : Vehicle{{}, Outline(file)} {
    const double max_speed = file.positive("max_vel", 0.5);
    description = {file.positive("dt", 0.1),
                   {position("x"), position("y")},
                   {within("vx", max_speed), within("vy", max_speed)},
                   read_distance(file, {{0, 2, 1}})};
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& /*x*/, const std::vector<T>& u) const {
    return u;
  }

  [[nodiscard]] std::vector<Body> bodies(const std::vector<Symbol>& x) const {
    return {outline.at(x[0], x[1], 0)};
  }
};

}  // namespace kinostitch::systems
