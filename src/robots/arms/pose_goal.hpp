// Goals that are the pose of a link. Each pose must have passed validation, and each model be an arm's.

#pragma once

#include <optional>
#include <span>

#include "kinostitch/problem.hpp"
#include "robots/arms/placement.hpp"
#include "robots/model.hpp"

namespace kinostitch {

/// What a smaller tolerance counts as, in metres and in radians.
inline constexpr double kLeastPoseTolerance = 1e-3;

/// Without an orientation, it is not turned.
[[nodiscard]] Pose target_of(const LinkPose& pose);

struct PoseMiss {
  double distance = 0;
  /// 0 if the link may face any way.
  double angle = 0;
};

[[nodiscard]] PoseMiss pose_miss(const Model& model, const LinkPose& pose, std::span<const double> state);

/// Inverse kinematics: a state of the goal's region and within the joints' limits that puts the link at
/// `goal.pose`, or none if the descent from the positions of `seed` finds none. It knows nothing of
/// obstacles. The pose is met exactly, or else with 2e-3 of each tolerance to spare. A continuous joint stays
/// within half a turn of the seed, unless the region says otherwise.
[[nodiscard]] std::optional<State> solve_pose(const Model& model, const Goal& goal,
                                              std::span<const double> seed);

}  // namespace kinostitch
