// Builds a problem without any file, and reads the trajectory step by step.

#include <cmath>
#include <iostream>
#include <kinostitch/check.hpp>
#include <kinostitch/planner.hpp>

namespace ks = kinostitch;

int main() {
  // A differential drive. Its state is x, y, heading, speed and turn rate.
  const ks::Robot robot = ks::built_in_robot("unicycle2_v0");
  const ks::Obstacle wall{.shape = ks::Obstacle::Shape::kBox, .center = {3, 1.5}, .size = {0.3, 3}};
  const ks::Environment world{.min = {0, 0}, .max = {6, 4}, .obstacles = {wall}, .margin = 0.05};
  // Stop within 10 cm of (5, 1) along each axis. An infinite tolerance leaves the heading free.
  const ks::Goal goal{.state = {5, 1, 0, 0, 0}, .tolerance = {0.1, 0.1, INFINITY, 0, 0}};
  const ks::Problem problem{.robot = robot, .environment = world, .start = {1, 1, 0, 0, 0}, .goal = goal};

  const ks::Result result = ks::plan(problem);
  if (!result.solved()) {
    std::cerr << result.message << '\n';
    return 1;
  }

  const ks::Trajectory& trajectory = result.trajectory;
  for (std::size_t k = 0; k < trajectory.states.size(); k += 20) {
    const auto state = trajectory.states[k];
    std::cout << k * trajectory.dt << " s: at (" << state[0] << ", " << state[1] << "), " << state[3]
              << " m/s\n";
  }

  // A plan is verified already. `check` applies the same rules to a trajectory from anywhere.
  const auto violations = ks::check(problem, trajectory);
  for (const ks::Violation& violation : violations) std::cerr << violation.message << '\n';
  return violations.empty() ? 0 : 1;
}
