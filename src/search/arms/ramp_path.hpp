#pragma once

#include <vector>

#include "kinostitch/trajectory.hpp"
#include "search/arms/ramp.hpp"

namespace kinostitch {

/// Ramps one after another.
struct RampPath {
  [[nodiscard]] double duration() const;
  [[nodiscard]] JointState at(double time, int joints) const;
  /// Becomes `whole`, with `shortcut` in place of all between two times.
  void splice(const RampPath& whole, double from, double to, const Ramps& shortcut);
  /// On the robot's steps, and slower by what it takes to last a whole number of them.
  void write(const Model& model, Trajectory& guess) const;

  std::vector<Ramps> pieces;
};

}  // namespace kinostitch
