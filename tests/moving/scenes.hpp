// Problems in which things move. No trajectory that ignores them is valid.

#pragma once

#include "planner/planning.hpp"

namespace kinostitch::test {

inline const Robot& cart() {
  static const Robot robot = robot_of(
      "{dynamics: unicycle2, integrator: rk4, size: [0.7, 0.5], min_vel: -0.4, max_vel: 1.2, "
      "min_angular_vel: -1.2,"
      " max_angular_vel: 1.2, max_acc_abs: 1, max_angular_acc_abs: 2, dt: 0.1}");
  return robot;
}

inline Obstacle block(double left, double right, double bottom, double top,
                      std::vector<double> velocity = {}) {
  return {.center = {(left + right) / 2, (bottom + top) / 2},
          .size = {right - left, top - bottom},
          .velocity = std::move(velocity)};
}

/// A train crosses the aisle, while a sweeper comes up from behind.
inline Problem level_crossing() {
  return {cart(),
          {{0, -3},
           {14, 3},
           {block(-2, 6, -5, -1), block(-2, 6, 1, 5), block(9, 16, -5, -1), block(9, 16, 1, 5),
            block(6.4, 8.6, -10, 0, {0, 0.9}), block(-3, -2, -0.9, 0.9, {0.3, 0})}},
          {1, 0, 0, 0, 0},
          {{13, 0, 0, 0, 0}}};
}

/// A truck fills the lane, and comes the other way.
inline Problem lay_by() {
  return {cart(),
          {{0, -0.5},
           {16, 2},
           {block(-2, 18, -1, -0.6), block(-2, 5, 0.6, 3), block(8.5, 18, 0.6, 3), block(5, 8.5, 1.9, 3),
            block(17, 19, -0.45, 0.45, {-0.7, 0})}},
          {1, 0, 0, 0, 0},
          {{15, 0, 0, 0, 0}}};
}

/// People cross a square in two streams.
inline Problem square_with_people() {
  Problem problem{cart(), {{0, 0}, {14, 8}}, {1, 4, 0, 0, 0}, {{13, 4, 0, 0, 0}}};
  for (int i = 0; i < 24; ++i) {
    const double way = i % 2 == 0 ? 1 : -1;
    problem.environment.obstacles.push_back({.shape = Obstacle::Shape::kSphere,
                                             .center = {7 + 2 * way + 0.4 * (i % 3), 4 - way * (1.1 * i - 2)},
                                             .size = {0.25},
                                             .velocity = {0, way * 0.8}});
  }
  return problem;
}

/// A wall right across the world, which is gone after so many seconds.
inline Problem gated(const std::string& robot, double seconds) {
  Problem problem = open_problem(robot);
  const double unit = unit_of(problem.robot);
  Obstacle gate = wall(0, 0, 0.3, 8, unit);
  gate.center.clear();
  gate.path = {{seconds, 4 * unit, 3 * unit}, {seconds + 1, 4 * unit, 12 * unit}};
  for (std::vector<double>& row : gate.path) row.resize(1 + problem.robot.model().dimensions);
  problem.environment.obstacles = {gate};
  return problem;
}

}  // namespace kinostitch::test
