#include "fleet/solos.hpp"

#include "task/guess.hpp"

namespace kinostitch::fleet {

std::shared_ptr<const Trajectory> Solos::of(int robot) const {
  const std::scoped_lock lock(mutex_);
  return trajectories_[robot];
}

bool Solos::offer(int robot, Result solved) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<const Trajectory>& known = trajectories_[robot];
  if (known && known->actions.size() <= solved.trajectory.actions.size()) return false;
  if (!known) seconds_[robot] = solved.stats.time_s;
  known = std::make_shared<const Trajectory>(std::move(solved.trajectory));
  return true;
}

std::shared_ptr<const Claim> Solos::hold(int robot, double patience, Router& router) const {
  const Dynamics& dynamics = router.dynamics(robot);
  const Model& model = dynamics.model;
  const std::shared_ptr<const Trajectory> solo = of(robot);
  const Rows& states = solo->states;
  const int steps = count_of(solo->actions);
  const auto has_left = [&](int k) {
    double squared = 0;
    for (int axis = 0; axis < model.positions; ++axis) squared += square(states[k][axis] - states[0][axis]);
    return squared >= square(dynamics.scales.size + router.problem().separation);
  };
  int leaves = 0;
  while (leaves < steps && !has_left(leaves)) ++leaves;
  const double until = patience * std::max(leaves * model.dt, dynamics.scales.time);
  Trajectory held;
  start_guess(model, states[0], held);
  if (!Standstill(model, states[0]).holds(states[0]))
    append_steps(*solo, 0, static_cast<int>(std::min<double>(steps, until / model.dt)), held);
  return std::make_shared<const Claim>(Claim::Kind::kHold,
                                       router.between_robots().passage(model, std::move(held), until));
}

}  // namespace kinostitch::fleet
