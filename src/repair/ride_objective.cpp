#include "repair/ride_objective.hpp"

#include <algorithm>

#include "task/ride_terms.hpp"

namespace kinostitch {
namespace {

using simd::kGroup;

/// Each interval's last state and its control.
auto inputs_of(const Shooting& shooting, const Iterate& iterate) {
  return [&iterate, n = shooting.dynamics.model.state_size()](int i) {
    return i < n ? iterate.x[i] + 1 : iterate.u[i - n];
  };
}

}  // namespace

void RideObjective::set_cost(const RideCost& ride) {
  const Model& model = ride.dynamics.model;
  tables_.ride = &ride;
  tables_.at_start.assign(model.bodies.size(), -1);
  tables_.states.reshape(model.state_size(), kGroup);
  tables_.poses.reshape(count_of(model.poses.outputs), kGroup);
  tables_.contacts.reshape(1 + model.pose_size, kGroup);
}

void RideObjective::find_room(Shooting& shooting, const Iterate& iterate) {
  const Dynamics& dynamics = shooting.dynamics;
  const int bodies = dynamics.arm ? dynamics.arm->world_parts : count_of(dynamics.model.bodies);
  const int lanes = shooting.groups * kGroup;
  tables_.targets.reshape(bodies, lanes);
  if (!dynamics.arm) tables_.far_side.reshape(bodies * (1 + dynamics.model.pose_size), lanes);
  tables_.running.reshape(1, lanes);
  tables_.at_nodes.reshape(1, lanes);
  tables_.clearance_cost.slope.reshape(count_of(shooting.constraints), lanes);
  tables_.clearance_cost.curvature.reshape(count_of(shooting.constraints), lanes);
  KINOSTITCH_LANES(find_targets)(shooting, iterate, tables_);
}

double RideObjective::goal_offset(const Shooting& shooting, const Iterate& iterate, int entry) const {
  const double offset = iterate.x[entry][shooting.intervals] - goal_[entry];
  return ride().dynamics.model.is_angle(entry) ? wrap_angle(offset) : offset;
}

double RideObjective::cost(const Shooting& shooting, const Iterate& iterate) {
  terms_.values(ride(), inputs_of(shooting, iterate), shooting.groups, tables_.values);
  motion_cost_ = KINOSTITCH_LANES(cost_of_motion)(shooting, iterate, tables_);
  for (int i = 0; i < ride().dynamics.model.state_size(); ++i)
    motion_cost_ += ride_terms::off_middle(ride(), i, goal_offset(shooting, iterate, i), tolerance_[i]).value;
  return cost_in_new_room(shooting, iterate);
}

double RideObjective::cost_in_new_room(const Shooting& shooting, const Iterate& iterate) {
  return motion_cost_ + KINOSTITCH_LANES(cost_of_closeness)(shooting, iterate, 0, tables_);
}

int RideObjective::gear_changes(const Shooting& shooting) const {
  return gears_of(std::span(tables_.values[RideCost::kBackwardSpeed], shooting.intervals)).changes;
}

double RideObjective::reversing_cost(const Shooting& shooting) const {
  double way = 0;
  for (int k = 0; k < shooting.intervals; ++k)
    way += shooting.lengths[0][k] * std::max(0.0, tables_.values[RideCost::kBackwardSpeed][k]);
  return (ride().reverse - 1) * way;
}

const ClearanceCost& RideObjective::model_closeness(const Shooting& shooting, const Iterate& iterate,
                                                    double weight) {
  KINOSTITCH_LANES(cost_of_closeness)(shooting, iterate, weight, tables_);
  return tables_.clearance_cost;
}

void RideObjective::model(const Shooting& shooting, const Iterate& iterate, double weight,
                          const double* scale, Stages& stages) {
  const Model& model = ride().dynamics.model;
  terms_.derivatives(ride(), inputs_of(shooting, iterate), shooting.groups, tables_.derivatives);
  KINOSTITCH_LANES(model_motion)(shooting, iterate, tables_, weight, scale, stages);
  for (int i = 0; i < model.state_size(); ++i) {
    const auto off = ride_terms::off_middle(ride(), i, goal_offset(shooting, iterate, i), tolerance_[i]);
    const double unit = scale[model.control_size() + 1 + i];
    stages.gradient[i][stages.count - 1] += weight * off.slope * unit;
    stages.curvature[i][stages.count - 1] += weight * off.curvature * square(unit);
  }
}

}  // namespace kinostitch
