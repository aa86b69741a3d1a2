#include "repair/shooting.hpp"
#include "repair/stage_writer.hpp"
#include "simd/lanes.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::splat;
using simd::store;

/// The chain rule through each interval's steps, or through `steps` of its states, evenly spaced, as if each
/// step were so much longer. Returns the sensitivities at the end. Those before step `steps / 2` stay in the
/// first set.
const double* chain(Shooting& shooting, const Iterate& iterate, int steps) {
  const Sensitivity& sensitivity = shooting.dynamics.sensitivity;
  const int n = shooting.dynamics.model.state_size();
  const int m = shooting.dynamics.model.control_size();
  const bool exact = steps == shooting.steps_per_interval;
  for (int k = 0; k < shooting.groups * kGroup; k += kDoubles) {
    const Doubles length = load(shooting.lengths[0] + k) / steps;
    store(shooting.long_steps[0] + k, length);
    store(shooting.long_steps[1] + k, length * load(iterate.u[m] + k));
  }
  const auto before = [&](int step) {
    const int later = step - steps / 2;
    return shooting.sensitivities[(later == 0 ? 0 : 1 + step % 2) * shooting.groups];
  };
  const int entries = shooting.sensitivities.columns();
  for (int k = 0; k < shooting.groups * kGroup; k += kDoubles) {
    double* to = before(0) + k / kGroup * entries + k % kGroup;
    for (int i = 0; i < n; ++i) {
      for (int entry = sensitivity.first[i]; entry < sensitivity.first[i + 1]; ++entry)
        store(to + entry * kGroup, splat(sensitivity.column[entry] == m + 1 + i ? 1.0 : 0.0));
    }
  }

  Runner& runner = shooting.runner;
  const int stride = shooting.inner_column(kGroup, 0);
  const int skip = shooting.steps_per_interval / steps;
  const int first_slot = (shooting.steps_per_interval - 1 - (steps - 1) * skip) / 2;
  for (int j = 0; j < m; ++j) runner.inputs[n + j] = {iterate.u[j]};
  for (int step = 0; step < steps; ++step) {
    const int column = (first_slot + step * skip) * kGroup;
    for (int i = 0; i < n; ++i) runner.inputs[i] = {iterate.inner[i] + column, stride};
    runner.inputs[n + m] =
        exact ? tape::Input{iterate.step_time[0] + column, stride} : tape::Input{shooting.long_steps[1]};
    runner.inputs[n + m + 1] = {exact ? shooting.nominal_times[step] : shooting.long_steps[0]};
    runner.inputs[n + m + 2] = {before(step), entries};
    runner.outputs[0] = {before(step + 1), entries};
    runner.run(sensitivity.step, shooting.groups);
  }
  return before(steps);
}

/// For the block of stages that begins with `k`, from the sensitivities at the end and at `share` of the way.
void write_dynamics(Shooting& shooting, const double* at_end, double share, const double* scale, int k,
                    Stages& stages) {
  const Sensitivity& sensitivity = shooting.dynamics.sensitivity;
  const int n = shooting.dynamics.model.state_size();
  const int m = shooting.dynamics.model.control_size();
  const int offset = k / kGroup * shooting.sensitivities.columns() + k % kGroup;
  const double stretch = share > 0 ? 1 / (share * (1 - share)) : 0;
  const auto write = [&](int i, const LaneRow& row) {
    row.scatter([&](int lane) { return stages.dynamics[k + lane] + i * stages.width; });
  };
  for (int i = 0; i < n; ++i) {
    LaneRow row(stages.width);
    row[stages.x(i)] = splat(1.0);
    const double weight = 1 / scale[m + 1 + i];
    for (int entry = sensitivity.first[i]; entry < sensitivity.first[i + 1]; ++entry) {
      const int column = sensitivity.column[entry];
      const bool is_fixed = column == m && stages.controls == m;
      const Doubles end = load(at_end + offset + entry * kGroup);
      const Doubles middle = load(shooting.sensitivities[0] + offset + entry * kGroup);
      const Doubles bulge = middle - share * end - (column == m + 1 + i ? 1 - share : 0);
      store(shooting.mid_sensitivity[entry] + k, is_fixed ? Doubles{} : bulge * (stretch * scale[column]));
      if (!is_fixed) row[shooting.stage_columns[entry]] = end * (weight * scale[column]);
    }
    write(i, row);
  }
  if (stages.states == n) return;
  LaneRow clock(stages.width);
  clock[stages.x(n)] = splat(1.0);
  clock[stages.v(m)] = load(shooting.lengths[0] + k) / shooting.clock_unit();
  write(n, clock);
}

/// Differentiates the limits at the sample where each of a group's intervals has least slack in one of them,
/// a sample's way before that, and as far after it. Each of the three is a group of `sampled_derivatives`.
void differentiate_around_worst(Shooting& shooting, const Iterate& iterate, int constraint, int first) {
  const Dynamics& dynamics = shooting.dynamics;
  for (int k = first; k < first + kGroup; ++k) {
    const double when = iterate.when[constraint][k];
    const double place = when * shooting.steps_per_interval;
    const int step = when < 1 ? static_cast<int>(place) : shooting.steps_per_interval - 1;
    for (int i = 0; i < dynamics.model.state_size(); ++i) {
      const double* inner = iterate.inner[i] + shooting.inner_column(k, step);
      const double way = (iterate.x[i][k + 1] - iterate.x[i][k]) / shooting.samples;
      double* around = shooting.around_worst[i] + k - first;
      around[0] = inner[0] + (place - step) * (inner[kGroup] - inner[0]) - when * iterate.gap[i][k];
      around[kGroup] = around[0] - way;
      around[2 * kGroup] = around[0] + way;
    }
  }
  shooting.runner.run(dynamics.pose_derivatives, dynamics.pose_jacobian.tape, shooting.around_worst,
                      shooting.sampled_derivatives, 3);
}

/// A limit such as min(a, b) may follow another branch at a sample than at either node. And where it peaks
/// beside the sample, the gradient there would promise that sliding along the way mends it. The peak's own is
/// the blend of those on either side that has no slope along the way.
void take_limit_jacobians(Shooting& shooting, const Iterate& iterate, int constraint, int first) {
  // In the limit's scale: the slack beyond which the next node's gradient will do.
  constexpr double kNear = 0.25;
  const Dynamics& dynamics = shooting.dynamics;
  const tape::Jacobian& jacobian = dynamics.pose_jacobian;
  const int limit = shooting.constraints[constraint].index;
  const int row = count_of(dynamics.model.bodies) * dynamics.model.pose_size + limit;
  bool near = false;
  for (int k = first; k < first + kGroup && shooting.samples > 1; ++k)
    near |= iterate.slack[constraint][k] < kNear * dynamics.scales.limit[limit];
  if (near) differentiate_around_worst(shooting, iterate, constraint, first);
  for (int lane = 0; lane < kGroup; ++lane) {
    double before = 0;
    double after = 0;
    for (int entry = jacobian.first[row]; entry < jacobian.first[row + 1] && near; ++entry) {
      const double* around = shooting.around_worst[jacobian.column[entry]] + lane;
      const double way =
          iterate.normal[shooting.first_normal(constraint)][first + lane] * (around[0] - around[kGroup]);
      before += way * shooting.sampled_derivatives[entry][kGroup + lane];
      after += way * shooting.sampled_derivatives[entry][2 * kGroup + lane];
    }
    for (int entry = jacobian.first[row]; entry < jacobian.first[row + 1]; ++entry) {
      const double* slopes = shooting.sampled_derivatives[entry] + lane;
      shooting.limit_derivatives[entry][first + lane] =
          !near ? shooting.pose_derivatives[entry][first + lane + 1]
          : before < 0 && after > 0
              ? (after * slopes[kGroup] - before * slopes[2 * kGroup]) / (after - before)
              : slopes[0];
    }
  }
}

bool has_control_limits_in_play(const Shooting& shooting, const Iterate& iterate, int first) {
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    if (shooting.control_limit(shooting.constraints[c]) < 0) continue;
    for (int k = first; k < first + kGroup && k < shooting.intervals; ++k) {
      if (iterate.slack[c][k] < shooting.spare_from(shooting.constraints[c])) return true;
    }
  }
  return false;
}

/// For a group of intervals: at each one's control, and the nodes at its start and its end.
void take_control_limit_jacobians(Shooting& shooting, const Iterate& iterate, int first) {
  const Dynamics& dynamics = shooting.dynamics;
  const int n = dynamics.model.state_size();
  Runner& runner = shooting.runner;
  for (int j = 0; j < dynamics.model.control_size(); ++j) runner.inputs[n + j] = {iterate.u[j] + first};
  for (int end = 0; end < 2; ++end) {
    for (int i = 0; i < n; ++i) runner.inputs[i] = {iterate.x[i] + first + end};
    for (int entry = 0; entry < count_of(dynamics.control_limit_jacobian.column); ++entry)
      runner.outputs[entry] = {shooting.control_limit_derivatives[end][entry] + first};
    runner.run(dynamics.control_limit_derivatives, 1);
  }
}

}  // namespace

template <>
void linearise<simd::kIsa>(Shooting& shooting, const Iterate& iterate, int steps, const double* scale,
                           Stages& stages) {
  const Dynamics& dynamics = shooting.dynamics;
  Runner& runner = shooting.runner;
  const int controls = dynamics.model.control_size() + 1;
  for (int entry = 0; entry < count_of(shooting.stage_columns); ++entry) {
    const int column = dynamics.sensitivity.column[entry];
    shooting.stage_columns[entry] = column < controls ? stages.v(column) : stages.x(column - controls);
  }
  const double* at_end = chain(shooting, iterate, steps);
  const int middle = steps / 2;
  for (int k = 0; k < shooting.intervals; k += kDoubles)
    write_dynamics(shooting, at_end, static_cast<double>(middle) / steps, scale, k, stages);
  if (!shooting.arm || !dynamics.model.limits.empty())
    runner.run(dynamics.pose_derivatives, dynamics.pose_jacobian.tape, iterate.x, shooting.pose_derivatives,
               shooting.groups + 1);
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    const Shooting::Constraint& constraint = shooting.constraints[c];
    if (constraint.kind != Shooting::Constraint::Kind::kLimit || shooting.control_limit(constraint) >= 0 ||
        constraint.at_node)
      continue;
    for (int first = 0; first < shooting.intervals; first += kGroup)
      take_limit_jacobians(shooting, iterate, c, first);
  }
  for (int first = 0; first < shooting.intervals && !dynamics.model.control_limits.empty(); first += kGroup) {
    if (has_control_limits_in_play(shooting, iterate, first))
      take_control_limit_jacobians(shooting, iterate, first);
  }
}

}  // namespace kinostitch
