#pragma once

#include "robots/systems/planar_rotor.hpp"

namespace kinostitch::systems {

/// A planar rotor that carries a point mass on a pole. The pole's angle is relative to the frame's tilt, and
/// zero hangs down.
struct Quad2dPole : PlanarRotor {
  double load;
  double pole_length;
  double max_tilt;

  explicit Quad2dPole(const Parameters& file)
      : PlanarRotor(file),
        load(file.number("m_p", 0.5, Parameters::Range::kNonNegative)),
        pole_length(file.positive("r", 1)),
        max_tilt(file.positive("yaw_max", 1.57)) {
    description.state = {position("x"),
                         position("y"),
                         angle("tilt"),
                         angle("pole"),
                         within("vx", max_speed),
                         within("vy", max_speed),
                         within("tilt_rate", max_rate),
                         within("pole_rate", max_rate)};
    description.distance =
        read_distance(file, {{0, 2, 1}, {2, 1, 0.5}, {3, 1, 0.5}, {4, 2, 0.2}, {6, 1, 0.2}, {7, 1, 0.2}});
  }

  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    const T swing = x[2] + x[3];
    // The pole's tension over the frame's mass.
    const T pull = load / (mass + load) * (pole_length * square(x[6] + x[7]) + lift(u) * cos(x[3]));
    return {x[4],
            x[5],
            x[6],
            x[7],
            pull * sin(swing) - lift(u) * sin(x[2]),
            lift(u) * cos(x[2]) - pull * cos(swing) - kGravity,
            spin(u),
            -lift(u) * sin(x[3]) / pole_length - spin(u)};
  }

  [[nodiscard]] std::vector<Body> bodies(const std::vector<Symbol>& x) const {
    const Symbol swing = x[2] + x[3];
    const double half = pole_length / 2;
    return {outline.at(x[0], x[1], x[2]), rectangle({x[0] + half * sin(swing), x[1] - half * cos(swing)},
                                                    swing - kPi / 2, pole_length, kRodWidth)};
  }

  [[nodiscard]] std::vector<Limit> limits(const std::vector<Symbol>& x) const {
    return {{"tilt", wrap(x[2]), -max_tilt, max_tilt}};
  }
};

}  // namespace kinostitch::systems
