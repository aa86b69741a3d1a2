#pragma once

#include "kinostitch/trajectory.hpp"
#include "verify/clearance.hpp"
#include "verify/findings.hpp"

namespace kinostitch {

/// Checks for penetration at every state and at every point of the straight lines between them. There must be
/// at least one state.
void check_motion(const Model& model, ExactClearance& clearance, const Rows& states, Findings& findings);

}  // namespace kinostitch
