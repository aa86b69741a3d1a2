#include "dynamics/scales.hpp"

#include <algorithm>
#include <cmath>

#include "dynamics/arm_balls.hpp"
#include "dynamics/core_radius.hpp"
#include "dynamics/stiffness.hpp"
#include "robots/integrator.hpp"
#include "tape/jacobian.hpp"
#include "tape/slice.hpp"

namespace kinostitch {
namespace {

/// An entry's large difference moves a body by at most this share of the robot's size.
constexpr double kLargeMove = 0.5;
/// It is at least this share of half the range, however small the bodies are.
constexpr double kLeastShare = 0.05;
/// Without a position to carry it along, a robot makes longer manoeuvres.
constexpr double kTimeWithoutPosition = 2.5;
/// A unit lies between an entry's own size and what it covers in a manoeuvre, at these powers of their ratio.
constexpr double kPositionUnit = 0.94;
constexpr double kPositionPower = 0.6;
constexpr double kEntryPower = 0.25;

/// In an arm's reach: about the width of a link, and of a finger.
constexpr double kArmSize = 0.15;
constexpr double kArmThickness = 0.0125;

using Samples = std::vector<std::vector<double>>;

Samples derivatives_at(const Model& model, const Samples& samples) {
  const tape::Tape derivative = derivative_tape(model);
  Samples derivatives;
  for (const auto& in : samples) derivatives.push_back(tape::evaluate(derivative, in));
  return derivatives;
}

/// The top rate of each entry, were its rates uniform.
std::vector<double> top_rates(const Model& model, const Samples& derivatives) {
  std::vector<double> rates(model.state.size());
  for (const auto& derivative : derivatives) {
    for (int i = 0; i < model.state_size(); ++i) rates[i] += square(derivative[i]);
  }
  for (double& rate : rates) rate = std::sqrt(3 * rate / count_of(derivatives));
  return rates;
}

std::vector<bool> find_one_way(const Model& model, const Samples& derivatives) {
  std::vector<int> signs(model.state.size());
  for (const auto& derivative : derivatives) {
    for (int i = 0; i < model.state_size(); ++i)
      signs[i] |= (derivative[i] > 0 ? 1 : 0) | (derivative[i] < 0 ? 2 : 0);
  }
  std::vector<bool> one_way(signs.size());
  for (int i = 0; i < model.state_size(); ++i)
    one_way[i] = signs[i] != 3 && model.state[i].kind == Entry::Kind::kBounded;
  return one_way;
}

double diameter(const Model& model, const std::vector<double>& poses) {
  double widest = 0;
  for (std::size_t a = 0; a < model.bodies.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      const double* p = &poses[a * model.pose_size];
      const double* q = &poses[b * model.pose_size];
      widest = std::max(widest, std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) +
                                    model.bodies[a].outer_radius() + model.bodies[b].outer_radius());
    }
  }
  return widest;
}

/// For each entry, a large difference: half its range or a radian, or less if that moves a body far, as a
/// long arm's joint does.
std::vector<double> large_differences(const Model& model, const Samples& samples, double size) {
  const tape::Jacobian jacobian = tape::differentiate(model.body_poses, model.state_size());
  std::vector<double> leverage(model.state.size());
  for (std::size_t sample = 0; sample < samples.size() && sample < 8; ++sample) {
    const std::vector<double> slopes = tape::evaluate(jacobian.tape, samples[sample]);
    for (int row = 0; row < count_of(model.bodies) * model.pose_size; ++row) {
      const bool turns = row % model.pose_size >= 3;
      // A quaternion changes by half the angle.
      const double radians = model.pose_size == Model::kFullPoseSize ? 2 : 1;
      const double arm = turns ? radians * model.bodies[row / model.pose_size].outer_radius() : 1;
      for (int j = jacobian.first[row]; j < jacobian.first[row + 1]; ++j) {
        leverage[jacobian.column[j]] = std::max(leverage[jacobian.column[j]], arm * std::abs(slopes[j]));
      }
    }
  }
  std::vector<double> differences;
  for (int i = 0; i < model.state_size(); ++i) {
    const bool levers = model.state[i].kind == Entry::Kind::kBounded && leverage[i] > 0 && size > 0;
    differences.push_back(std::clamp(levers ? kLargeMove * size / leverage[i] : kInfinity,
                                     kLeastShare * half_range(model, i), half_range(model, i)));
  }
  return differences;
}

/// A limit's scale is what a difference of `units` in its inputs does to it.
std::vector<double> limit_scales(const tape::Tape& limits, const Samples& samples,
                                 const std::vector<double>& units) {
  std::vector<double> scales(limits.outputs.size());
  if (scales.empty()) return scales;
  const tape::Jacobian jacobian = tape::differentiate(limits, count_of(units));
  for (const auto& in : samples) {
    const std::vector<double> slopes = tape::evaluate(jacobian.tape, in);
    for (std::size_t i = 0; i < scales.size(); ++i) {
      for (int j = jacobian.first[i]; j < jacobian.first[i + 1]; ++j) {
        scales[i] += square(slopes[j] * units[jacobian.column[j]]) / count_of(samples);
      }
    }
  }
  for (double& scale : scales) scale = scale > 0 ? std::sqrt(scale) : 1;
  return scales;
}

/// The controls' own bounds may be far wider than such a limit leaves them, so its scale is at most the room
/// that it has.
std::vector<double> control_limit_scales(const Model& model, const Samples& samples,
                                         std::vector<double> units) {
  if (model.control_limits.empty()) return {};
  for (const Entry& entry : model.control) units.push_back((entry.max - entry.min) / 2);
  const tape::Tape limits = model.control_limit_tape();
  std::vector<double> scales = limit_scales(limits, samples, units);
  std::vector<double> room(scales.size());
  for (const auto& in : samples) {
    const std::vector<double> values = tape::evaluate(limits, in);
    for (std::size_t i = 0; i < room.size(); ++i) {
      const LimitRange& limit = model.control_limits[i];
      room[i] = std::max(room[i], std::min(values[i] - limit.min, limit.max - values[i]));
    }
  }
  for (std::size_t i = 0; i < room.size(); ++i) {
    if (room[i] > 0) scales[i] = std::min(scales[i], room[i]);
  }
  return scales;
}

/// An arm's `bodies` only bound its links, and it works far closer to things than its own length.
void scale_to_arm(const Model& model, Scales& scales) {
  const ArmBalls arm(model);
  const int joints = model.control_size();
  scales.size = arm.reach * kArmSize;
  scales.thickness = arm.reach * kArmThickness;
  std::vector<double> times;
  for (int j = 0; j < joints; ++j) {
    const bool slides =
        std::ranges::any_of(std::span(arm.arm.frames).subspan(1),
                            [&](const Arm::Frame& frame) { return frame.entry == j && frame.slides; });
    // A radian, or what moves the arm as far.
    scales.state[j] = slides ? std::min(arm.reach / 2, half_range(model, j)) : 1;
    scales.state[joints + j] = half_range(model, joints + j);
    const double speed =
        std::min(scales.state[joints + j], std::sqrt(scales.state[j] * model.control[j].max));
    times.push_back(scales.state[j] / speed + speed / model.control[j].max);
  }
  scales.time = std::max(8 * model.dt, std::ranges::max(times));
}

}  // namespace

double half_range(const Model& model, int index) {
  const Entry& entry = model.state[index];
  if (entry.kind == Entry::Kind::kAngle) return 1;
  if (entry.kind == Entry::Kind::kAttitude) return 0.5;
  const auto [min, max] = model.typical[index];
  return index >= model.positions && max > min ? (max - min) / 2 : 1;
}

Scales::Scales(const Model& model, const Samples& samples)
    : core_radius(proven_core_radius(model)), state(model.state.size()) {
  const Samples derivatives = derivatives_at(model, samples);
  rate = top_rates(model, derivatives);
  one_way = find_one_way(model, derivatives);
  for (int axis = 0; axis < model.positions; ++axis) speed = std::max(speed, rate[axis]);
  size = diameter(model, tape::evaluate(model.body_poses, samples[0]));
  for (const BodyShape& body : model.bodies) thickness = std::max(thickness, body.inner_radius());

  const std::vector<double> large = large_differences(model, samples, size);
  std::vector<double> times;
  for (int i = model.positions; i < model.state_size(); ++i) {
    if (rate[i] > 0 && !one_way[i]) times.push_back(large[i] / rate[i]);
  }
  std::ranges::sort(times);
  // One very slow entry does not set the pace.
  if (!times.empty()) time = std::min(times.back(), 6 * times[(times.size() - 1) / 2]);
  if (speed > 0) time = std::max(time, size / speed);
  if (model.positions == 0) time *= kTimeWithoutPosition;
  time = std::clamp(time, 8 * model.dt, 2000 * model.dt);

  // A robot that is a point, or has no body, gets a size from its motion.
  const double travel = speed > 0 ? speed * time : std::max(size, 1.0);
  size = std::max(size, travel / 30);
  thickness = std::max(thickness, size / 30);
  for (int i = 0; i < model.state_size(); ++i) {
    const double range = large[i];
    state[i] = i < model.positions ? kPositionUnit * size * std::pow(travel / size, kPositionPower)
                                   : range * std::pow(std::max(1.0, rate[i] * time / range), kEntryPower);
  }
  if (model.attitude >= 0) {
    const std::span parts(&state[model.attitude], 4);
    std::ranges::fill(parts, std::ranges::max(parts));
  }
  if (model.arm) scale_to_arm(model, *this);
  stiffness = find_stiffness(model, samples, state);
  limit = limit_scales(tape::slice(model.constraints, 0, count_of(model.limits)), samples, state);
  control_limit = control_limit_scales(model, samples, state);
}

}  // namespace kinostitch
