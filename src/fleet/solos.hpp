#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "fleet/router.hpp"

namespace kinostitch::fleet {

/// The shortest known trajectory of each robot, as if it were alone. Threads share them.
class Solos {
 public:
  explicit Solos(int robots) : trajectories_(robots), seconds_(robots) {}

  /// Null until one has been offered.
  [[nodiscard]] std::shared_ptr<const Trajectory> of(int robot) const;
  /// How long it took to plan the first.
  [[nodiscard]] double planning_time(int robot) const { return seconds_[robot]; }
  /// Keeps it if it is the first or shorter.
  bool offer(int robot, Result solved);

  /// What the robot claims while it has no plan: its start, for `patience` times as long as it needs to
  /// leave. One that can't wait there claims the beginning of its trajectory.
  [[nodiscard]] std::shared_ptr<const Claim> hold(int robot, double patience, Router& router) const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<const Trajectory>> trajectories_;
  std::vector<double> seconds_;
};

}  // namespace kinostitch::fleet
