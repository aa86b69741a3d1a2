#pragma once

#include "repair/shooting.hpp"

namespace kinostitch {

/// Where something moves and time is free, each interval's time scale shifts all that follows against the
/// traffic. The stages then get one more state after the robot's own, the change of each node's time. It has
/// no gap, since the iterate's times are always the sums of its intervals.
struct Clock {
  /// The seconds that count as 1.
  [[nodiscard]] static double unit(const Dynamics& dynamics) { return 0.3 * dynamics.scales.time; }
  /// Completes what `linearise` wrote.
  static void write_dynamics(Shooting& shooting, Stages& stages);
};

}  // namespace kinostitch
