#pragma once

#include <deque>

#include "fleet/router.hpp"

namespace kinostitch::fleet {

/// Takes a well-formed problem through its stages, with a thread for each router: the starts and goals are
/// judged, each robot is planned alone, all are placed, and the result is polished and improved.
[[nodiscard]] FleetResult solve(std::deque<Router>& routers, const Settings& settings,
                                const Deadline& deadline);

}  // namespace kinostitch::fleet
