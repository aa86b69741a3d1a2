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
/// In manoeuvre times: changing a control by half its range within one.
constexpr double kRoughnessWeight = 0.005;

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

Gears gears_of(std::span<const double> backward_speeds) {
  Gears gears;
  for (const double speed : backward_speeds) {
    if (!(std::abs(speed) > RideCost::kCreep)) continue;
    const int gear = speed > 0 ? -1 : 1;
    gears.changes += gear == -gears.last ? 1 : 0;
    gears.first = gears.first == 0 ? gear : gears.first;
    gears.last = gear;
  }
  return gears;
}

}  // namespace kinostitch
