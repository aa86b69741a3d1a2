// A small problem for each robot of the fleet.

#pragma once

#include <algorithm>

#include "fleet.hpp"

namespace kinostitch::test {

/// The length, in metres, that a robot's worlds are laid out in.
inline double unit_of(const Robot& robot) {
  const std::string& name = robot.name();
  return name == "airplane" ? 30 : name == "tugger" ? 4.5 : name == "boat" ? 2 : 1;
}

/// Without top or bottom, and in multiples of `unit`.
inline Obstacle wall(double x, double y, double length, double width, double unit = 1) {
  return {Obstacle::Shape::kBox, {x * unit, y * unit, 0}, {length * unit, width * unit, 20 * unit}};
}

/// Level, facing along x, and at rest if the robot can be.
inline State calm_state(const Robot& robot, double x, double y) {
  const Model& model = robot.model();
  const double unit = unit_of(robot);
  State state;
  for (const Entry& entry : model.state) state.push_back(entry.min > 0 ? (entry.min + entry.max) / 2 : 0);
  std::copy_n(std::array{x * unit, y * unit, 1.5 * unit}.begin(), model.positions, state.begin());
  if (model.attitude >= 0) state[model.attitude + 3] = 1;
  return state;
}

/// Whether it moves in every dimension of its world.
inline bool roams(const Robot& robot) { return robot.model().positions == robot.model().dimensions; }

/// From (1.5, 3) to (6.5, 3) in an empty world of 8 by 6 by 3 units. A robot that does not roam swings up.
inline Problem open_problem(const Robot& robot) {
  const double unit = unit_of(robot);
  Problem problem{robot,
                  {{0, 0, 0}, {8 * unit, 6 * unit, 3 * unit}},
                  calm_state(robot, 1.5, 3),
                  {calm_state(robot, 6.5, 3)}};
  if (!roams(robot)) problem.goal.state[robot.model().positions] = kPi;
  return problem;
}

/// The same with an obstacle in the way.
inline Problem detour(const Robot& robot) {
  Problem problem = open_problem(robot);
  const bool slides = robot.model().positions > 0;
  problem.environment.obstacles = {roams(robot) ? wall(4, 3, 0.6, 0.8, unit_of(robot))
                                   : slides     ? wall(3, 0.7, 0.6, 0.8)
                                                : wall(1.6, 1.6, 0.6, 0.6)};
  return problem;
}

inline Problem open_problem(const std::string& name) { return open_problem(fleet_robot(name)); }
inline Problem detour(const std::string& name) { return detour(fleet_robot(name)); }

/// Adds a wall between the start and the goal, with a gap around `y`.
inline Problem divided(Problem problem, double thickness, double gap, double y = 3) {
  for (const double side : {-1, 1}) {
    problem.environment.obstacles.push_back(
        wall(4, y + side * (5 + gap / 2), thickness, 10, unit_of(problem.robot)));
  }
  return problem;
}

}  // namespace kinostitch::test
