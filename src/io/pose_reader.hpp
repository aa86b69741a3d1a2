#pragma once

#include "kinostitch/problem.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// The goal of a robot's entry in a problem, whose `goal` is a map: the pose of a link. The joints' values in
/// the goal's state, which are free, are those of `start`. Throws InputError, but leaves some faults to
/// validation.
[[nodiscard]] Goal read_pose_goal(const Parameters& entry, const Robot& robot, const State& start);

}  // namespace kinostitch::io
