// Where a guess passes the waypoints. A guess is resampled and retimed many times, so this is read
// from its states, and never stored.
#pragma once

#include <span>
#include <vector>

#include "dynamics/dynamics.hpp"
#include "kinostitch/trajectory.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// How far `x` lies outside a region whose tolerances are multiplied by `share`, in the robot's scales.
[[nodiscard]] double distance_outside(const Dynamics& dynamics, const Region& region,
                                      std::span<const double> x, double share = 1);

/// Whether no state lies in both.
[[nodiscard]] bool disjoint(const Model& model, const Region& a, const Region& b);

/// A step after the first for each region, in order, at which the states miss them least in sum. Of several
/// states inside a region it takes the one nearest to its middle.
[[nodiscard]] std::vector<int> locate_via(const Dynamics& dynamics, std::span<const Region> via,
                                          const Rows& states);

}  // namespace kinostitch
