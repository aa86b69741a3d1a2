#include "repair/arm_slacks.hpp"
#include "repair/shooting.hpp"
#include "simd/lanes.hpp"
#include "world/traffic.hpp"

namespace kinostitch {
namespace {

using simd::Doubles;
using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::splat;
using simd::store;
using Kind = Shooting::Constraint::Kind;

void roll_out(Shooting& shooting, Iterate& iterate) {
  const int n = shooting.dynamics.model.state_size();
  const int m = shooting.dynamics.model.control_size();
  const int lanes = shooting.groups * kGroup;
  const int stride = (shooting.steps_per_interval + 1) * kGroup;
  // The spare lanes stand still at the last node, where they widen no bounding box.
  for (int k = shooting.intervals; k < lanes + kGroup; ++k) {
    for (int i = 0; i < n; ++i) iterate.x[i][k] = iterate.x[i][shooting.intervals];
    for (int j = 0; j <= m; ++j) iterate.u[j][k] = iterate.u[j][shooting.intervals - 1];
  }
  for (int k = 0; k < lanes; k += kDoubles) {
    for (int i = 0; i < n; ++i) store(iterate.inner[i] + shooting.inner_column(k, 0), load(iterate.x[i] + k));
    for (int step = 0; step < shooting.steps_per_interval; ++step) {
      const double* nominal = shooting.nominal_times[step];
      store(iterate.step_time[0] + shooting.inner_column(k, step),
            load(nominal + k) * load(iterate.u[m] + k));
    }
  }

  Runner& runner = shooting.runner;
  for (int j = 0; j < m; ++j) runner.inputs[n + j] = {iterate.u[j]};
  for (int column = 0; column < shooting.steps_per_interval * kGroup; column += kGroup) {
    for (int i = 0; i < n; ++i) {
      runner.inputs[i] = {iterate.inner[i] + column, stride};
      runner.outputs[i] = {iterate.inner[i] + column + kGroup, stride};
    }
    runner.inputs[n + m] = {iterate.step_time[0] + column, stride};
    runner.run(shooting.dynamics.step, shooting.groups);
  }

  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < lanes; k += kDoubles) {
      store(iterate.gap[i] + k,
            load(iterate.inner[i] + shooting.inner_column(k, shooting.steps_per_interval)) -
                load(iterate.x[i] + k + 1));
    }
  }
}

/// Takes states along a group's roll-outs, each bent by a share of its gap so that it ends at the next node.
void sample(Shooting& shooting, const Iterate& iterate, int first) {
  for (int q = 0; q < shooting.samples; ++q) {
    const double share = (q + 1.0) / shooting.samples;
    const int before = q + 1 == shooting.samples ? shooting.steps_per_interval - 1
                                                 : static_cast<int>(share * shooting.steps_per_interval);
    const double blend = share * shooting.steps_per_interval - before;
    const int column = shooting.inner_column(first, before);
    for (int i = 0; i < shooting.dynamics.model.state_size(); ++i) {
      for (int lane = 0; lane < kGroup; lane += kDoubles) {
        const Doubles from = load(iterate.inner[i] + column + lane);
        const Doubles to = load(iterate.inner[i] + column + kGroup + lane);
        store(shooting.sampled[i] + q * kGroup + lane,
              from + blend * (to - from) - share * load(iterate.gap[i] + first + lane));
      }
    }
  }
}

/// For a group that begins at `time`. Returns when it ends.
double time_samples(Shooting& shooting, const Iterate& iterate, int first, double time) {
  for (int lane = 0; lane < kGroup; ++lane) {
    const double* lengths = iterate.step_time[0] + shooting.inner_column(first + lane, 0);
    int step = 0;
    for (int q = 0; q < shooting.samples; ++q) {
      const double place = (q + 1.0) * shooting.steps_per_interval / shooting.samples;
      for (; step + 1 <= place; ++step) time += lengths[step * kGroup];
      shooting.times[0][q * kGroup + lane] =
          place > step ? time + (place - step) * lengths[step * kGroup] : time;
    }
  }
  return time;
}

/// The last sample that is not past the end of the recovery is held to the usual rules, and so is that end.
void mark_early(Shooting& shooting, int first) {
  for (int lane = 0; lane < kGroup; ++lane) {
    const int k = first + lane < shooting.intervals ? first + lane : shooting.intervals - 1;
    for (int q = 0; q < shooting.samples; ++q) {
      const double next = shooting.first_step(k) + (q + 2.0) * shooting.steps_in(k) / shooting.samples;
      shooting.early[0][q * kGroup + lane] = next <= shooting.recovery_steps ? 1 : 0;
    }
  }
}

/// Keeps the least of the slacks that `at(column, normal)` gives for a group's samples.
template <int kNormals, class SlackAt>
void keep_worst(const Shooting& shooting, Iterate& iterate, int constraint, int first, const SlackAt& at) {
  const double share = 1.0 / shooting.samples;
  for (int lane = 0; lane < kGroup; lane += kDoubles) {
    std::array<Doubles, kNormals> worst_normal{};
    Doubles worst = at((shooting.samples - 1) * kGroup + lane, worst_normal);
    Doubles when = splat(1.0);
    for (int q = shooting.samples - 2; q >= 0 && !shooting.constraints[constraint].at_node; --q) {
      std::array<Doubles, kNormals> normal{};
      const Doubles slack = at(q * kGroup + lane, normal);
      const auto worse = slack < worst;
      worst = worse ? slack : worst;
      when = worse ? splat((q + 1) * share) : when;
      for (int j = 0; j < kNormals; ++j) worst_normal[j] = worse ? normal[j] : worst_normal[j];
    }
    store(iterate.slack[constraint] + first + lane, worst);
    store(iterate.when[constraint] + first + lane, when);
    for (int j = 0; j < kNormals; ++j) {
      store(iterate.normal[shooting.first_normal(constraint) + j] + first + lane, worst_normal[j]);
    }
  }
}

template <int kNormals>
void measure_body(Shooting& shooting, Iterate& iterate, int index, int first) {
  const Shooting::Constraint& constraint = shooting.constraints[index];
  simd::Table<double>& contacts = shooting.contacts;
  for (int done = 0; done < contacts.columns(); done += BodyBatch::kMaxCount) {
    const int count =
        contacts.columns() - done < BodyBatch::kMaxCount ? contacts.columns() - done : BodyBatch::kMaxCount;
    const BodyBatch bodies = shooting.dynamics.body_batch(constraint.index, shooting.poses, done, count);
    if (constraint.moving) {
      signed_distance(*shooting.traffic, bodies, shooting.times[0] + done, shooting.horizon,
                      contacts[0] + done, contacts[1] + done, contacts.columns());
    } else {
      signed_distance<simd::kIsa>(*shooting.world, bodies, shooting.horizon, contacts[0] + done,
                                  contacts[1] + done, contacts.columns());
    }
  }
  keep_worst<kNormals>(shooting, iterate, index, first, [&](int column, auto& normal) {
    const Doubles distance = load(contacts[0] + column);
    for (int j = 0; j < kNormals; ++j) {
      normal[j] = distance < shooting.horizon ? load(contacts[1 + j] + column) : Doubles{};
    }
    return distance - constraint.low + constraint.early_below * load(shooting.early[0] + column);
  });
}

template <int kPoseSize>
void measure_pose(Shooting& shooting, Iterate& iterate, int index, int first) {
  (shooting.constraints[index].moving ? measure_body<kPoseSize + 1>
                                      : measure_body<kPoseSize>)(shooting, iterate, index, first);
}

void measure_bounds(const Shooting& shooting, Iterate& iterate, int index, int first) {
  const Shooting::Constraint& constraint = shooting.constraints[index];
  const int first_limit = shooting.dynamics.model.pose_size * count_of(shooting.dynamics.model.bodies);
  const double* values = constraint.kind == Kind::kEntry ? shooting.sampled[constraint.index]
                                                         : shooting.poses[first_limit + constraint.index];
  keep_worst<1>(shooting, iterate, index, first, [&](int column, auto& normal) {
    const Doubles early = load(shooting.early[0] + column);
    const Doubles above = load(values + column) - constraint.low + early * constraint.early_below;
    const Doubles under = constraint.high - load(values + column) + early * constraint.early_above;
    normal[0] = above < under ? splat(1.0) : splat(-1.0);
    return simd::min(above, under);
  });
}

/// The limits that use controls, at the state that each of a group's steps leaves, bent as in `sample`.
void run_control_limits(Shooting& shooting, const Iterate& iterate, int first) {
  const Model& model = shooting.dynamics.model;
  const int n = model.state_size();
  Runner& runner = shooting.runner;
  for (int i = 0; i < n; ++i) {
    const double* inner = iterate.inner[i] + shooting.inner_column(first, 0);
    for (int column = 0; column < shooting.step_starts.columns(); column += kDoubles) {
      const int step = column / kGroup;
      const double share = static_cast<double>(step) / shooting.steps_per_interval;
      store(shooting.step_starts[i] + column,
            load(inner + column) - share * load(iterate.gap[i] + first + column % kGroup));
    }
    runner.inputs[i] = {shooting.step_starts[i]};
  }
  for (int j = 0; j < model.control_size(); ++j) runner.inputs[n + j] = {iterate.u[j] + first, 0};
  for (int i = 0; i < count_of(model.control_limits); ++i) runner.outputs[i] = {shooting.control_limits[i]};
  runner.run(shooting.dynamics.control_limits, shooting.steps_per_interval);
}

void measure_control_limit(const Shooting& shooting, Iterate& iterate, int index, int first) {
  const Shooting::Constraint& constraint = shooting.constraints[index];
  for (int lane = 0; lane < kGroup; lane += kDoubles) {
    Doubles worst = splat(kInfinity);
    Doubles when{};
    Doubles normal{};
    for (int step = 0; step < shooting.steps_per_interval; ++step) {
      const Doubles value =
          load(shooting.control_limits[shooting.control_limit(constraint)] + step * kGroup + lane);
      const Doubles above = value - constraint.low;
      const Doubles under = constraint.high - value;
      const Doubles slack = simd::min(above, under);
      const auto worse = (slack < worst) & (load(shooting.nominal_times[step] + first + lane) > 0);
      worst = worse ? slack : worst;
      when = worse ? splat(static_cast<double>(step) / shooting.steps_per_interval) : when;
      normal = worse ? (above < under ? splat(1.0) : splat(-1.0)) : normal;
    }
    store(iterate.slack[index] + first + lane, worst);
    store(iterate.when[index] + first + lane, when);
    store(iterate.normal[shooting.first_normal(index)] + first + lane, normal);
  }
}

}  // namespace

template <>
void evaluate<simd::kIsa>(Shooting& shooting, Iterate& iterate) {
  roll_out(shooting, iterate);
  const Dynamics& dynamics = shooting.dynamics;
  double time = 0;
  for (int first = 0; first < shooting.intervals; first += kGroup) {
    sample(shooting, iterate, first);
    if (shooting.traffic != nullptr) time = time_samples(shooting, iterate, first, time);
    if (shooting.recovery_steps > 0) mark_early(shooting, first);
    if (shooting.arm) measure_arm(shooting, iterate, first);
    if (!shooting.arm || !dynamics.model.limits.empty())
      shooting.runner.run(dynamics.poses, dynamics.model.poses, shooting.sampled, shooting.poses,
                          shooting.samples);
    if (!dynamics.model.control_limits.empty()) run_control_limits(shooting, iterate, first);
    for (int index = 0; index < count_of(shooting.constraints); ++index) {
      if (shooting.constraints[index].kind == Kind::kBody) {
        (shooting.dynamics.model.pose_size == Model::kFullPoseSize
             ? measure_pose<Model::kFullPoseSize>
             : measure_pose<Model::kUprightPoseSize>)(shooting, iterate, index, first);
      } else if (shooting.control_limit(shooting.constraints[index]) >= 0) {
        measure_control_limit(shooting, iterate, index, first);
      } else if (shooting.constraints[index].kind != Kind::kArmPart) {
        measure_bounds(shooting, iterate, index, first);
      }
    }
  }
}

}  // namespace kinostitch
