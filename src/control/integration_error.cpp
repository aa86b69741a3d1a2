#include "control/integration_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kinostitch/gains.hpp"
#include "robots/integrator.hpp"
#include "verify/tolerances.hpp"
#include "verify/validate.hpp"
#include "verify/verifier.hpp"

namespace kinostitch::control {
namespace {

/// So many Runge-Kutta steps in place of one leave 1/256 of its error.
constexpr int kFineSteps = 4;

/// The most that a point of the outline moves from one set of poses to the other.
double outline_shift(const Model& model, const std::vector<double>& from, std::vector<double> to) {
  double most = 0;
  for (int i = 0; i < count_of(model.bodies); ++i) {
    const int first = i * model.pose_size;
    if (model.pose_size == Model::kUprightPoseSize)
      to[first + 3] = from[first + 3] + wrap_angle(to[first + 3] - from[first + 3]);
    most = std::max(most, model.travel(i, &from[first], &to[first]));
  }
  return most;
}

}  // namespace

std::vector<double> integration_errors(const Model& model, const Trajectory& trajectory) {
  const tape::Tape fine_step = step_tape(model, Integrator::kRk4);
  std::vector<double> inputs(fine_step.inputs, model.dt / kFineSteps);
  const std::span x(inputs.data(), model.state.size());
  std::vector<double> scratch;
  std::vector<double> sum(x.size());
  std::vector<double> errors{0};
  for (std::size_t k = 0; k < trajectory.actions.size(); ++k) {
    std::ranges::copy(trajectory.actions[k], std::ranges::copy(trajectory.states[k], inputs.begin()).out);
    for (int part = 0; part < kFineSteps; ++part) tape::evaluate<double>(fine_step, inputs, x, scratch);
    const std::span next = trajectory.states[k + 1];
    model.align(x, next);
    // The rate may be undefined just off the trajectory. Such a step tells nothing.
    const bool known = std::ranges::all_of(x, [](double value) { return std::isfinite(value); });
    const bool flips = model.attitude_flips(trajectory.states[k], next);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (flips && model.state[i].kind == Entry::Kind::kAttitude) sum[i] = -sum[i];
      if (known) sum[i] += x[i] - next[i];
      x[i] = next[i] + sum[i];
    }
    errors.push_back(
        outline_shift(model, tape::evaluate(model.body_poses, next), tape::evaluate(model.body_poses, x)));
  }
  return errors;
}

}  // namespace kinostitch::control

namespace kinostitch {

std::optional<std::string> integration_warning(const Problem& problem, const Trajectory& trajectory) {
  validate_problem(problem);
  validate_trajectory(problem.robot.model(), trajectory);
  const Environment& environment = problem.environment;
  if (is_open(environment)) return std::nullopt;
  const Model& model = problem.robot.model();
  const std::vector<double> errors = control::integration_errors(model, trajectory);
  const double largest = std::ranges::max(errors);
  // Validity itself allows this much.
  double shortfall = tolerance::kPenetrationBetween;
  if (largest <= shortfall) return std::nullopt;

  Verifier verifier(model, environment);
  const ExactClearance::WithoutMargin to_obstacles(verifier.clearance());
  std::size_t worst = 0;
  double room = 0;
  for (std::size_t k = 1; k < errors.size(); ++k) {
    const NearestPair nearest = verifier.clearance().at(trajectory.states[k], errors[k] - shortfall,
                                                        static_cast<double>(k) * model.dt);
    if (nearest.obstacle < 0) continue;
    worst = k;
    room = std::max(nearest.clearance, 0.0);
    shortfall = errors[k] - nearest.clearance;
  }
  if (worst == 0) return std::nullopt;
  const bool euler = model.integrator == Integrator::kEuler;
  return fmt::format(
      "at {:g} s, {} steps misplace the robot by about {:.2g}, but it is only {:.2g} from an obstacle, so a "
      "real one may hit it; {} in the robot's file, or set environment.margin above {:.2g}",
      static_cast<double>(worst) * model.dt, euler ? "Euler" : "Runge-Kutta", errors[worst], room,
      euler ? "set 'integrator: rk4'" : "shorten dt", largest);
}

}  // namespace kinostitch
