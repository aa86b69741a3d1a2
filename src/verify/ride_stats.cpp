#include "verify/ride_stats.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "kinostitch/error.hpp"
#include "verify/clearance.hpp"
#include "verify/reach.hpp"
#include "verify/tolerances.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace {

/// In metres. A robot that comes to rest may creep either way by less, and changes no gear for it.
constexpr double kShortestLeg = 0.01;

/// The angle that the velocity points along and turns with, or -1. A rotor's tilt, and the attitude of a
/// craft that drifts, are not headings.
int heading_entry(const Model& model) {
  if (model.positions < 2) return -1;
  // A state and a control at which the robot moves, and no term vanishes by chance.
  std::vector<double> in;
  for (const auto* entries : {&model.state, &model.control}) {
    for (const Entry& entry : *entries)
      in.push_back(std::isfinite(entry.max - entry.min) ? std::lerp(entry.min, entry.max, 0.85) : 0.3);
  }
  const auto velocity = [&] {
    const std::vector<double> rate = tape::evaluate(model.rate, in);
    return std::complex(rate[0], rate[1]);
  };
  constexpr double kTurn = 0.1;
  const std::complex<double> before = velocity();
  int heading = -1;
  // A current or a wind keeps the velocity from turning in full.
  double least_lag = 0.75 * kTurn;
  for (int i = 0; i < model.state_size(); ++i) {
    if (!model.is_angle(i)) continue;
    const double angle = std::exchange(in[i], in[i] + kTurn);
    const double lag = std::abs(std::arg(velocity() / before) - kTurn);
    in[i] = angle;
    const bool along = std::abs(std::cos(std::arg(before) - angle)) > 0.1;
    if (along && lag < least_lag - 1e-9) {
      least_lag = lag;
      heading = i;
    }
  }
  return heading;
}

/// How far step `k` goes along the heading.
double advance_of(const Rows& states, std::size_t k, int heading) {
  const auto from = states[k];
  const auto to = states[k + 1];
  return (to[0] - from[0]) * std::cos(from[heading]) + (to[1] - from[1]) * std::sin(from[heading]);
}

double reverse_distance(const Model& model, const Rows& states, int heading) {
  double distance = 0;
  for (std::size_t k = 0; k + 1 < states.size(); ++k) {
    if (advance_of(states, k, heading) >= 0) continue;
    double squares = 0;
    for (int axis = 0; axis < model.positions; ++axis)
      squares += square(states[k + 1][axis] - states[k][axis]);
    distance += std::sqrt(squares);
  }
  return distance;
}

StateBox box_around(const Rows& states) {
  StateBox box;
  for (std::size_t i = 0; i < states.width(); ++i) {
    box[i] = {kInfinity, -kInfinity};
    for (std::size_t k = 0; k < states.size(); ++k)
      box[i] = {std::min(box[i].low, states[k][i]), std::max(box[i].high, states[k][i])};
  }
  return box;
}

}  // namespace

std::vector<Leg> legs_of(const Model& model, const Rows& states) {
  std::vector<Leg> legs;
  const int heading = heading_entry(model);
  for (std::size_t k = 0; heading >= 0 && k + 1 < states.size();) {
    Leg leg{k, k, advance_of(states, k, heading) < 0};
    double length = 0;
    for (; k + 1 < states.size(); ++k) {
      const double advance = advance_of(states, k, heading);
      if ((advance < 0) != leg.reverse) break;
      length += std::abs(advance);
    }
    leg.last = k;
    if (length <= kShortestLeg) continue;
    if (!legs.empty() && legs.back().reverse == leg.reverse) {
      legs.back().last = leg.last;
    } else {
      legs.push_back(leg);
    }
  }
  return legs;
}

std::optional<ClosestApproach> closest_approach(const Model& model, Environment environment,
                                                const Rows& states) {
  const bool mapped = environment.map.dimensions() > 0;
  if (states.empty() || is_open(environment)) return std::nullopt;
  const StateBox box = box_around(states);
  // Merging a large map's cells takes longer than a plan, so look first at those near the trajectory.
  for (const double reach : {mapped ? 1 : kInfinity, kInfinity}) {
    environment.margin = reach;
    std::vector<exact::Solid> cells = reachable_map(model, environment, box).solids();
    environment.margin = 0;
    ExactClearance clearance(model, environment, std::move(cells));
    ClosestApproach closest{0, reach};
    for (std::size_t k = 0; k < states.size(); ++k) {
      const double distance =
          clearance.at(states[k], closest.clearance, static_cast<double>(k) * model.dt).clearance;
      if (distance < closest.clearance) closest = {k, distance};
    }
    // An arm's base touches its table, whichever way that rounds.
    if (std::abs(closest.clearance) <= tolerance::kPenetration)
      closest.clearance = std::abs(closest.clearance);
    if (closest.clearance < reach) return closest;
  }
  return std::nullopt;
}

RideStats ride_stats(const Problem& problem, const Trajectory& trajectory) {
  const Model& model = problem.robot.model();
  const Rows& states = trajectory.states;
  validate_environment(model, problem.environment);
  validate_trajectory(model, trajectory);
  if (!std::all_of(states.data(), states.data() + states.size() * states.width(),
                   [](double x) { return std::isfinite(x); })) {
    throw InputError("states: they hold NaN or infinity");
  }
  RideStats stats;
  if (const auto closest = closest_approach(model, problem.environment, states))
    stats.least_clearance = closest->clearance;
  if (const int heading = heading_entry(model); heading >= 0) {
    stats.reverse_distance = reverse_distance(model, states, heading);
    stats.gear_changes = std::max(count_of(legs_of(model, states)) - 1, 0);
  }
  return stats;
}

}  // namespace kinostitch
