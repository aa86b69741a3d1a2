#include "search/arms/ramp.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

/// The relative slack in comparisons with a limit that a ramp was made to meet.
constexpr double kRampSlack = 1 + 1e-6;

/// One joint's task: to cover a way between two velocities.
struct JointMove {
  [[nodiscard]] double least_time() const {
    const double sign = way * acceleration >= (from + to) / 2 * std::abs(to - from) ? 1 : -1;
    const double needed =
        std::sqrt(std::max(0.0, sign * acceleration * way + (square(from) + square(to)) / 2));
    const double peak = sign * std::min(needed, speed);
    const double ramps = (std::abs(peak - from) + std::abs(peak - to)) / acceleration;
    return needed > speed ? ramps + (square(needed) - square(speed)) / (acceleration * speed) : ramps;
  }

  /// The gentlest that takes so long; false if even that is too hard.
  bool fit(double time, Ramp& ramp) const {
    const double change = to - from;
    const double excess = way - time * (from + to) / 2;
    double rate =
        (2 * excess + std::copysign(std::sqrt(4 * square(excess) + square(time * change)), excess)) /
        square(time);
    ramp.speed = from;
    ramp.coast = ramp.brake = rate != 0 ? (time + change / rate) / 2 : 0;
    if (std::abs(from + rate * ramp.coast) > speed * kRampSlack) {
      const double peak = std::copysign(speed, rate);
      const double spare = time * peak - way;
      if (!(spare * peak > 0)) return false;
      rate = (square(peak - from) + square(peak - to)) / (2 * spare);
      ramp.coast = (peak - from) / rate;
      ramp.brake = time - (peak - to) / rate;
    }
    ramp.acceleration = rate;
    return std::abs(rate) <= acceleration * kRampSlack && ramp.coast <= ramp.brake * kRampSlack;
  }

  double way;
  double from;
  double to;
  double speed;
  double acceleration;
};

}  // namespace

void Ramp::at(double time, double& position, double& velocity) const {
  const double first = std::min(time, coast);
  const double last = std::max(0.0, time - brake);
  position = start + speed * time + acceleration * (first * (time - first / 2) - last * last / 2);
  velocity = speed + acceleration * (first - last);
}

bool Ramp::within(double low, double high, double duration) const {
  if (acceleration == 0) return true;
  // It can turn round once before it coasts, and once after.
  const double stop = -speed / acceleration;
  return std::ranges::all_of(std::array{std::min(stop, coast), std::max(brake, brake + coast - stop)},
                             [&](double time) {
                               double position = 0;
                               double velocity = 0;
                               at(time, position, velocity);
                               return time <= 0 || time >= duration || (position >= low && position <= high);
                             });
}

JointState Ramps::at(double time, int joints) const {
  JointState state;
  for (int j = 0; j < joints; ++j) of[j].at(begin + time, state.position[j], state.velocity[j]);
  return state;
}

std::optional<Ramps> ramps_between(const RampLimits& limits, const JointState& from, const JointState& to,
                                   double longest) {
  std::array<JointMove, Model::kMaxControlSize> moves;  // NOLINT(*-member-init)
  double time = 1e-6;
  for (int j = 0; j < limits.joints; ++j) {
    // A start or a goal may be faster than the ramps would be.
    const double speed = std::max({limits.speed[j], std::abs(from.velocity[j]), std::abs(to.velocity[j])});
    moves[j] = {to.position[j] - from.position[j], from.velocity[j], to.velocity[j], speed,
                limits.acceleration[j]};
    time = std::max(time, moves[j].least_time());
  }
  // A joint that moves at both ends may be able to take a little time or much, but nothing in between.
  constexpr int kLonger = 24;
  for (int tries = 0; tries < kLonger && time <= longest; time *= 1 + 0.05 * ++tries) {
    Ramps ramps{.end = time};
    int j = 0;
    for (; j < limits.joints && moves[j].fit(time, ramps.of[j]); ++j) ramps.of[j].start = from.position[j];
    if (j == limits.joints) return ramps;
  }
  return std::nullopt;
}

Ramps straight_ramps(const RampLimits& limits, const JointValues& from, const JointValues& to) {
  // In shares of the line.
  double speed = kInfinity;
  double acceleration = kInfinity;
  for (int j = 0; j < limits.joints; ++j) {
    speed = std::min(speed, limits.speed[j] / std::abs(to[j] - from[j]));
    acceleration = std::min(acceleration, limits.acceleration[j] / std::abs(to[j] - from[j]));
  }
  if (std::isinf(acceleration)) return resting_ramps(from, 0);
  speed = std::min(speed, std::sqrt(acceleration));
  Ramps ramps{.end = 1 / speed + speed / acceleration};
  for (int j = 0; j < limits.joints; ++j)
    ramps.of[j] = {from[j], 0, acceleration * (to[j] - from[j]), speed / acceleration, 1 / speed};
  return ramps;
}

Ramps resting_ramps(const JointValues& position, double duration) {
  Ramps ramps{.end = duration};
  for (std::size_t j = 0; j < position.size(); ++j) ramps.of[j].start = position[j];
  return ramps;
}

}  // namespace kinostitch
