#include <array>
#include <utility>

#include "repair/shooting.hpp"
#include "simd/lanes.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::splat;
using simd::store;

/// The chain rule through a group's steps. A sensitivity has a row for each state entry, and the columns of
/// `Stages::dynamics`: controls, then the node's state.
class Chain {
 public:
  Chain(Shooting& shooting, const Stages& stages)
      : shooting_(shooting),
        jacobian_(shooting.dynamics.step_jacobian),
        n_(shooting.dynamics.model.state_size()),
        controls_(stages.controls),
        columns_(controls_ + n_),
        stage_columns_(stages.columns()),
        stride_(shooting.sensitivity.columns()),
        current_(shooting.sensitivity[0]),
        next_(shooting.sensitivity[n_]) {}

  void start() {
    for (int i = 0; i < n_; ++i) {
      for (int j = 0; j < columns_ * kGroup; j += kDoubles) store(current_ + i * stride_ + j, Doubles{});
      for (int j = 0; j < kGroup; j += kDoubles)
        store(current_ + i * stride_ + (controls_ + i) * kGroup + j, splat(1.0));
    }
  }

  /// `time` is the step's length at a time scale of 1.
  void advance(int step, const double* time) {
    for (int i = 0; i < n_; ++i) {
      const int first = jacobian_.first[i];
      int end = first;
      while (end < jacobian_.first[i + 1] && jacobian_.column[end] < n_) ++end;
      for (int lane = 0; lane < kGroup; lane += kDoubles) {
        const Row row{next_ + i * stride_ + lane, current_ + lane,
                      shooting_.jacobians[0] + step * kGroup + lane, first, end};
        int column = 0;
        for (; column + 8 <= columns_; column += 8) multiply<8>(row, column);
        for (; column + 3 <= columns_; column += 3) multiply<3>(row, column);
        for (; column < columns_; ++column) multiply<1>(row, column);
        add_controls(row, jacobian_.first[i + 1], load(time + lane));
      }
    }
    std::swap(current_, next_);
  }

  void keep(double* to) const {
    each([&](int from, int place, int, int) { store(to + place, load(current_ + from)); });
  }

  /// `mid_sensitivity` holds the sensitivity that was kept at `share` of the steps.
  void write(const double* scale, double share, double* to, double* mid_sensitivity) const {
    const double stretch = share > 0 ? 1 / (share * (1 - share)) : 0;
    StateArray weights;  // NOLINT(*-member-init)
    for (int i = 0; i < n_; ++i) weights[i] = 1 / scale[controls_ + i];
    each([&](int from, int place, int i, int j) {
      const Doubles end = load(current_ + from);
      store(to + place, end * (weights[i] * scale[j]));
      store(mid_sensitivity + place,
            (load(mid_sensitivity + place) - share * end - (j == controls_ + i ? 1 - share : 0)) *
                (stretch * scale[j]));
    });
  }

 private:
  /// One output of a step; the Jacobian's entries from `first` to `end` are those by the state.
  struct Row {
    double* to;
    const double* sensitivity;
    const double* jacobians;
    int first;
    int end;
  };

  template <class Action>
  void each(const Action& action) const {
    for (int i = 0; i < n_; ++i) {
      for (int j = 0; j < columns_; ++j) {
        for (int lane = 0; lane < kGroup; lane += kDoubles) {
          action(i * stride_ + j * kGroup + lane, (i * stage_columns_ + j) * kGroup + lane, i, j);
        }
      }
    }
  }

  template <int kColumns>
  void multiply(const Row& row, int column) const {
    std::array<Doubles, kColumns> sums{};
    for (int entry = row.first; entry < row.end; ++entry) {
      const Doubles slope = load(row.jacobians + entry * shooting_.jacobians.columns());
      const double* from = row.sensitivity + jacobian_.column[entry] * stride_ + column * kGroup;
      for (int j = 0; j < kColumns; ++j) sums[j] += slope * load(from + j * kGroup);
    }
    for (int j = 0; j < kColumns; ++j) store(row.to + (column + j) * kGroup, sums[j]);
  }

  void add_controls(const Row& row, int end, Doubles time) const {
    const Model& model = shooting_.dynamics.model;
    for (int entry = row.end; entry < end; ++entry) {
      const int control = jacobian_.column[entry] - n_;
      if (control >= controls_) return;
      const Doubles factor = control == model.control_size() ? time : splat(1.0);
      double* place = row.to + control * kGroup;
      store(place, load(place) + factor * load(row.jacobians + entry * shooting_.jacobians.columns()));
    }
  }

  Shooting& shooting_;
  const tape::Jacobian& jacobian_;
  const int n_;
  const int controls_;
  const int columns_;
  const int stage_columns_;
  const int stride_;
  double* current_;
  double* next_;
};

/// Takes a group's Jacobians at `steps` of its states, evenly spaced, as if each step were so much longer.
/// `time` gets that length, at a time scale of 1.
void take_jacobians(Shooting& shooting, const Iterate& iterate, int first, int steps, double* time) {
  const int n = shooting.dynamics.model.state_size();
  const int m = shooting.dynamics.model.control_size();
  const int last = shooting.steps_per_interval - 1;
  std::array<double, kGroup> scaled{};
  for (int lane = 0; lane < kGroup; ++lane) {
    const int k = first + lane;
    time[lane] = k < shooting.intervals ? shooting.steps_in(k) * shooting.dynamics.model.dt / steps : 0;
    scaled[lane] = time[lane] * iterate.u[m][k];
  }
  const int stride = shooting.steps_per_interval / steps;
  const int column = shooting.inner_column(first, (last - (steps - 1) * stride) / 2);
  Runner& runner = shooting.runner;
  for (int i = 0; i < n; ++i) runner.inputs[i] = {iterate.inner[i] + column, stride * kGroup};
  for (int j = 0; j < m; ++j) runner.inputs[n + j] = {iterate.u[j] + first, 0};
  runner.inputs[n + m] = steps == shooting.steps_per_interval ? tape::Input{iterate.step_time[0] + column}
                                                              : tape::Input{scaled.data(), 0};
  runner.run(shooting.dynamics.step_derivatives, steps);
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
      if (!shooting.is_spare(iterate, c, k)) return true;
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
  Chain chain(shooting, stages);
  for (int entry = 0; entry < count_of(dynamics.step_jacobian.column); ++entry) {
    runner.outputs[entry] = {shooting.jacobians[entry]};
  }
  for (int group = 0; group < shooting.groups; ++group) {
    const int first = group * kGroup;
    std::array<double, kGroup> long_time{};
    take_jacobians(shooting, iterate, first, steps, long_time.data());

    chain.start();
    const int middle = steps / 2;
    for (int step = 0; step < steps; ++step) {
      if (step == middle) chain.keep(shooting.mid_sensitivity[group]);
      chain.advance(step, steps == shooting.steps_per_interval ? shooting.nominal_times[step] + first
                                                               : long_time.data());
    }
    chain.write(scale, static_cast<double>(middle) / steps, stages.dynamics(group),
                shooting.mid_sensitivity[group]);
  }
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

template <>
void write_gaps<simd::kIsa>(const Iterate& iterate, int states, const double* scale, Stages& stages) {
  for (int i = 0; i < states; ++i) {
    const int column = ((i + 1) * stages.columns() - 1) * kGroup;
    const double weight = 1 / scale[stages.controls + i];
    for (int k = 0; k < round_up(stages.count, kGroup); k += kDoubles)
      store(stages.dynamics(k / kGroup) + column + k % kGroup, load(iterate.gap[i] + k) * weight);
  }
}

}  // namespace kinostitch
