// The terms of the cost `ride`, for a number or for a vector of lanes. So they choose by `?:` alone.
#pragma once

#include <cmath>

#include "task/ride_cost.hpp"

namespace kinostitch::ride_terms {
// Each instruction set needs a copy of its own, which the linker must not merge.
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

// The weights, in seconds for each second.

/// Moving at all, which sets in at a share `RideCost::kCreep` of the top rate.
inline constexpr double kCreepWeight = 0.02;
/// Using all of a control's reserve. At this weight, a robot that it would speed up takes a tenth of it.
inline constexpr double kReserveWeight = 0.5;
/// The state's bounds get this share of that reserve, since feedback also has to let the robot catch up.
inline constexpr double kStateReserve = 0.4;
/// Yawing at a fast rate, in proportion, which is what takes the last wiggles out of a straight.
inline constexpr double kYawWeight = 0.15;
/// Touching an obstacle. At this weight, cutting a corner wins back only a few percent of the clearance.
inline constexpr double kClosenessWeight = 8;
/// Times what it saves to stop short of a goal region's middle.
inline constexpr double kOffMiddleWeight = 3;
/// How steeply the clearance is to open away from a start or a goal that has less.
inline constexpr double kClearanceSlope = 0.25;

/// A term's share of the running cost, its derivative, and the curvature that Gauss-Newton gives it.
template <class N>
struct Expansion {
  template <class Condition>
  [[nodiscard]] Expansion where(Condition holds) const {
    return {holds ? value : N{}, holds ? slope : N{}, holds ? curvature : N{}};
  }

  N value{};
  N slope{};
  N curvature{};
};

template <class N>
N magnitude(N z) {
  return z < 0 ? -z : z;
}

/// |z|, rounded off within `width` of 0. The curvature is that of the parabola which touches it at ±z.
template <class N>
Expansion<N> huber(N z, double width, double weight) {
  const N size = magnitude(z);
  const N curvature = weight / (size < width ? N{} + width : size);
  return {weight * (size < width ? z * z * (0.5 / width) : size - width / 2), curvature * z, curvature};
}

/// The use of a reserve of this `width`. Short of it there is no cost but some curvature, so that a step
/// which makes for the bound stops about where the reserve begins. The excess grows with `outward`.
template <class N>
Expansion<N> reserve_excess(N excess, N outward, double width, double weight) {
  const N used = excess > 0 ? excess : N{};
  const double steepness = weight / (width * width);
  return {steepness * used * used, 2 * steepness * (outward < 0 ? -used : used),
          2 * weight / (width * width + 10 * (excess - used) * (excess - used))};
}

/// Of an output of `RideCost::terms`. `log` is the natural logarithm.
template <class N, class Log>
Expansion<N> expand(const RideCost& ride, int term, N value, const Log& log) {
  constexpr double kCreep = RideCost::kCreep;
  if (term >= RideCost::kFirstResidual) return {value * value, 2 * value, N{} + 2};
  if (term == RideCost::kYawRate) return huber(value, kCreep, kYawWeight);
  // The user's term is taken for the square of some residual, which gives it a curvature.
  if (term == RideCost::kUserTerm) return {value, N{} + 1, 1 / (2 * magnitude(value) + 0.1)};
  // Cauchy's loss is steep near 0 and flat beyond, so the robot stands still or moves, but does not creep.
  const N curvature = kCreepWeight / (kCreep * kCreep + value * value);
  const Expansion<N> astern = huber(value, kCreep, ride.reverse - 1).where(value > 0);
  return {astern.value + kCreepWeight / 2 * log(1 + value * value * (1 / (kCreep * kCreep))),
          astern.slope + curvature * value, astern.curvature + curvature};
}

/// Of a control's value, in halves of its range from the middle.
template <class N>
Expansion<N> reserve_use(const RideCost& ride, int control, N level) {
  if (ride.reserve == 0) return {};
  const Entry& entry = ride.dynamics.model.control[control];
  // A reserve that was asked for is all but kept.
  const double weight = (ride.preferences.reserve ? 10 : 1) * kReserveWeight;
  const Expansion<N> use = reserve_excess(magnitude(level) - (1 - ride.reserve), level, ride.reserve, weight);
  return ride.rests ? use.where((level < 0 ? N{} + entry.min : N{} + entry.max) != 0) : use;
}

/// Of the value of one of `RideCost::reserved_entries`.
template <class N>
Expansion<N> state_reserve_use(const RideCost& ride, int index, N value) {
  const Entry& entry = ride.dynamics.model.state[index];
  const N above = value - entry.min;
  const N under = entry.max - value;
  const N slack = above < under ? above : under;
  const double half_range = (entry.max - entry.min) / 2;
  const double scale = ride.dynamics.scales.state[index];
  const double width = kStateReserve * ride.reserve * (scale < half_range ? scale : half_range);
  // A bound of 0 is one that the robot comes to rest on.
  return reserve_excess(width - slack, above - under, width, kStateReserve * kReserveWeight)
      .where(slack < 10 * width)
      .where((above < under ? N{} + entry.min : N{} + entry.max) != 0);
}

/// Of the distance to the nearest obstacle, where there is room for `target`.
template <class N>
Expansion<N> closeness(const RideCost& ride, N distance, N target) {
  if (ride.clearance == 0) return {};
  // Touching costs the same however little room there is. A clearance that was asked for counts double.
  const N room = target < ride.clearance / 50 ? N{} + ride.clearance / 50 : target;
  const N weight = (ride.preferences.clearance ? 2 : 1) * kClosenessWeight / (room * room);
  const N excess = target - distance;
  return Expansion<N>{weight * excess * excess, -2 * weight * excess, 2 * weight}.where(excess > 0);
}

/// The clearance that is asked for at `distance` from a start or a goal that has only `at_end`.
template <class N>
N clearance_near(const RideCost& ride, double at_end, N distance) {
  const N opened = at_end + kClearanceSlope * distance;
  return opened < ride.clearance ? opened : N{} + ride.clearance;
}

/// Of the last state's offset from the middle of a goal region, in one entry.
inline Expansion<double> off_middle(const RideCost& ride, int entry, double offset, double tolerance) {
  const Scales& scales = ride.dynamics.scales;
  const double rate = scales.rate[entry];
  if (tolerance == 0 || tolerance == kInfinity || rate == 0 || scales.one_way[entry]) return {};
  return huber(offset, std::fmin(tolerance, scales.state[entry]) / 10, kOffMiddleWeight / rate);
}

}  // namespace
}  // namespace kinostitch::ride_terms
