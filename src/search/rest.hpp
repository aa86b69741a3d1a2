#pragma once

#include "dynamics/dynamics.hpp"

namespace kinostitch {

/// The state in the same place in which the robot would stand still, if it can: level, and with every rate
/// and steering angle as near to 0 as its bounds allow.
[[nodiscard]] StateArray at_rest(const Dynamics& dynamics, const StateArray& x);

/// The controls nearest to 0 if they hold the robot in that state, and otherwise `usual`, as for hovering.
/// Empty if its bounds keep it moving.
[[nodiscard]] std::vector<double> resting_control(const Dynamics& dynamics, const StateArray& rest,
                                                  const std::vector<double>& usual);

}  // namespace kinostitch
