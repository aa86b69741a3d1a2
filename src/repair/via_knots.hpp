#pragma once

#include <vector>

#include "kinostitch/trajectory.hpp"
#include "repair/shooting.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// Gives each waypoint a node where `guess` passes it, and writes `Shooting::via_nodes`. It moves the
/// nearest knot there, or with `keep_knots` adds one. The intervals must then be laid out again.
void place_via_knots(const std::vector<Region>& via, const Region& goal, const Trajectory& guess,
                     bool keep_knots, Shooting& shooting);

}  // namespace kinostitch
