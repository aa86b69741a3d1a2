// Plans across a ROS map, then blocks some cells on the route and plans round them.

#include <iostream>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>

namespace ks = kinostitch;

int main() {
  const ks::Grid grid = ks::load_map("examples/maps/workshop.yaml");
  const ks::State start{1, 1, 0, 0, 0};
  const ks::Goal goal{.state = {12.3, 0.8, -1.5708, 0, 0}};

  // A Planner keeps the robot's motion primitives and the indexed map between queries.
  ks::Planner planner(ks::load_robot("examples/amr.yaml"));
  planner.set_environment({.min = grid.min(), .max = grid.max(), .map = grid});
  const ks::Result before = planner.plan(start, goal);
  if (!before.solved()) {
    std::cerr << before.message << '\n';
    return 1;
  }

  // Put a crate of 8 by 8 cells where the robot would be after 3 s.
  const auto cell = [&](int axis) {
    const double metres = before.trajectory.states[30][axis] - grid.layout().origin[axis];
    return static_cast<int>(metres / grid.layout().resolution);
  };
  planner.patch_map({cell(0) - 4, cell(1) - 4}, {8, 8}, std::vector<std::uint8_t>(8 * 8, 1));
  const ks::Result after = planner.plan(start, goal);
  if (!after.solved()) {
    std::cerr << after.message << '\n';
    return 1;
  }

  std::cout << before.trajectory.duration() << " s of motion, and " << after.trajectory.duration()
            << " s round the crate\n";
  return after.trajectory != before.trajectory ? 0 : 1;
}
