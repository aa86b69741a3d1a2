// Drives a simulated robot to its goal, with feedback at every step and a replan at every fifth.
//
// The robot's motors are weaker than the model's, its sensors are noisy, and a crate appears on its route.

#include <algorithm>
#include <cmath>
#include <iostream>
#include <kinostitch/check.hpp>
#include <kinostitch/gains.hpp>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>
#include <random>

namespace ks = kinostitch;

/// The planned control of step k, corrected for how far the measured state is from the planned one.
static std::vector<double> corrected_control(const ks::Robot& robot, const ks::Trajectory& trajectory,
                                             const ks::Rows& gains, std::size_t k,
                                             const ks::State& measured) {
  const std::vector<double> error = ks::tracking_error(robot, measured, trajectory.states[k]);
  std::vector<double> control(robot.control().size());
  for (std::size_t i = 0; i < control.size(); ++i) {
    control[i] = trajectory.actions[k][i];
    for (std::size_t j = 0; j < error.size(); ++j) control[i] -= gains[k][i * error.size() + j] * error[j];
    control[i] = std::clamp(control[i], robot.control()[i].min, robot.control()[i].max);
  }
  return control;
}

int main() {
  const ks::Robot robot = ks::load_robot("examples/amr.yaml");
  const ks::Obstacle wall{.center = {3, 1}, .size = {0.3, 3}};
  const ks::Obstacle crate{.center = {7.5, 2.5}, .size = {1, 1.5}};
  // The margin and the goal region are both far wider than the sensors' noise.
  ks::Environment world{.min = {0, 0}, .max = {12, 6}, .obstacles = {wall}, .margin = 0.1};
  const ks::Goal goal{.state = {11, 2, 0, 0, 0}, .tolerance = {0.15, 0.15, INFINITY, 0.1, 0.1}};
  const ks::State start{1, 1, 0, 0, 0};

  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  ks::State state = start;  // The truth, which the controller never sees.
  ks::Trajectory driven;
  driven.dt = robot.dt();
  driven.states.push_back(state);

  ks::Planner planner(robot);
  planner.set_environment(world);
  const ks::Result first = planner.plan(start, goal);
  if (!first.solved()) {
    std::cerr << first.message << '\n';
    return 1;
  }
  ks::Trajectory trajectory = first.trajectory;
  ks::Rows gains = ks::tracking_gains(robot, trajectory);

  for (std::size_t step = 0, k = 0; step < 600; ++step) {
    ks::State measured = state;
    for (double& entry : measured) entry += 0.01 * noise(random);
    if (step == 30) {
      world.obstacles.push_back(crate);
      planner.set_environment(world);
    }

    if (step % 5 == 0 || k == trajectory.actions.size()) {
      // recover_within accepts a start that noise has put past a bound or into the margin.
      // On a real robot, also give a timeout that fits the loop.
      const ks::Result result = planner.replan(measured, goal, trajectory, {.recover_within = 1});
      if (result.solved()) {
        trajectory = result.trajectory;
        if (trajectory.actions.empty()) break;  // The measured state is in the goal region.
        gains = ks::tracking_gains(robot, trajectory);
        k = 0;
      } else if (k == trajectory.actions.size()) {  // Until its end, the old trajectory serves.
        std::cerr << result.message << '\n';
        return 1;
      }
    }

    std::vector<double> control = corrected_control(robot, trajectory, gains, k++, measured);

    for (double& entry : control) entry = 0.9 * entry + 0.05 * noise(random);  // The simulated robot.
    state = robot.step(state, control);
    driven.actions.push_back(control);
    driven.states.push_back(state);
  }

  // Judge what really happened, in the true states.
  const double clearance = ks::ride_stats({robot, world, start, goal}, driven).least_clearance.value();
  const double miss = std::max(std::abs(state[0] - goal.state[0]), std::abs(state[1] - goal.state[1]));
  std::cout << "After " << driven.duration() << " s the robot is " << miss
            << " m from the goal's centre. It kept " << clearance << " m from the obstacles.\n";
  return trajectory.actions.empty() && miss <= 0.2 && clearance > 0 ? 0 : 1;
}
