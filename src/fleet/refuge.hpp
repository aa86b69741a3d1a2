#pragma once

#include <optional>

#include "fleet/router.hpp"

namespace kinostitch::fleet {

/// Sends the robots of a group from their starts to places nearby where they can stand for ever, clear of
/// `route`, which another robot is to take. Each place has `room` all round, in the robot's size. Those that
/// find a way get a claim in `layout` that conflicts with no firm one. Returns how many do.
int step_aside(Router& router, std::vector<int> group, const Passage& route, double room, Layout& layout);

/// Such a way, and from there on to the goal round the places where the `others` end. It has no waits yet.
[[nodiscard]] std::optional<Trajectory> way_back(Router& router, int robot, const Trajectory& aside,
                                                 const Layout& others, int rounds);

}  // namespace kinostitch::fleet
