#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

// To follow a trajectory, apply at step k, within the controls' bounds,
//
//     actions[k] - gains[k] · tracking_error(robot, measured, states[k])
//
// These functions throw InputError for arguments that don't fit the robot.

namespace kinostitch {

/// The diagonals of the regulator's Q and R. One that is left empty is derived from the robot's limits.
struct TrackingWeights {
  /// For each entry of the tracking error; none negative.
  std::vector<double> error = {};
  /// For each control; all positive.
  std::vector<double> control = {};
};

/// Time-varying LQR gains, one row for each action. A row holds a matrix, control after control, with a
/// column for each entry of the tracking error.
[[nodiscard]] Rows tracking_gains(const Robot& robot, const Trajectory& trajectory,
                                  const TrackingWeights& weights = {});

/// `state` minus `reference`, with angles wrapped. In place of an attitude's four entries it has three: the
/// rotation vector that turns the reference into the state, in the reference's body frame.
[[nodiscard]] std::vector<double> tracking_error(const Robot& robot, std::span<const double> state,
                                                 std::span<const double> reference);

/// Empty if a valid trajectory's clearance covers the integration error everywhere. Otherwise a sentence that
/// says where the clearance falls shortest, and what to do about it.
[[nodiscard]] std::optional<std::string> integration_warning(const Problem& problem,
                                                             const Trajectory& trajectory);

}  // namespace kinostitch
