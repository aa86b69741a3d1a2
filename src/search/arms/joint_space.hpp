#pragma once

#include <cstdint>

#include "dynamics/arm_clearance.hpp"
#include "dynamics/dynamics.hpp"
#include "search/arms/ramp.hpp"
#include "support/random.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// What an arm's searches move in: its joints' positions, and whether lines and ramps between them are free.
class JointSpace {
 public:
  explicit JointSpace(const Dynamics& dynamics);

  /// The motions are tested wherever the arm has moved by `spacing`.
  void set_task(const Task& task, double spacing);

  [[nodiscard]] int joints() const { return limits_.joints; }
  [[nodiscard]] double manoeuvre() const { return dynamics_.scales.time; }
  [[nodiscard]] const RampLimits& limits() const { return limits_; }
  /// In units of about a radian.
  [[nodiscard]] double unit(int joint) const { return units_[joint]; }
  [[nodiscard]] double distance(const JointValues& a, const JointValues& b) const;
  [[nodiscard]] JointValues draw(Random& random) const;
  /// A position that each joint could pass on a motion of this duration, from rest to rest.
  [[nodiscard]] JointValues draw_between(const JointValues& from, const JointValues& to, double duration,
                                         Random& random) const;
  /// Within the bounds, and up to `reach` from a position in each joint.
  [[nodiscard]] JointValues draw_near(const JointValues& center, double reach, Random& random) const;

  /// The first end is taken to be free.
  [[nodiscard]] bool free(const JointValues& from, const JointValues& to);
  /// Of the bounds and the still world.
  [[nodiscard]] bool free(const Ramps& ramps);
  /// Of the traffic, if they begin at this time.
  [[nodiscard]] bool clear(const Ramps& ramps, double time);

  [[nodiscard]] ArmClearance& clearance() { return clearance_; }
  [[nodiscard]] const Task& task() const { return *task_; }
  /// Over all tasks, the lines and ramps that were tested.
  [[nodiscard]] std::int64_t tests() const { return tests_; }

 private:
  /// Tests poses at shares of a motion, which `write` puts in a column, until `hit` is true of a batch. Each
  /// batch is spread over all of the motion.
  template <class Write, class Hit>
  bool any_pose(double travel, const Write& write, const Hit& hit);
  [[nodiscard]] double travel(const Ramps& ramps) const;
  void write_pose(const Ramps& ramps, double share, int column);

  const Dynamics& dynamics_;
  ArmClearance clearance_;
  RampLimits limits_;
  JointValues units_{};
  const Task* task_ = nullptr;
  /// Where positions are drawn.
  JointValues low_{};
  JointValues high_{};

  double traffic_speed_ = 0;
  double spacing_ = 0;
  simd::Table<double> poses_;
  std::int64_t tests_ = 0;
};

}  // namespace kinostitch
