#pragma once

#include <array>

#include "dynamics/paces.hpp"
#include "planner/robot_data.hpp"
#include "search/guide.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// Which of a robot's paces has the next round. The likeliest goes first. While it fails, the others get
/// rounds too, with a share of the work that falls with their distance from it.
class PaceSchedule {
 public:
  PaceSchedule(int paces, int likeliest) : paces_(paces), likeliest_(likeliest) {}

  [[nodiscard]] int next() const;
  [[nodiscard]] int rounds() const { return rounds_; }
  /// After a round, notes all that its pace has done so far, in expansions.
  void update(int pace, double work);

 private:
  std::array<double, kMostPaces> work_{};
  int paces_;
  int likeliest_;
  int rounds_ = 0;
  /// That of the first round, which a pace is charged in advance.
  double first_work_ = 0;
};

/// The pace whose manoeuvres suit the room along a guide, and the speeds of the task's start and goal.
/// Without `minds_zones`, the limits along the guide don't slow it.
[[nodiscard]] int likeliest_pace(const RobotData& data, const Task& task, const Guide& guide,
                                 bool minds_zones = true);
/// The slowest pace that keeps up with a trajectory, or with a list of positions.
[[nodiscard]] int pace_of(const RobotData& data, const Trajectory& trajectory);

}  // namespace kinostitch
