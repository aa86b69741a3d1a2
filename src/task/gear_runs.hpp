// The runs of a robot that has gears: the parts of a trajectory between its changes of direction.
#pragma once

#include "dynamics/dynamics.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch {

[[nodiscard]] double way_in_reverse(const Dynamics& dynamics, const Trajectory& trajectory);

/// Makes a guess that leaves out one of a trajectory's runs, and drives on
/// where that went back. `rank` 0 is the shortest run. False if there are too few.
bool skip_run(const Dynamics& dynamics, const Trajectory& trajectory, int rank, Trajectory& guess);

}  // namespace kinostitch
