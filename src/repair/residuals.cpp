#include "repair/residuals.hpp"

#include <algorithm>
#include <cmath>

#include "repair/clock.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// In a body's margins: what a task with `zero_margin` keeps, and how far off obstacles are looked at.
constexpr double kZeroMargin = 0.002;
constexpr double kHorizon = 1.2;
/// See `Shooting::control_limit_horizon`.
constexpr double kTorqueHorizon = 0.05;
/// A margin shrinks by at most this factor an iteration, and not while it is broken by half of itself.
constexpr double kYieldRate = 1.0 / 3;

using Kind = Shooting::Constraint::Kind;

/// Half of what the verifier allows.
constexpr double kGapAllowed = tolerance::kDynamics / 2;
constexpr double kGoalMissAllowed = tolerance::kGoal / 2;
constexpr double kBoundAllowance = tolerance::kStateBounds / 2;

constexpr double kLargestTimeScale = 2;
constexpr double kSmallestTimeScale = 0.4;

double positive(double value) { return value > 0 ? value : 0; }

double yielded(double margin, double slack, double allowance) {
  return slack < -allowance - margin / 2 ? margin : std::min(margin, std::max(slack, kYieldRate * margin));
}

/// Sums f(0) to f(count - 1) in four parts, which the processor can overlap.
template <class Function>
double sum_over(int count, const Function& term) {
  std::array<double, 4> sums{};
  int k = 0;
  for (; k + 4 <= count; k += 4) {
    for (int j = 0; j < 4; ++j) sums[j] += term(k + j);
  }
  for (; k < count; ++k) sums[0] += term(k);
  return sums[0] + sums[1] + sums[2] + sums[3];
}

}  // namespace

Residuals::Residuals(const Dynamics& dynamics, const RepairTuning& tuning)
    : dynamics_(dynamics),
      tuning_(tuning),
      n_(dynamics.model.state_size()),
      m_(dynamics.model.control_size()),
      state_scale_(dynamics.scales.state),
      validity_weight_(n_),
      controls_(m_ + 1, {kSmallestTimeScale, kLargestTimeScale}) {
  for (int axis = 0; axis < dynamics.model.positions; ++axis) state_scale_[axis] *= tuning_.position_gap;
  for (const Entry& entry : dynamics.model.control) control_scale_.push_back((entry.max - entry.min) / 2);
  control_scale_.push_back(1);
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
  inequalities_.clear();
  for (int j = 0; j <= m_; ++j) {
    const double spare = (1 - control_share) * control_scale_[j];
    if (j < m_) controls_[j] = {model.control[j].min + spare, model.control[j].max - spare};
    const double weight = control_scale_[j] > 0 ? tuning_.constraint_weight / control_scale_[j] : 0;
    inequalities_.push_back({weight, tuning_.bound_margin * control_scale_[j], 0});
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
    inequalities_.push_back({tuning_.constraint_weight / scale,
                             tuning_.bound_margin * std::min(scale, (high - low) / 2), kBoundAllowance});
  };
  for (int i = 0; i < n_; ++i) {
    if (task.low[i] > -kInfinity || task.high[i] < kInfinity) {
      add_bounds(Kind::kEntry, i, task.low[i], task.high[i], state_scale_[i], task.start[i]);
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
    inequalities_.push_back(inequalities_.back());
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
      inequalities_.push_back({tuning_.constraint_weight / size, margin, 0});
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
  margins_.reshape(count_of(inequalities_), shooting.intervals);
  for (int c = 0; c < count_of(inequalities_); ++c) {
    std::fill_n(margins_[c], shooting.intervals, share * inequalities_[c].margin);
  }
}

void Residuals::trust(const Shooting& shooting, const Iterate& iterate) {
  for (int c = 0; c < count_of(inequalities_); ++c) {
    const double full = inequalities_[c].margin;
    for (int k = 0; k < shooting.intervals; ++k) {
      const double slack = c <= m_ ? control_slack(c, iterate.u[c][k]) : iterate.slack[c - m_ - 1][k];
      margins_[c][k] = std::min(full, std::max(tuning_.tight_margin * full, std::abs(slack)));
    }
  }
}

void Residuals::yield(const Shooting& shooting, const Iterate& iterate) {
  for (RegionResidual& held : regions_) {
    for (int i = 0; i < n_; ++i) {
      if (held.region.tolerance[i] == 0) continue;
      const double used = std::abs(held.offset(iterate, i)) / held.region.tolerance[i];
      held.aimed_share[i] = 1 - yielded(1 - held.aimed_share[i], 1 - used, 0);
    }
  }
  for (int c = 0; c < count_of(inequalities_); ++c) {
    double* margins = margins_[c];
    const double allowance = inequalities_[c].allowance;
    const auto shrink = [&](int k, double slack) { margins[k] = yielded(margins[k], slack, allowance); };
    if (c <= m_) {
      for (int k = 0; k < shooting.intervals; ++k) shrink(k, control_slack(c, iterate.u[c][k]));
    } else {
      for (int k = 0; k < shooting.intervals; ++k) shrink(k, iterate.slack[c - m_ - 1][k]);
    }
  }
}

double Residuals::cost(const Shooting& shooting, const Iterate& iterate, const Objective& objective) const {
  const int count = shooting.intervals;
  double squares = 0;
  for (int i = 0; i < n_; ++i) {
    const double* gaps = iterate.gap[i];
    double sum = sum_over(count, [&](int k) { return square(gaps[k]); });
    for (const RegionResidual& held : regions_) sum += square(held.aimed_excess(iterate, i));
    squares += sum / square(state_scale_[i]);
  }
  for (int c = 0; c < count_of(inequalities_); ++c) {
    const double* margins = margins_[c];
    const double* values = c <= m_ ? iterate.u[c] : iterate.slack[c - m_ - 1];
    const auto of_control = [&](int k) { return square(positive(margins[k] - control_slack(c, values[k]))); };
    const auto of_state = [&](int k) { return square(positive(margins[k] - values[k])); };
    squares +=
        square(inequalities_[c].weight) * (c <= m_ ? sum_over(count, of_control) : sum_over(count, of_state));
  }

  if (not_before_ > 0 && objective.free_time) squares += square(earliness(shooting, iterate));

  double cost = squares / 2;
  if (objective.time > 0) cost += objective.time * sum_over(count, [&](int k) { return iterate.u[m_][k]; });
  for (int j = 0; j < m_ && objective.effort > 0; ++j) {
    cost += objective.effort * sum_over(count, [&](int k) { return square(iterate.u[j][k]); });
  }
  return cost;
}

double Residuals::earliness(const Shooting& shooting, const Iterate& iterate) const {
  const double steps =
      sum_over(shooting.intervals, [&](int k) { return iterate.u[m_][k] * shooting.steps_in(k); });
  return positive(not_before_ - (steps - 1) * dynamics_.model.dt) / Clock::unit(dynamics_);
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
    for (int c = 0; c < count_of(inequalities_); ++c) {
      const double slack = c <= m_ ? control_slack(c, iterate.u[c][k]) : iterate.slack[c - m_ - 1][k];
      if (!(slack >= -inequalities_[c].allowance)) return false;
    }
  }
  return true;
}

/// As in an interior-point method, it grows as the room shrinks, so that steps go round an inequality and not
/// through it.
double Residuals::stiffness(double room, double damping) const {
  const double near = damping * tuning_.barrier;
  return near / (near + square(positive(room)));
}

inline int Residuals::model_constraint(const Shooting& shooting, const Iterate& iterate,
                                       const Objective& objective, const RideObjective& ride, double damping,
                                       int c, int k, Stages& stages, int rows) const {
  const Shooting::Constraint& constraint = shooting.constraints[c];
  const double weight = inequalities_[m_ + 1 + c].weight;
  const double room = weight * (iterate.slack[c][k] - margins_[m_ + 1 + c][k]);
  const bool is_clearance = constraint.kind == Kind::kBody || constraint.kind == Kind::kArmPart;
  if (is_clearance ? iterate.slack[c][k] >= shooting.horizon : shooting.is_spare(iterate, c, k)) return rows;
  const double share = stiffness(room, damping);
  const RideCost::Expansion soft =
      objective.ride > 0 ? ride.of_slack(shooting, iterate, c, k) : RideCost::Expansion();
  // Both by the slack.
  const double first = objective.ride * soft.slope - weight * positive(-room);
  const double second = objective.ride * soft.curvature + share * square(weight);
  const bool faint = soft.slope == 0 && share <= (constraint.kind == Kind::kEntry ? 0.1 : damping / 2);
  if (constraint.kind == Kind::kEntry && (iterate.when[c][k] == 1 || faint)) {
    const double slope = state_scale_[constraint.index] * iterate.normal[shooting.first_normal(c)][k];
    stages.curvature[k][constraint.index] += second * square(slope);
    stages.gradient[k][constraint.index] += first * slope;
  } else if (!faint) {
    const double root = std::sqrt(second);
    double* row = stages.rows[rows++];
    Normal normal{};
    for (int j = 0; j < (is_clearance ? shooting.first_normal(1) : 1); ++j)
      normal[j] = iterate.normal[shooting.first_normal(c) + j][k];
    write_row(shooting, iterate, c, k, normal, root, stages, row);
    row[stages.unknowns() + stages.states] = first / root;
    if (constraint.moving && stages.states > n_) {
      const double by_time =
          root * Clock::unit(dynamics_) * iterate.normal[shooting.first_normal(c + 1) - 1][k];
      row[n_] = iterate.when[c][k] * by_time;
      row[stages.unknowns() + n_] = by_time - row[n_];
    }
    if (soft.slope == 0 || constraint.kind != Kind::kBody || constraint.moving) return rows;
    const RideCost::Expansion far = ride.of_far_side(shooting, constraint.index, k, normal);
    if (far.curvature == 0) return rows;
    const double far_root = std::sqrt(objective.ride * far.curvature);
    row = stages.rows[rows++];
    write_row(shooting, iterate, c, k, normal, far_root, stages, row);
    row[stages.unknowns() + stages.states] = objective.ride * far.slope / far_root;
  }
  return rows;
}

void Residuals::model(const Shooting& shooting, const Iterate& iterate, const Objective& objective,
                      const RideObjective& ride, double damping, Stages& stages) const {
  model_controls(iterate, objective, damping, stages);
  int rows = 0;
  for (int k = 0; k < stages.count; ++k) {
    stages.first_row[k] = rows;
    double* curvature = stages.curvature[k];
    double* gradient = stages.gradient[k];
    std::fill_n(curvature, n_, damping);
    std::fill_n(curvature + n_, stages.states - n_, 0);
    std::fill_n(gradient, stages.states, 0);
    if (objective.ride > 0)
      rows += ride.model(shooting, iterate, k, objective.ride, control_scale_.data(), state_scale_.data(),
                         stages, rows);
    for (int c = 0; c < count_of(shooting.constraints); ++c)
      rows = model_constraint(shooting, iterate, objective, ride, damping, c, k, stages, rows);
  }
  stages.first_row[stages.count] = rows;
  if (const double early = stages.states > n_ ? earliness(shooting, iterate) : 0; early > 0) {
    stages.curvature[stages.count - 1][n_] = 1;
    stages.gradient[stages.count - 1][n_] = -early;
  }

  for (const RegionResidual& held : regions_) {
    for (int i = 0; i < n_; ++i) {
      const double room = held.aimed_share[i] * held.region.tolerance[i] - std::abs(held.offset(iterate, i));
      stages.curvature[held.node - 1][i] += stiffness(room / state_scale_[i], damping);
      stages.gradient[held.node - 1][i] += held.aimed_excess(iterate, i) / state_scale_[i];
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
      if (iterate.slack[c][k] < -inequalities_[m_ + 1 + c].allowance) return true;
    }
  }
  return false;
}

void Residuals::model_controls(const Iterate& iterate, const Objective& objective, double damping,
                               Stages& stages) const {
  for (int j = 0; j < stages.controls; ++j) {
    const double weight = inequalities_[j].weight;
    const double slope = weight * control_scale_[j];
    const double middle = (controls_[j].low + controls_[j].high) / 2;
    const double effort = j < m_ ? 2 * objective.effort * control_scale_[j] : 0;
    const double time = j < m_ ? 0 : objective.time;
    const double own = damping + effort * control_scale_[j];
    for (int k = 0; k < stages.count; ++k) {
      const double value = iterate.u[j][k];
      const double room = weight * (control_slack(j, value) - margins_[j][k]);
      stages.curvature[k][stages.states + j] = own + stiffness(room, damping) * square(slope);
      stages.gradient[k][stages.states + j] =
          std::copysign(slope * positive(-room), value - middle) + effort * value + time;
    }
  }
}

/// A sample moves with the nodes on either side of it, each by its share, and with the mid-interval
/// sensitivity.
void Residuals::write_row(const Shooting& shooting, const Iterate& iterate, int constraint, int k,
                          const Normal& gradient, double weight, const Stages& stages, double* row) const {
  std::fill_n(row, stages.width, 0);
  const double after = weight * iterate.when[constraint][k];
  const double before = weight - after;
  const double bent = before * iterate.when[constraint][k];
  const double* mid_sensitivities = shooting.mid_sensitivity[k / simd::kGroup] + k % simd::kGroup;
  const auto add = [&](int entry, double slope_before, double slope_after) {
    const double* mid_sensitivity = mid_sensitivities + entry * stages.columns() * simd::kGroup;
    const double factor = bent * (slope_before + slope_after) / 2;
    for (int j = 0; j + 1 < stages.columns() && factor != 0; ++j)
      row[stages.states + j] += factor * mid_sensitivity[j * simd::kGroup];
    row[entry] += after * slope_after * state_scale_[entry];
    row[stages.unknowns() + entry] += before * slope_before * state_scale_[entry];
  };

  const Kind kind = shooting.constraints[constraint].kind;
  const int index = shooting.constraints[constraint].index;
  if (const int limit = shooting.control_limit(shooting.constraints[constraint]); limit >= 0) {
    const tape::Jacobian& limits = dynamics_.control_limit_jacobian;
    const double normal = gradient[0];
    for (int entry = limits.first[limit]; entry < limits.first[limit + 1]; ++entry) {
      const int input = limits.column[entry];
      const double at_start = normal * shooting.control_limit_derivatives[0][entry][k];
      const double at_end = normal * shooting.control_limit_derivatives[1][entry][k];
      if (input < n_) {
        add(input, at_start, at_end);
      } else {
        row[stages.states + input - n_] += (before * at_start + after * at_end) * control_scale_[input - n_];
      }
    }
    return;
  }
  if (kind == Kind::kArmPart) {
    for (int j = 0; j < m_; ++j) add(j, gradient[j], gradient[j]);
    return;
  }
  const tape::Jacobian& jacobian = dynamics_.pose_jacobian;
  const int first = kind == Kind::kBody
                        ? index * dynamics_.model.pose_size
                        : count_of(dynamics_.model.bodies) * dynamics_.model.pose_size + index;
  for (int j = 0; j < (kind == Kind::kBody ? dynamics_.model.pose_size : 1); ++j) {
    const double normal = gradient[j];
    if (kind == Kind::kEntry) return add(index, normal, normal);
    for (int entry = jacobian.first[first + j]; entry < jacobian.first[first + j + 1]; ++entry) {
      const double* jacobians = shooting.pose_derivatives[entry] + k;
      if (kind == Kind::kBody || shooting.constraints[constraint].at_node) {
        add(jacobian.column[entry], normal * jacobians[0], normal * jacobians[1]);
      } else {
        const double slope = normal * shooting.limit_derivatives[entry][k];
        add(jacobian.column[entry], slope, slope);
      }
    }
  }
}

}  // namespace kinostitch
