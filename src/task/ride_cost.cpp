#include "task/ride_cost.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dynamics/sampling.hpp"
#include "kinostitch/error.hpp"
#include "robots/equations/expression.hpp"
#include "tape/recorder.hpp"

namespace kinostitch {
namespace {

using Symbols = std::vector<Symbol>;

// The default preferences. The clearance is in half widths of the body, and a change of gear in manoeuvre
// times.
constexpr double kClearance = 1.5;
constexpr double kReverse = 3;
constexpr double kGearChange = 1;
constexpr double kReserve = 0.08;
/// In the way that a manoeuvre covers. A robot strays in proportion to that, however small its body is.
constexpr double kLeastClearance = 1.0 / 30;

// The weights, in seconds for each second. Each motion's is below 1, so that its top rate is still worth
// using.

/// Moving at top speed, turning at the rate that goes with that, and a tilt of one radian.
constexpr double kSpeedWeight = 0.2;
constexpr double kTurnWeight = 0.2;
constexpr double kTiltWeight = 0.3;
/// Moving at all, which sets in at a share `kCreep` of the top rate.
constexpr double kCreepWeight = 0.02;
constexpr double kCreep = 0.03;
/// Using all of a control's reserve. At this weight, a robot that it would speed up takes a tenth of it.
constexpr double kReserveWeight = 0.5;
/// The state's bounds get this share of that reserve, since feedback also has to let the robot catch up.
constexpr double kStateReserve = 0.4;
/// Yawing at that rate again, but in proportion, which is what takes the last wiggles out of a straight.
constexpr double kYawWeight = 0.15;
/// Touching an obstacle. At this weight, cutting a corner wins back only a few percent of the clearance.
constexpr double kClosenessWeight = 8;
/// In manoeuvre times: changing a control by half its range within one.
constexpr double kRoughnessWeight = 0.005;
/// Times what it saves to stop short of a goal region's middle.
constexpr double kOffMiddleWeight = 3;
/// How steeply the clearance is to open away from a start or a goal that has less.
constexpr double kClearanceSlope = 0.25;

/// |z|, rounded off within `width` of 0. The curvature is that of the parabola which touches it at ±z.
RideCost::Expansion huber(double z, double width, double weight) {
  const double size = std::abs(z);
  const double curvature = weight / std::max(size, width);
  return {weight * (size < width ? square(z) / (2 * width) : size - width / 2), curvature * z, curvature};
}

RideCost::Expansion squared_excess(double excess, double weight) {
  if (excess <= 0) return {};
  return {weight * square(excess), 2 * weight * excess, 2 * weight};
}

/// The use of a reserve of this `width`. Short of it there is no cost but some curvature, so that a step
/// which makes for the bound stops about where the reserve begins.
RideCost::Expansion reserve_excess(double excess, double width, double weight) {
  if (excess > 0) return squared_excess(excess, weight / square(width));
  return {0, 0, 2 * weight / (square(width) + 10 * square(excess))};
}

double preferred(const char* name, std::optional<double> value, double fallback, double least, double most) {
  if (value && !(*value >= least && *value <= most))
    throw InputError(fmt::format("preferences.{} is {}: expected {} to {}", name, *value, least, most));
  return value.value_or(fallback);
}

Symbols rates_of(const Model& model, Symbols x, const Symbols& u) {
  x.insert(x.end(), u.begin(), u.end());
  Symbols rate(model.rate.outputs.size());
  Symbols scratch;
  tape::evaluate<Symbol>(model.rate, x, rate, scratch);
  return rate;
}

bool moves_along_heading(const Symmetry& symmetry) {
  return !symmetry.headings.empty() && symmetry.velocity[0] < 0;
}

Symbol backward_speed(const Dynamics& dynamics, const Symbols& x, const Symbols& rate) {
  const Symmetry& symmetry = dynamics.symmetry;
  if (!moves_along_heading(symmetry)) return 0;
  const Symbol& heading = x[symmetry.headings[0]];
  return -(rate[0] * cos(heading) + rate[1] * sin(heading));
}

double top_backward_speed(const Dynamics& dynamics) {
  const Model& model = dynamics.placeless().model;
  tape::Recorder recorder;
  const Symbols x = recorder.inputs(model.state_size());
  const Symbols u = recorder.inputs(model.control_size());
  const tape::Tape speed = recorder.finish({backward_speed(dynamics, x, rates_of(model, x, u))});
  double top = 0;
  for (const auto& in : sample_steps(model, 64)) top = std::max(top, tape::evaluate(speed, in)[0]);
  return top;
}

bool rests_without_control(const Model& model) {
  std::vector<double> in(model.step.inputs);
  Random random(0);
  sample_state(model, 0, random, in);
  in.back() = model.dt;
  return model.distance(in, tape::evaluate(model.step, in)) == 0;
}

Symbol user_term(const Model& model, const std::string& text, const Symbols& x, const Symbols& u) {
  if (text.empty()) return 0;
  using equations::Dependence;
  equations::Scope scope;
  Parameters file;
  const Parameters& source =
      file.add("preferences", Parameters::Kind::kMap).add("cost", Parameters::Kind::kScalar, text);
  for (int i = 0; i < model.state_size(); ++i) scope.define(model.state[i].name, {x[i], Dependence::kState});
  for (int j = 0; j < model.control_size(); ++j)
    scope.define(model.control[j].name, {u[j], Dependence::kControl});
  return equations::parse_expression(source, scope, Dependence::kControl).symbol;
}

/// Turning counts as fast once the outline moves by it as it does at top speed.
double fast_turn(const Scales& scales) {
  return scales.speed > 0 ? 2 * scales.speed / scales.size : kInfinity;
}

/// As a share of a fast one.
Symbol yaw_rate(const Dynamics& dynamics, const Symbols& rate) {
  const Scales& scales = dynamics.scales;
  if (const int q = dynamics.model.attitude; q >= 0)
    return rate[q + 2] / std::min(1 / scales.time, fast_turn(scales));
  if (dynamics.symmetry.headings.empty()) return 0;
  const int heading = dynamics.symmetry.headings[0];
  return scales.rate[heading] > 0 ? rate[heading] / std::min(scales.rate[heading], fast_turn(scales)) : 0;
}

void add_motion_residuals(const Dynamics& dynamics, double top_speed, const Symbols& x, const Symbols& rate,
                          Symbols& terms) {
  const Model& model = dynamics.model;
  const Scales& scales = dynamics.scales;
  for (int axis = 0; axis < model.positions && scales.speed > 0; ++axis)
    terms.push_back(rate[axis] * (std::sqrt(kSpeedWeight / 2) / std::max(scales.speed, top_speed)));

  for (int i = 0; i < model.state_size(); ++i) {
    const int place = model.attitude >= 0 && i > model.attitude ? i - 1 : i;
    if (model.is_angle(i) && scales.rate[i] > 0) {
      const bool yaws = std::ranges::count(dynamics.symmetry.headings, i) > 0 ||
                        std::ranges::count(dynamics.symmetry.slides, i) > 0;
      terms.push_back(rate[place] * (std::sqrt(kTurnWeight) /
                                     std::min(scales.rate[i], yaws ? fast_turn(scales) : kInfinity)));
    } else if (i == model.attitude) {
      terms.push_back(yaw_rate(dynamics, rate) * std::sqrt(kTurnWeight));
      // x² + y² of a quaternion is sin² of half the tilt.
      for (const int part : {i, i + 1}) terms.push_back(x[part] * (2 * std::sqrt(kTiltWeight)));
    }
  }
}

}  // namespace

RideCost::RideCost(const Dynamics& robot, const Preferences& wishes, double top_speed)
    : dynamics(robot), preferences(wishes) {
  const Model& model = dynamics.model;
  const Scales& scales = dynamics.scales;
  constexpr double kHuge = 1e6;
  clearance = preferred("clearance", wishes.clearance,
                        std::max(kClearance * scales.thickness, kLeastClearance * scales.speed * scales.time),
                        0, kHuge);
  reverse = preferred("reverse", wishes.reverse, kReverse, 1, kHuge);
  gear_change = preferred("gear_change", wishes.gear_change, kGearChange * scales.time, 0, kHuge);
  smoothness =
      preferred("smoothness", wishes.smoothness, 1, 0, kHuge) * kRoughnessWeight * square(scales.time);
  reserve = preferred("reserve", wishes.reserve, kReserve, 0, 0.99);

  for (int i = 0; i < model.state_size() && reserve > 0; ++i) {
    const Entry& entry = model.state[i];
    if (entry.kind == Entry::Kind::kBounded && entry.max > entry.min && !scales.one_way[i])
      reserved_entries.push_back(i);
  }
  rests = rests_without_control(model);
  has_gears = moves_along_heading(dynamics.symmetry);

  tape::Recorder recorder;
  const Symbols x = recorder.inputs(model.state_size());
  const Symbols u = recorder.inputs(model.control_size());
  const Symbols rate = rates_of(model, x, u);
  const double top = top_backward_speed(dynamics);
  Symbols outputs{top > 1e-3 * scales.speed ? backward_speed(dynamics, x, rate) / top : 0,
                  yaw_rate(dynamics, rate), user_term(model, wishes.cost, x, u)};
  add_motion_residuals(dynamics, top_speed, x, rate, outputs);
  terms = recorder.finish(outputs);
  jacobian = tape::differentiate(terms, terms.inputs);
  term_values = tape::Program(terms);
  term_derivatives = tape::Program(jacobian.tape);
}

RideCost::Expansion RideCost::expand(int term, double value) const {
  if (term >= kFirstResidual) return {square(value), 2 * value, 2};
  if (term == kYawRate) return huber(value, kCreep, kYawWeight);
  // The user's term is taken for the square of some residual, which gives it a curvature.
  if (term == kUserTerm) return {value, 1, 1 / (2 * std::abs(value) + 0.1)};
  // Cauchy's loss is steep near 0 and flat beyond, so the robot stands still or moves, but does not creep.
  const double curvature = kCreepWeight / (square(kCreep) + square(value));
  const Expansion astern = value > 0 ? huber(value, kCreep, reverse - 1) : Expansion();
  return {astern.value + kCreepWeight / 2 * std::log1p(square(value / kCreep)),
          astern.slope + curvature * value, astern.curvature + curvature};
}

RideCost::Expansion RideCost::reserve_use(int control, double level) const {
  const Entry& entry = dynamics.model.control[control];
  if (reserve == 0 || (rests && (level < 0 ? entry.min : entry.max) == 0)) return {};
  // A reserve that was asked for is all but kept.
  const double weight = (preferences.reserve ? 10 : 1) * kReserveWeight;
  Expansion use = reserve_excess(std::abs(level) - (1 - reserve), reserve, weight);
  use.slope = std::copysign(use.slope, level);
  return use;
}

RideCost::Expansion RideCost::state_reserve_use(int index, double value) const {
  const Entry& entry = dynamics.model.state[index];
  const bool near_min = value - entry.min < entry.max - value;
  const double slack = near_min ? value - entry.min : entry.max - value;
  const double width =
      kStateReserve * reserve * std::min(dynamics.scales.state[index], (entry.max - entry.min) / 2);
  // A bound of 0 is one that the robot comes to rest on.
  if (!(slack < 10 * width) || (near_min ? entry.min : entry.max) == 0) return {};
  Expansion use = reserve_excess(width - slack, width, kStateReserve * kReserveWeight);
  use.slope = near_min ? -use.slope : use.slope;
  return use;
}

RideCost::Expansion RideCost::closeness(double distance, double target) const {
  if (distance >= target || clearance == 0) return {};
  // Touching costs the same however little room there is. A clearance that was asked for counts double.
  const double weight = (preferences.clearance ? 2 : 1) * kClosenessWeight;
  Expansion near = squared_excess(target - distance, weight / square(std::max(target, clearance / 50)));
  near.slope = -near.slope;
  return near;
}

RideCost::Expansion RideCost::off_middle(int entry, double offset, double tolerance) const {
  const double rate = dynamics.scales.rate[entry];
  if (tolerance == 0 || tolerance == kInfinity || rate == 0 || dynamics.scales.one_way[entry]) return {};
  return huber(offset, std::min(tolerance, dynamics.scales.state[entry]) / 10, kOffMiddleWeight / rate);
}

Gears gears_of(std::span<const double> backward_speeds) {
  Gears gears;
  for (const double speed : backward_speeds) {
    if (!(std::abs(speed) > kCreep)) continue;
    const int gear = speed > 0 ? -1 : 1;
    gears.changes += gear == -gears.last ? 1 : 0;
    gears.first = gears.first == 0 ? gear : gears.first;
    gears.last = gear;
  }
  return gears;
}

double RideCost::clearance_near(double at_end, double distance) const {
  return std::min(clearance, at_end + kClearanceSlope * distance);
}

}  // namespace kinostitch
