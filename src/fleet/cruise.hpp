#pragma once

#include <array>
#include <span>
#include <vector>

#include "dynamics/dynamics.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch::fleet {

using Place = std::array<double, 2>;

struct Waypoint {
  double time;
  Place position;
};

/// How a robot in the plane drives along a line, as learnt from the fastest straight step of a real motion.
class Cruise {
 public:
  /// `route` has two steps at least, and must outlive this.
  Cruise(const Dynamics& dynamics, const Trajectory& route);

  [[nodiscard]] double speed() const { return speed_; }
  /// 0 for a robot that need not face where it goes.
  [[nodiscard]] double turn_rate() const { return turn_rate_; }
  /// The direction in which it would drive off from the route's start.
  [[nodiscard]] double first_course() const;

  /// A guess between the route's ends that passes the waypoints in time, but rounds off what is as small as
  /// `grain`. Their times start at 0, and never fall.
  [[nodiscard]] Trajectory along(std::span<const Waypoint> waypoints, double grain) const;

 private:
  void add_step(const Place& position, const Place& velocity, double course, Trajectory& guess) const;

  const Dynamics& dynamics_;
  const Trajectory& route_;
  int step_;
  double speed_;
  double course_;
  double turn_rate_ = 0;
  StateArray moving_{};
  StateArray resting_{};
  std::vector<double> rest_control_;
};

}  // namespace kinostitch::fleet
