#pragma once

#include <optional>

#include "fleet/router.hpp"

namespace kinostitch::fleet {

/// A way for the robot from its start to a place nearby where it can stand for ever, clear of `route`, which
/// another robot is to take at any time. The way conflicts with no firm claim of `others`.
[[nodiscard]] std::optional<Passage> way_aside(Router& router, int robot, const Passage& route,
                                               const Layout& others);

/// That way, and from there on to the goal round the robots that have arrived. It has no waits yet.
[[nodiscard]] std::optional<Trajectory> way_back(Router& router, int robot, const Trajectory& aside,
                                                 const Layout& others, int rounds);

}  // namespace kinostitch::fleet
