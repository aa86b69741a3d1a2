#pragma once

#include <vector>

#include "kinostitch/load_options.hpp"
#include "robots/arms/arm_robot.hpp"
#include "text/parameters.hpp"
#include "urdf/tree.hpp"

namespace kinostitch::urdf {

/// What a robot's file makes of a URDF's joints.
struct JointChoice {
  struct Role {
    /// Of the state, if the joint moves.
    int entry = -1;
    /// Where it stands otherwise.
    double value = 0;
  };

  /// One for each joint of the tree.
  std::vector<Role> roles;
  std::vector<PlannedJoint> planned;
};

/// Reads `joints`, `locked`, `max_vel`, `max_acc` and `max_effort`. Throws InputError.
[[nodiscard]] JointChoice choose_joints(const Tree& tree, const Parameters& file, const LoadOptions& options);

}  // namespace kinostitch::urdf
