#pragma once

#include "robots/systems/parts.hpp"

namespace kinostitch::systems {

/// A second-order car: the controls are its acceleration and its steering rate.
struct Car2 : Vehicle {
  double wheelbase;

  explicit Car2(const Parameters& file) : Vehicle{{}, Outline(file)}, wheelbase(file.positive("l", 0.25)) {
    description = {file.positive("dt", 0.1),
                   {position("x"), position("y"), angle("heading"),
                    bounded("speed", read_bounds(file, "vel", {-0.1, 0.5})),
                    within("steering", read_max_steering(file))},
                   {within("acceleration", file.positive("max_acc_abs", 2)),
                    within("steering_rate", file.positive("max_steer_vel_abs", 2 * kPi))},
                   read_distance(file, {{0, 2, 1}, {2, 1, 0.5}, {3, 1, 0.2}, {4, 1, 0.2}})};
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {x[3] * cos(x[2]), x[3] * sin(x[2]), x[3] * tan(x[4]) / wheelbase, u[0], u[1]};
  }
};

}  // namespace kinostitch::systems
