#include "repair/ride_objective.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

using simd::kGroup;

/// The share of the clearance that is asked for beyond the middle of a gap. It is what straightens a long
/// body.
constexpr double kBeyondMiddle = 0.1;
/// Time can pass from one interval to the next at no cost. Without a curvature it would drift, and open gaps
/// of the second order.
constexpr double kTimeCurvature = 3;

/// Each interval's last state and its control.
auto inputs_of(const Shooting& shooting, const Iterate& iterate) {
  return [&iterate, n = shooting.dynamics.model.state_size()](int i) {
    return i < n ? iterate.x[i] + 1 : iterate.u[i - n];
  };
}

/// An arm is always close to itself, and that costs nothing.
bool is_body(const Shooting& shooting, int c) {
  const Shooting::Constraint& constraint = shooting.constraints[c];
  return constraint.kind == Shooting::Constraint::Kind::kBody ||
         (constraint.kind == Shooting::Constraint::Kind::kArmPart &&
          constraint.index < shooting.dynamics.arm->world_parts);
}

/// How far the outline has moved between two nodes.
double apart(const Dynamics& dynamics, const Iterate& iterate, int a, int b) {
  const Model& model = dynamics.model;
  double squared = 0;
  for (int i = 0; i < model.state_size(); ++i) {
    const double lever = i < model.positions ? 1 : model.is_angle(i) ? dynamics.scales.size / 2 : 0;
    squared += square(lever * (iterate.x[i][a] - iterate.x[i][b]));
  }
  return std::sqrt(squared);
}

}  // namespace

void RideObjective::set_cost(const RideCost& ride) {
  ride_ = &ride;
  const Model& model = ride.dynamics.model;
  states_.reshape(model.state_size(), kGroup);
  poses_.reshape(count_of(model.poses.outputs), kGroup);
  contacts_.reshape(1 + model.pose_size, kGroup);
}

void RideObjective::measure(Shooting& shooting, int body, double horizon) {
  KINOSTITCH_LANES(signed_distance)
  (*shooting.world, shooting.dynamics.body_batch(body, poses_, 0, kGroup), horizon, contacts_[0],
   contacts_[1], kGroup);
}

void RideObjective::find_room_of_arm(const Shooting& shooting, const Iterate& iterate) {
  const ArmBalls& arm = *shooting.dynamics.arm;
  const int count = shooting.intervals;
  const auto apart = [&](int a, int b) {
    double squared = 0;
    for (int j = 0; j < arm.arm.joints; ++j)
      squared += square(arm.levers[j] / 2 * (iterate.x[j][a] - iterate.x[j][b]));
    return std::sqrt(squared);
  };
  targets_.reshape(arm.world_parts, shooting.groups * kGroup);
  for (int k = 0; k < count; ++k) {
    const std::array distances{apart(k, 0), apart(k + 1, count)};
    for (int part = 0; part < arm.world_parts; ++part) {
      const auto near = [&](int end) {
        return ride_->clearance_near(shooting.arm->excused(end, part), distances[end]);
      };
      targets_[part][k] = std::min(near(0), near(1));
    }
  }
}

void RideObjective::find_room(Shooting& shooting, const Iterate& iterate) {
  if (shooting.arm) return find_room_of_arm(shooting, iterate);
  const Dynamics& dynamics = shooting.dynamics;
  const Model& model = dynamics.model;
  const int count = shooting.intervals;
  targets_.reshape(count_of(model.bodies), shooting.groups * kGroup);
  far_side_.reshape(count_of(model.bodies) * (1 + model.pose_size), shooting.groups * kGroup);
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    if (!is_body(shooting, c) || shooting.constraints[c].moving) continue;
    const int body = shooting.constraints[c].index;
    std::array<double, 2> at_ends{};
    for (const int end : {0, 1}) {
      for (int i = 0; i < model.state_size(); ++i) std::fill_n(states_[i], kGroup, iterate.x[i][end * count]);
      shooting.runner.run(dynamics.poses, model.poses, states_, poses_, 1);
      measure(shooting, body, ride_->clearance);
      at_ends[end] = std::max(0.0, contacts_[0][0]);
    }
    for (int first = 0; first < count; first += kGroup) {
      find_room_of_group(shooting, iterate, c, first, at_ends);
    }
  }
}

void RideObjective::find_room_of_group(Shooting& shooting, const Iterate& iterate, int c, int first,
                                       const std::array<double, 2>& at_ends) {
  const Dynamics& dynamics = shooting.dynamics;
  const Model& model = dynamics.model;
  const int count = shooting.intervals;
  const int body = shooting.constraints[c].index;
  // Each pose at which an interval is closest is moved away from its obstacle, to see what it meets.
  std::array<double, kGroup> moves{};
  for (int lane = 0; lane < kGroup; ++lane) {
    const int k = std::min(first + lane, count - 1);
    const double target = std::min(ride_->clearance_near(at_ends[0], apart(dynamics, iterate, k, 0)),
                                   ride_->clearance_near(at_ends[1], apart(dynamics, iterate, k + 1, count)));
    targets_[body][first + lane] = target;
    far_side_[body * (1 + model.pose_size)][first + lane] = kInfinity;
    moves[lane] = std::clamp(target - iterate.slack[c][k], 0.0, dynamics.scales.thickness);
    const double when = iterate.when[c][k];
    const int column =
        shooting.inner_column(k, static_cast<int>(std::lround(when * shooting.steps_per_interval)));
    for (int i = 0; i < model.state_size(); ++i)
      states_[i][lane] = iterate.inner[i][column] - when * iterate.gap[i][k];
  }
  if (std::ranges::max(moves) == 0) return;
  shooting.runner.run(dynamics.poses, model.poses, states_, poses_, 1);
  for (int lane = 0; lane < kGroup && first + lane < count; ++lane) {
    for (int axis = 0; axis < 3; ++axis) {
      poses_[body * model.pose_size + axis][lane] +=
          moves[lane] * iterate.normal[shooting.first_normal(c) + axis][first + lane];
    }
  }
  measure(shooting, body, ride_->clearance);
  for (int lane = 0; lane < kGroup && first + lane < count; ++lane) {
    const double middle = (iterate.slack[c][first + lane] + moves[lane] + contacts_[0][lane]) / 2;
    double facing = 0;
    for (int axis = 0; axis < 3; ++axis)
      facing += contacts_[1 + axis][lane] * iterate.normal[shooting.first_normal(c) + axis][first + lane];
    if (moves[lane] > 0 && facing < 0 && contacts_[0][lane] < ride_->clearance) {
      const int row = body * (1 + model.pose_size);
      far_side_[row][first + lane] = contacts_[0][lane] - facing * moves[lane];
      for (int j = 1; j <= model.pose_size; ++j) far_side_[row + j][first + lane] = contacts_[j][lane];
    }
    double& target = targets_[body][first + lane];
    if (moves[lane] > 0) target = std::min(target, std::max(middle, 0.0) + kBeyondMiddle * ride_->clearance);
  }
}

double RideObjective::level(int control, double value) const {
  const Entry& entry = ride_->dynamics.model.control[control];
  return entry.max > entry.min ? (2 * value - entry.min - entry.max) / (entry.max - entry.min) : 0;
}

double RideObjective::nominal_length(const Shooting& shooting, int k) const {
  return shooting.steps_in(k) * ride_->dynamics.model.dt;
}

bool RideObjective::is_held(int term) const {
  const tape::Jacobian& jacobian = ride_->jacobian;
  const int last = jacobian.first[term + 1] - 1;
  return last >= jacobian.first[term] && jacobian.column[last] >= ride_->dynamics.model.state_size();
}

double RideObjective::duration(const Shooting& shooting, const Iterate& iterate, int k) const {
  return k < shooting.intervals
             ? nominal_length(shooting, k) * iterate.u[ride_->dynamics.model.control_size()][k]
             : 0;
}

void RideObjective::find_running_costs(const Shooting& shooting, const Iterate& iterate) {
  const int count = shooting.intervals;
  running_.assign(count, 1);
  at_nodes_.assign(count, 0);
  for (int term = 0; term < count_of(ride_->terms.outputs); ++term) {
    std::vector<double>& sums = is_held(term) ? running_ : at_nodes_;
    for (int k = 0; k < count; ++k) sums[k] += ride_->expand(term, values_[term][k]).value;
  }
  for (int j = 0; j < ride_->dynamics.model.control_size(); ++j) {
    for (int k = 0; k < count; ++k) running_[k] += ride_->reserve_use(j, level(j, iterate.u[j][k])).value;
  }
  for (const int i : ride_->reserved_entries) {
    for (int k = 0; k < count; ++k) at_nodes_[k] += ride_->state_reserve_use(i, iterate.x[i][k + 1]).value;
  }
  // A user's term may be negative, but time must never be worth wasting.
  for (int k = 0; k < count; ++k)
    running_[k] = std::max(running_[k] + (at_nodes_[std::max(k - 1, 0)] + at_nodes_[k]) / 2, 0.1);
}

RideCost::Expansion RideObjective::of_slack(const Shooting& shooting, const Iterate& iterate, int c,
                                            int k) const {
  const Shooting::Constraint& constraint = shooting.constraints[c];
  if (!is_body(shooting, c)) return {};
  const auto [value, slope, curvature] = ride_->closeness(iterate.slack[c][k], targets_[constraint.index][k]);
  // At its nominal length, or the robot would hurry through tight places.
  const double length = nominal_length(shooting, k);
  return {length * value, length * slope, length * curvature};
}

RideCost::Expansion RideObjective::of_far_side(const Shooting& shooting, int body, int k,
                                               Normal& normal) const {
  const Model& model = ride_->dynamics.model;
  const int row = body * (1 + model.pose_size);
  const auto [value, slope, curvature] = ride_->closeness(far_side_[row][k], targets_[body][k]);
  for (int j = 0; j < model.pose_size; ++j) normal[j] = far_side_[row + 1 + j][k];
  const double length = nominal_length(shooting, k);
  return {length * value, length * slope, length * curvature};
}

double RideObjective::goal_offset(const Shooting& shooting, const Iterate& iterate, int entry) const {
  const double offset = iterate.x[entry][shooting.intervals] - goal_[entry];
  return ride_->dynamics.model.is_angle(entry) ? wrap_angle(offset) : offset;
}

double RideObjective::cost(const Shooting& shooting, const Iterate& iterate) {
  const Model& model = ride_->dynamics.model;
  const int m = model.control_size();
  terms_.values(*ride_, inputs_of(shooting, iterate), shooting.groups, values_);
  find_running_costs(shooting, iterate);
  double cost = 0;
  for (int k = 0; k < shooting.intervals; ++k) {
    const double length = nominal_length(shooting, k);
    cost += length * iterate.u[m][k] * running_[k];
    for (int j = 0; j < m && k > 0; ++j) {
      cost += ride_->roughness((length + nominal_length(shooting, k - 1)) / 2) *
              square(level(j, iterate.u[j][k]) - level(j, iterate.u[j][k - 1]));
    }
  }
  for (int i = 0; i < model.state_size(); ++i)
    cost += ride_->off_middle(i, goal_offset(shooting, iterate, i), tolerance_[i]).value;
  motion_cost_ = cost;
  return cost_in_new_room(shooting, iterate);
}

double RideObjective::cost_in_new_room(const Shooting& shooting, const Iterate& iterate) const {
  double cost = motion_cost_;
  for (int c = 0; c < count_of(shooting.constraints); ++c) {
    for (int k = 0; k < shooting.intervals && is_body(shooting, c); ++k)
      cost += of_slack(shooting, iterate, c, k).value;
  }
  return cost;
}

int RideObjective::gear_changes(const Shooting& shooting) const {
  return gears_of(std::span(values_[RideCost::kBackwardSpeed], shooting.intervals)).changes;
}

double RideObjective::reversing_cost(const Shooting& shooting) const {
  double cost = 0;
  for (int k = 0; k < shooting.intervals; ++k)
    cost += nominal_length(shooting, k) * (ride_->reverse - 1) *
            std::max(0.0, values_[RideCost::kBackwardSpeed][k]);
  return cost;
}

void RideObjective::linearise(const Shooting& shooting, const Iterate& iterate) {
  terms_.derivatives(*ride_, inputs_of(shooting, iterate), shooting.groups, derivatives_);
}

int RideObjective::model(const Shooting& shooting, const Iterate& iterate, int k, double weight,
                         const double* control_scale, const double* state_scale, Stages& stages,
                         int first_row) const {
  const int n = ride_->dynamics.model.state_size();
  const int m = ride_->dynamics.model.control_size();
  double* curvature = stages.curvature[k];
  double* gradient = stages.gradient[k];
  const auto add = [&](int unknown, const RideCost::Expansion& term, double factor, double unit) {
    gradient[unknown] += factor * term.slope * unit;
    curvature[unknown] += factor * term.curvature * square(unit);
  };
  const double length = nominal_length(shooting, k);
  const double running = weight * duration(shooting, iterate, k);
  const double at_node = (k == 0 ? running : running / 2) + weight * duration(shooting, iterate, k + 1) / 2;
  if (stages.controls > m) gradient[stages.states + m] += weight * length * running_[k];

  if (stages.controls > m) curvature[stages.states + m] += kTimeCurvature * weight * length;
  // Gauss-Newton leaves out that heading off by θ loses a share θ²/2 of the progress, and would swing about a
  // straight line for ever.
  if (ride_->has_gears) {
    const int heading = ride_->dynamics.symmetry.headings[0];
    curvature[heading] += running * square(state_scale[heading]);
  }

  const auto unknown_of = [&](int input) { return input < n ? input : input - n + stages.states; };
  const tape::Jacobian& jacobian = ride_->jacobian;
  int rows = 0;
  for (int term = 0; term < count_of(ride_->terms.outputs); ++term) {
    const RideCost::Expansion outer = ride_->expand(term, values_[term][k]);
    const int first = jacobian.first[term];
    const int last = jacobian.first[term + 1];
    if (outer.curvature == 0 || first == last) continue;
    const auto derivative = [&](int entry) {
      const int input = jacobian.column[entry];
      const double value =
          derivatives_[entry][k] * (input < n ? state_scale[input] : control_scale[input - n]);
      return std::isfinite(value) ? value : 0;
    };
    const double factor = is_held(term) ? running : at_node;
    if (last == first + 1) {
      add(unknown_of(jacobian.column[first]), outer, factor, derivative(first));
      continue;
    }
    double* row = stages.rows[first_row + rows++];
    std::fill_n(row, stages.width, 0);
    const double root = std::sqrt(factor * outer.curvature);
    for (int entry = first; entry < last; ++entry)
      row[unknown_of(jacobian.column[entry])] = root * derivative(entry);
    row[stages.unknowns() + stages.states] = factor * outer.slope / root;
  }

  for (int j = 0; j < m; ++j) {
    const double here = level(j, iterate.u[j][k]);
    add(stages.states + j, ride_->reserve_use(j, here), running, 1);
    // A stage can't see its neighbours' controls, so they are taken to stand still, and the step is damped.
    for (const int other : {k - 1, k + 1}) {
      if (other < 0 || other == shooting.intervals) continue;
      add(stages.states + j, {0, 2 * (here - level(j, iterate.u[j][other])), 3},
          weight * ride_->roughness((length + nominal_length(shooting, other)) / 2), 1);
    }
  }
  for (const int i : ride_->reserved_entries)
    add(i, ride_->state_reserve_use(i, iterate.x[i][k + 1]), at_node, state_scale[i]);
  for (int i = 0; i < n && k + 1 == shooting.intervals; ++i)
    add(i, ride_->off_middle(i, goal_offset(shooting, iterate, i), tolerance_[i]), weight, state_scale[i]);
  return rows;
}

}  // namespace kinostitch
