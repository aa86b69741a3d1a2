#include "kinostitch/gains.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "control/tracking_error.hpp"
#include "dynamics/sampling.hpp"
#include "dynamics/scales.hpp"
#include "kinostitch/error.hpp"
#include "tape/jacobian.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace {

using control::Matrix;

/// An error of this share of an entry's scale costs as much as half the range of a control (Bryson's rule).
constexpr double kToleratedShare = 0.5;

/// The next error is `by_error` times this one, plus `by_control` times the change in the control.
struct LinearStep {
  Matrix by_error;
  Matrix by_control;
};

bool all_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

void require_weights(const char* name, const std::vector<double>& weights, const std::vector<Entry>& entries,
                     bool zero_allowed) {
  if (!weights.empty() && weights.size() != entries.size()) {
    throw InputError(
        fmt::format("{} weights: expected {}, but found {}", name, list_entries(entries), weights.size()));
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (std::isfinite(weights[i]) && (weights[i] > 0 || (zero_allowed && weights[i] == 0))) continue;
    throw InputError(fmt::format("{} weights: that of {} must be finite and {}, but is {}", name,
                                 entries[i].name, zero_allowed ? "not negative" : "positive", weights[i]));
  }
}

std::vector<double> derived_error_weights(const Model& model, const Scales& scales) {
  std::vector<double> weights;
  for (int i = 0; i < model.state_size(); ++i) {
    if (i == model.attitude) continue;
    const double scale = scales.state[i] * (model.state[i].kind == Entry::Kind::kAttitude ? 2 : 1);
    weights.push_back(1 / square(kToleratedShare * scale));
  }
  return weights;
}

/// For each control, the change that costs 1. It is 0 for one whose bounds leave it no choice.
std::vector<double> control_units(const Model& model, const std::vector<double>& weights) {
  std::vector<double> units;
  for (const Entry& entry : model.control) {
    const double half_range = (entry.max - entry.min) / 2;
    units.push_back(weights.empty() || half_range == 0 ? half_range : 1 / std::sqrt(weights[units.size()]));
  }
  return units;
}

/// Stands in where the chain rule gives no number, as for the drag v |v| at rest.
double secant(const Model& model, std::vector<double> inputs, int output, int input) {
  const double offset = 1e-6 * std::max(1.0, std::abs(inputs[input]));
  inputs[input] += offset;
  const double above = tape::evaluate(model.step, inputs)[output];
  inputs[input] -= 2 * offset;
  const double slope = (above - tape::evaluate(model.step, inputs)[output]) / (2 * offset);
  return std::isfinite(slope) ? slope : 0;
}

LinearStep linearise(const Model& model, const tape::Jacobian& jacobian, std::span<const double> state,
                     std::span<const double> action) {
  std::vector<double> inputs(state.begin(), state.end());
  model.normalise(inputs);
  inputs.insert(inputs.end(), action.begin(), action.end());
  inputs.push_back(model.dt);
  const std::vector<double> slopes = tape::evaluate(jacobian.tape, inputs);

  const int size = model.state_size();
  Matrix by_state(size, size);
  Matrix by_control(size, model.control_size());
  for (int row = 0; row < size; ++row) {
    for (int i = jacobian.first[row]; i < jacobian.first[row + 1]; ++i) {
      const int column = jacobian.column[i];
      (column < size ? by_state(row, column) : by_control(row, column - size)) =
          std::isfinite(slopes[i]) ? slopes[i] : secant(model, inputs, row, column);
    }
  }
  const Matrix to_error = control::error_by_state(model, tape::evaluate(model.step, inputs));
  return {to_error * by_state * control::state_by_error(model, state), to_error * by_control};
}

}  // namespace

Rows tracking_gains(const Robot& robot, const Trajectory& trajectory, const TrackingWeights& weights) {
  const Model& model = robot.model();
  validate_trajectory(model, trajectory);
  require_weights("error", weights.error, control::error_entries(model), true);
  require_weights("control", weights.control, model.control, false);

  const Scales scales(model, sample_steps(model, 128));
  const tape::Jacobian jacobian = tape::differentiate(model.step, model.state_size() + model.control_size());
  std::vector<double> error_weights =
      weights.error.empty() ? derived_error_weights(model, scales) : weights.error;
  const Matrix error_cost = Matrix::diagonal(error_weights);
  // In these units R is the identity, however unlike the controls' sizes are.
  const Matrix units = Matrix::diagonal(control_units(model, weights.control));
  const Matrix identity = Matrix::diagonal(std::vector<double>(model.control.size(), 1));

  // The last error counts as if it stayed for a manoeuvre's time, or the gains would fade before the goal.
  for (double& weight : error_weights) weight *= scales.time / model.dt;
  Matrix cost_to_go = Matrix::diagonal(error_weights);

  Rows gains(trajectory.actions.size(), model.control.size() * error_weights.size());
  for (std::size_t k = gains.size(); k-- > 0;) {
    if (!all_finite(trajectory.states[k]) || !all_finite(trajectory.actions[k])) {
      throw InputError(fmt::format("step {}: the state or the action is not finite", k));
    }
    const LinearStep step = linearise(model, jacobian, trajectory.states[k], trajectory.actions[k]);
    const Matrix push = step.by_control * units;
    const Matrix weighted = push.transposed() * cost_to_go;
    const Matrix gain = solve(identity + weighted * push, weighted * step.by_error);
    // This form of the Riccati recursion stays positive definite under rounding.
    const Matrix closed_loop = step.by_error - push * gain;
    cost_to_go = error_cost + gain.transposed() * gain + closed_loop.transposed() * cost_to_go * closed_loop;

    std::ranges::copy((units * gain).values(), gains[k].begin());
    if (!all_finite(gains[k])) {
      throw InputError(fmt::format("step {}: no finite gains hold {} on this trajectory", k, model.name));
    }
  }
  return gains;
}

}  // namespace kinostitch
