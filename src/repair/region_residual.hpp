#pragma once

#include <algorithm>
#include <cmath>

#include "repair/shooting.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// Holds one node in a region: the last in the goal, or another in a waypoint.
struct RegionResidual {
  Region region;
  int node = 0;
  /// Of each tolerance. The rest is a margin like any other.
  StateArray aimed_share{};

  [[nodiscard]] double offset(const Iterate& iterate, int entry) const {
    return iterate.x[entry][node] - region.center[entry];
  }
  /// By how much, and to which side, an entry lies outside `share` of its tolerance.
  [[nodiscard]] double excess(const Iterate& iterate, int entry, double share) const {
    const double off = offset(iterate, entry);
    return std::copysign(std::max(0.0, std::abs(off) - share * region.tolerance[entry]), off);
  }
  [[nodiscard]] double aimed_excess(const Iterate& iterate, int entry) const {
    return excess(iterate, entry, aimed_share[entry]);
  }

  /// Takes a node, picks the turn of the region's angles that it is near, and restores the margin.
  void hold(const Model& model, const Iterate& iterate, int held) {
    node = held;
    StateArray x{};
    for (int i = 0; i < model.state_size(); ++i) x[i] = iterate.x[i][node];
    model.align(region.center, x);
    aimed_share.fill(Task::kAimedShare);
  }
};

}  // namespace kinostitch
