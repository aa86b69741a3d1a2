#pragma once

#include "robots/systems/parts.hpp"

namespace kinostitch::systems {

/// A ball in space, with commanded acceleration.
struct SpatialIntegrator2 {
  explicit SpatialIntegrator2(const Parameters& file)
      : radius(file.number("radius", 0.1, Parameters::Range::kNonNegative)) {
    static_cast<void>(file.choice("shape", {"sphere"}));
    const double speed = file.positive("max_vel", 0.5);
    const double acceleration = file.positive("max_acc", 2);
    description = {file.positive("dt", 0.1),
                   {position("x"), position("y"), position("z"), within("vx", speed), within("vy", speed),
                    within("vz", speed)},
                   {within("ax", acceleration), within("ay", acceleration), within("az", acceleration)},
                   read_distance(file, {{0, 3, 1}, {3, 3, 0.5}})};
  }

  [[nodiscard]] Description describe() const { return description; }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {x[3], x[4], x[5], u[0], u[1], u[2]};
  }

  [[nodiscard]] std::vector<Body> bodies(const std::vector<Symbol>& x) const {
    return {ball({x[0], x[1], x[2]}, radius)};
  }

  Description description;
  double radius;
};

}  // namespace kinostitch::systems
