#pragma once

#include <utility>
#include <vector>

#include "kinostitch/problem.hpp"

namespace kinostitch {

/// Random starts and goals at rest, the same on every run, for a robot with one body whose state begins with
/// x, y and heading. Each is a short, straight drive from a place where the robot can turn on the spot, and
/// it can turn anywhere along some way between those two places. The planner has no part in deciding that.
[[nodiscard]] std::vector<std::pair<State, State>> connected_pairs(const Robot& robot,
                                                                   const Environment& world, int count);

}  // namespace kinostitch
