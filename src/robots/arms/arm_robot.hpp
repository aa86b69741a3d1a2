#pragma once

#include <functional>
#include <string>
#include <vector>

#include "kinostitch/system.hpp"
#include "robots/arm.hpp"

namespace kinostitch {

struct PlannedJoint {
  std::string name;
  bool slides = false;
  /// Both are infinite for one that turns without end.
  double min = 0;
  double max = 0;
  double max_velocity = 0;
  double max_acceleration = 0;
  /// May be infinite.
  double max_effort = 0;
};

/// Further limits, from the description and the symbols of the state and the control.
using LimitsOf = std::function<std::vector<Limit>(const Description&, const std::vector<Symbol>&,
                                                  const std::vector<Symbol>&)>;

/// The arm must be whole, with its balls. Throws InputError.
[[nodiscard]] Robot arm_robot(const std::string& name, Arm arm, const std::vector<PlannedJoint>& joints,
                              double dt, const LimitsOf& more_limits);

}  // namespace kinostitch
