// Moves an arm, read from its URDF, until its tool is between two shelves.

#include <iostream>
#include <kinostitch/draw.hpp>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>

namespace ks = kinostitch;

int main() {
  // The file names the URDF, and adds limits on acceleration.
  const ks::Robot arm = ks::load_robot("examples/arms/rail_arm.yaml");
  ks::Environment world;  // An arm needs no `min` and `max`.
  world.obstacles = {{.center = {0, 0.25, -0.025}, .size = {1.4, 1, 0.05}},     // the table
                     {.center = {0.25, 0.62, 0.3}, .size = {0.5, 0.26, 0.02}},  // the shelves
                     {.center = {0.25, 0.62, 0.55}, .size = {0.5, 0.26, 0.02}}};

  // A state is the positions of the six joints, and then their velocities.
  const ks::State start{-0.3, 1.57, 0.8, 1.5, 0.84, 0, 0, 0, 0, 0, 0, 0};
  // The goal says only where the tool is to be. The planner chooses the joints' positions.
  const ks::Goal goal = ks::pose_goal(arm, {.link = "tool", .position = {0.25, 0.6, 0.36}});
  const ks::Problem problem{.robot = arm, .environment = world, .start = start, .goal = goal};

  const ks::Result result = ks::plan(problem);
  if (!result.solved()) {
    std::cerr << result.message << '\n';
    return 1;
  }
  std::cout << "After " << result.trajectory.duration() << " s:\n";
  for (int joint = 0; joint < 6; ++joint)
    std::cout << "  " << arm.state()[joint].name << " is at " << result.trajectory.states.back()[joint]
              << '\n';
  ks::save_picture("arm.html", problem, result.trajectory);
}
