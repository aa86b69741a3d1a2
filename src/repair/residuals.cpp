#include "repair/residuals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// In a body's margins: what a task with `zero_margin` keeps, and how far off obstacles are looked at.
constexpr double kZeroMargin = 0.002;
constexpr double kHorizon = 1.2;
/// See `Shooting::control_limit_horizon`.
constexpr double kTorqueHorizon = 0.05;

using Kind = Shooting::Constraint::Kind;

/// Half of what the verifier allows.
constexpr double kGapAllowed = tolerance::kDynamics / 2;
constexpr double kGoalMissAllowed = tolerance::kGoal / 2;
constexpr double kBoundAllowance = tolerance::kStateBounds / 2;

constexpr double kLargestTimeScale = 2;
constexpr double kSmallestTimeScale = 0.4;

double positive(double value) { return value > 0 ? value : 0; }

}  // namespace

Residuals::Residuals(const Dynamics& dynamics, const RepairTuning& tuning)
    : dynamics_(dynamics),
      tuning_(tuning),
      n_(dynamics.model.state_size()),
      m_(dynamics.model.control_size()),
      validity_weight_(n_) {
  for (const Entry& entry : dynamics.model.control) scale_.push_back((entry.max - entry.min) / 2);
  scale_.push_back(1);
  for (int i = 0; i < n_; ++i)
    scale_.push_back(dynamics.scales.state[i] * (i < dynamics.model.positions ? tuning_.position_gap : 1));
  for (const DistanceTerm& term : dynamics.model.distance_terms) {
    for (int i = term.first; i < term.first + term.count; ++i) validity_weight_[i] += term.weight;
  }
}

void Residuals::set_task(const Task& task, double control_share, Shooting& shooting) {
  const Model& model = dynamics_.model;
  const Scales& scales = dynamics_.scales;
  regions_.clear();
  for (const Region& place : task.via) regions_.push_back({place});
  regions_.push_back({task.goal_region()});
  goes_on_ = task.goes_on;
  inequalities_.each.clear();
  for (int j = 0; j <= m_; ++j) {
    const double spare = (1 - control_share) * scale_[j];
    inequalities_.each.push_back({.weight = scale_[j] > 0 ? tuning_.constraint_weight / scale_[j] : 0,
                                  .margin = tuning_.bound_margin * scale_[j],
                                  .low = j < m_ ? model.control[j].min + spare : kSmallestTimeScale,
                                  .high = j < m_ ? model.control[j].max - spare : kLargestTimeScale});
  }

  shooting.world = task.world;
  shooting.traffic = task.traffic;
  not_before_ = task.not_before;
  shooting.horizon = horizon();
  shooting.recovery_steps = task.recovery.steps;
  shooting.constraints.clear();
  const auto add_bounds = [&](Kind kind, int index, double low, double high, double scale, double at_start) {
    shooting.constraints.push_back(
        {kind, index, low, high, positive(low - at_start), positive(at_start - high)});
    inequalities_.each.push_back({tuning_.constraint_weight / scale,
                                  tuning_.bound_margin * std::min(scale, (high - low) / 2), kBoundAllowance});
  };
  for (int i = 0; i < n_; ++i) {
    if (task.low[i] > -kInfinity || task.high[i] < kInfinity) {
      add_bounds(Kind::kEntry, i, task.low[i], task.high[i], state_scale()[i], task.start[i]);
    }
  }
  const std::vector<double> poses = task.recovery.steps > 0 && !model.limits.empty()
                                        ? tape::evaluate(model.poses, task.start)
                                        : std::vector<double>();
  for (int i = 0; i < count_of(model.limits); ++i) {
    add_bounds(Kind::kLimit, i, model.limits[i].min, model.limits[i].max, scales.limit[i],
               poses.empty() ? 0 : poses[poses.size() - model.limits.size() + i]);
    // Where the robot rides along a limit, a node between two worst samples would be free to overshoot it.
    shooting.constraints.push_back(shooting.constraints.back());
    shooting.constraints.back().at_node = true;
    inequalities_.each.push_back(inequalities_.each.back());
  }
  for (int i = 0; i < count_of(model.control_limits); ++i) {
    const double spare =
        (1 - control_share) *
        std::min(scales.control_limit[i], (model.control_limits[i].max - model.control_limits[i].min) / 2);
    const double low = model.control_limits[i].min + spare;
    const double high = model.control_limits[i].max - spare;
    // The start has no control, so a recovery widens none of these.
    add_bounds(Kind::kLimit, count_of(model.limits) + i, low, high, scales.control_limit[i],
               std::clamp(0.0, low, std::max(low, high)));
  }
  if (task.world != nullptr) add_clearances(task, shooting);
}

void Residuals::add_clearances(const Task& task, Shooting& shooting) {
  const double size = dynamics_.scales.size;
  const double margin = (task.zero_margin ? kZeroMargin : 1) * tuning_.body_margin * size;
  const auto add = [&](Kind kind, int first, int last, bool moving, double depth) {
    for (int index = first; index < last; ++index) {
      shooting.constraints.push_back({kind, index, 0, kInfinity, depth});
      shooting.constraints.back().moving = moving;
      inequalities_.each.push_back({tuning_.constraint_weight / size, margin, 0});
    }
  };
  const std::optional<ArmBalls>& arm = dynamics_.arm;
  const Kind kind = arm ? Kind::kArmPart : Kind::kBody;
  const int count = arm ? arm->world_parts : count_of(dynamics_.model.bodies);
  if (!task.world->prisms().empty() || task.traffic != nullptr)
    add(kind, 0, count, false, task.recovery.depth);
  if (arm) {
    add(kind, count, count_of(arm->parts), false, 0);
    shooting.arm->set_world(*task.world, task.traffic);
    // The torques' Jacobians take longer than all the rest of a step.
    shooting.control_limit_horizon = kTorqueHorizon;
  }
  if (task.traffic != nullptr) add(kind, 0, count, true, task.recovery.depth);
}

double Residuals::horizon() const { return kHorizon * tuning_.body_margin * dynamics_.scales.size; }

void Residuals::reset(const Shooting& shooting, const Iterate& iterate, double share) {
  for (std::size_t j = 0; j + 1 < regions_.size(); ++j)
    regions_[j].hold(dynamics_.model, iterate, shooting.via_nodes[j]);
  regions_.back().hold(dynamics_.model, iterate, shooting.intervals);
  simd::Table<double>& margins = inequalities_.margins;
  margins.reshape(count_of(inequalities_.each), shooting.groups * simd::kGroup);
  for (int c = 0; c < count_of(inequalities_.each); ++c)
    std::fill_n(margins[c], margins.columns(), share * inequalities_.each[c].margin);
}

void Residuals::trust(const Shooting& shooting, const Iterate& iterate) {
  KINOSTITCH_LANES(trust_margins)(shooting, iterate, tuning_.tight_margin, inequalities_);
}

void Residuals::yield(const Shooting& shooting, const Iterate& iterate) {
  for (RegionResidual& held : regions_) {
    for (int i = 0; i < n_; ++i) {
      if (held.region.tolerance[i] == 0) continue;
      const double used = std::abs(held.offset(iterate, i)) / held.region.tolerance[i];
      held.aimed_share[i] = 1 - yielded(1 - held.aimed_share[i], 1 - used, 0);
    }
  }
  KINOSTITCH_LANES(yield_margins)(shooting, iterate, inequalities_);
}

double Residuals::cost(const Shooting& shooting, const Iterate& iterate, const Objective& objective) const {
  double squares = KINOSTITCH_LANES(sum_of_squares)(shooting, iterate, inequalities_, state_scale());
  for (const RegionResidual& held : regions_) {
    for (int i = 0; i < n_; ++i) squares += square(held.aimed_excess(iterate, i) / state_scale()[i]);
  }
  if (not_before_ > 0 && objective.free_time) squares += square(earliness(shooting, iterate));

  const int count = shooting.intervals;
  double cost = squares / 2;
  if (objective.time > 0) cost += objective.time * std::reduce(iterate.u[m_], iterate.u[m_] + count);
  for (int j = 0; j < m_ && objective.effort > 0; ++j)
    cost += objective.effort * std::transform_reduce(iterate.u[j], iterate.u[j] + count, iterate.u[j], 0.0);
  return cost;
}

double Residuals::earliness(const Shooting& shooting, const Iterate& iterate) const {
  return positive(not_before_ + dynamics_.model.dt - shooting.duration(iterate)) / shooting.clock_unit();
}

bool Residuals::satisfied(const Shooting& shooting, const Iterate& iterate) const {
  for (const RegionResidual& held : regions_) {
    double miss = 0;
    for (int i = 0; i < n_; ++i) miss += validity_weight_[i] * std::abs(held.excess(iterate, i, 1));
    if (!(miss <= (goes_on_ && &held == &regions_.back() ? kGapAllowed / 2 : kGoalMissAllowed))) return false;
  }
  for (int k = 0; k < shooting.intervals; ++k) {
    double gap = 0;
    for (int i = 0; i < n_; ++i)
      gap += is_rounding(shooting, iterate, i, k) ? 0 : validity_weight_[i] * std::abs(iterate.gap[i][k]);
    if (!(gap <= kGapAllowed)) return false;
  }
  return KINOSTITCH_LANES(all_hold)(shooting, iterate, inequalities_);
}

void Residuals::model(const Shooting& shooting, const Iterate& iterate, const Objective& objective,
                      const ClearanceCost* clearance_cost, double damping, Stages& stages) const {
  const StepModel model{scale(), damping, damping * tuning_.barrier, clearance_cost};
  KINOSTITCH_LANES(model_inequalities)(shooting, iterate, inequalities_, model, stages);
  for (int k = 0; k < stages.count && objective.time > 0 && stages.controls > m_; ++k)
    stages.gradient[stages.v(m_)][k] += objective.time;
  for (int j = 0; j < m_ && objective.effort > 0; ++j) {
    for (int k = 0; k < stages.count; ++k) {
      stages.gradient[stages.v(j)][k] += 2 * objective.effort * scale_[j] * iterate.u[j][k];
      stages.curvature[stages.v(j)][k] += 2 * objective.effort * square(scale_[j]);
    }
  }
  if (const double early = stages.states > n_ ? earliness(shooting, iterate) : 0; early > 0) {
    stages.curvature[n_][stages.count - 1] = 1;
    stages.gradient[n_][stages.count - 1] = -early;
  }

  for (const RegionResidual& held : regions_) {
    for (int i = 0; i < n_; ++i) {
      const double room = held.aimed_share[i] * held.region.tolerance[i] - std::abs(held.offset(iterate, i));
      stages.curvature[i][held.node - 1] += model.stiffness(room / state_scale()[i]);
      stages.gradient[i][held.node - 1] += held.aimed_excess(iterate, i) / state_scale()[i];
    }
  }
}

bool Residuals::slow_to_recover(const Shooting& shooting, const Iterate& iterate, int steps) const {
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    const Shooting::Constraint& constraint = shooting.constraints[c];
    if (constraint.kind != Kind::kBody && constraint.kind != Kind::kArmPart &&
        constraint.early_below + constraint.early_above == 0)
      continue;
    for (int k = 0; k < shooting.intervals && shooting.first_step(k) < steps; ++k) {
      if (iterate.slack[c][k] < -inequalities_.each[m_ + 1 + c].allowance) return true;
    }
  }
  return false;
}

}  // namespace kinostitch
