// An arm's motion primitives, in closed form. Each joint accelerates, coasts, and accelerates the other way.

#pragma once

#include <array>
#include <optional>

#include "dynamics/arm_balls.hpp"

namespace kinostitch {

struct JointState {
  JointValues position{};
  JointValues velocity{};
};

/// What the ramps keep to, either way.
struct RampLimits {
  int joints = 0;
  JointValues speed{};
  JointValues acceleration{};
};

/// Of one joint.
struct Ramp {
  void at(double time, double& position, double& velocity) const;
  /// Whether it stays between two positions for so long.
  [[nodiscard]] bool within(double low, double high, double duration) const;

  double start = 0;
  double speed = 0;
  double acceleration = 0;
  /// It coasts between these times.
  double coast = 0;
  double brake = 0;
};

/// Of all joints, between two of its own times.
struct Ramps {
  [[nodiscard]] double duration() const { return end - begin; }
  /// So long after `begin`.
  [[nodiscard]] JointState at(double time, int joints) const;

  std::array<Ramp, Model::kMaxControlSize> of{};
  double begin = 0;
  double end = 0;
};

/// Close to the quickest from one state to another, in which each joint accelerates as little as it can. None
/// if that takes longer than `longest`.
[[nodiscard]] std::optional<Ramps> ramps_between(const RampLimits& limits, const JointState& from,
                                                 const JointState& to, double longest = kInfinity);
/// From rest to rest, on the straight line.
[[nodiscard]] Ramps straight_ramps(const RampLimits& limits, const JointValues& from, const JointValues& to);
/// Standing still.
[[nodiscard]] Ramps resting_ramps(const JointValues& position, double duration);

}  // namespace kinostitch
