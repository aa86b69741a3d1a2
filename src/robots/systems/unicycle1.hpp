#pragma once

#include "robots/systems/parts.hpp"

namespace kinostitch::systems {

/// A first-order unicycle: speed and turn rate are commanded directly.
struct Unicycle1 : Vehicle {
  explicit Unicycle1(const Parameters& file) : Vehicle{{}, Outline(file)} {
    description = {file.positive("dt", 0.1),
                   {position("x"), position("y"), angle("heading")},
                   {bounded("speed", read_bounds(file, "vel", {-0.5, 0.5})),
                    bounded("turn_rate", read_bounds(file, "angular_vel", {-0.5, 0.5}))},
                   read_distance(file, {{0, 2, 1}, {2, 1, 0.5}})};
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {u[0] * cos(x[2]), u[0] * sin(x[2]), u[1]};
  }
};

}  // namespace kinostitch::systems
