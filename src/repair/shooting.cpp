#include "repair/shooting.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

namespace kinostitch {

using simd::kGroup;

void Shooting::lay_out(int step_count, int interval_count, int samples_per_interval) {
  assert(interval_count > 0 && interval_count <= step_count);
  knots.resize(interval_count + 1);
  for (int k = 0; k <= interval_count; ++k)
    knots[k] = static_cast<int>(std::int64_t{k} * step_count / interval_count);
  lay_out(samples_per_interval);
}

void Shooting::lay_out(int samples_per_interval) {
  const Model& model = dynamics.model;
  steps = knots.back();
  intervals = count_of(knots) - 1;
  groups = round_up(intervals, kGroup) / kGroup;
  steps_per_interval = 0;
  for (int k = 0; k < intervals; ++k) steps_per_interval = std::max(steps_per_interval, steps_in(k));
  samples = samples_per_interval;

  nominal_times.reshape(steps_per_interval, groups * kGroup);
  std::fill(nominal_times[0], nominal_times[steps_per_interval], 0);
  lengths.reshape(1, (groups + 1) * kGroup);
  std::fill_n(lengths[0], lengths.columns(), 0);
  for (int k = 0; k < intervals; ++k) {
    lengths[0][k] = steps_in(k) * model.dt;
    for (int step = 0; step < steps_in(k); ++step) nominal_times[slot(k, step)][k] = model.dt;
  }
  early.reshape(1, samples * kGroup);
  std::fill_n(early[0], early.columns(), 0);
  times.reshape(1, samples * kGroup);
  sampled.reshape(model.state_size(), samples * kGroup);
  poses.reshape(count_of(model.poses.outputs), samples * kGroup);
  contacts.reshape(2 + dynamics.model.pose_size, samples * kGroup);
  long_steps.reshape(2, groups * kGroup);
  stage_columns.resize(dynamics.sensitivity.column.size());
  sensitivities.reshape(3 * groups, count_of(stage_columns) * kGroup);
  mid_sensitivity.reshape(count_of(stage_columns), groups * kGroup);
  pose_derivatives.reshape(count_of(dynamics.pose_jacobian.column), (groups + 1) * kGroup);
  if (!model.limits.empty()) {
    limit_derivatives.reshape(count_of(dynamics.pose_jacobian.column), groups * kGroup);
    around_worst.reshape(model.state_size(), 3 * kGroup);
    sampled_derivatives.reshape(count_of(dynamics.pose_jacobian.column), 3 * kGroup);
  }
  if (model.control_limits.empty()) return;
  step_starts.reshape(model.state_size(), steps_per_interval * kGroup);
  control_limits.reshape(count_of(model.control_limits), steps_per_interval * kGroup);
  for (simd::Table<double>& at_end : control_limit_derivatives)
    at_end.reshape(count_of(dynamics.control_limit_jacobian.column), groups * kGroup);
}

void Shooting::make_room(Iterate& iterate) const {
  const int n = dynamics.model.state_size();
  const int columns = (groups + 1) * kGroup;
  iterate.x.reshape(n, columns);
  iterate.u.reshape(dynamics.model.control_size() + 1, columns);
  iterate.inner.reshape(n, groups * (steps_per_interval + 1) * kGroup);
  iterate.step_time.reshape(1, groups * (steps_per_interval + 1) * kGroup);
  iterate.gap.reshape(n, columns);
  iterate.slack.reshape(count_of(constraints), columns);
  iterate.when.reshape(count_of(constraints), columns);
  iterate.normal.reshape(first_normal(count_of(constraints)), columns);
}

double Shooting::duration(const Iterate& iterate) const {
  return std::transform_reduce(lengths[0], lengths[0] + intervals, iterate.u[dynamics.model.control_size()],
                               0.0);
}

void write_gaps(const Iterate& iterate, int states, const double* state_scale, Stages& stages) {
  for (int i = 0; i < states; ++i) {
    const int column = i * stages.width + stages.one();
    const double weight = 1 / state_scale[i];
    for (int k = 0; k < stages.count; ++k) stages.dynamics[k][column] = weight * iterate.gap[i][k];
  }
}

bool is_rounding(const Shooting& shooting, const Iterate& iterate, int entry, int interval) {
  return entry < shooting.dynamics.model.positions &&
         std::abs(iterate.gap[entry][interval]) <= shooting.steps_in(interval) *
                                                       std::numeric_limits<double>::epsilon() *
                                                       std::abs(iterate.x[entry][interval]);
}

}  // namespace kinostitch
