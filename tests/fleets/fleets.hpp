#pragma once

#include <gtest/gtest.h>

#include "fleet.hpp"
#include "kinostitch/fleet.hpp"
#include "refusal.hpp"

namespace kinostitch::test {

inline Obstacle slab(double left, double bottom, double right, double top) {
  return {Obstacle::Shape::kBox, {(left + right) / 2, (bottom + top) / 2}, {right - left, top - bottom}};
}

/// At rest and level at a place, for a robot whose angles are all headings.
inline State standing(const Robot& robot, double x, double y, double heading = 0) {
  const Model& model = robot.model();
  State state(model.state.size());
  for (int i = 0; i < model.state_size(); ++i) state[i] = model.is_angle(i) ? heading : 0;
  state[0] = x;
  state[1] = y;
  if (model.positions == 3) state[2] = 1;
  if (model.attitude >= 0) state[model.attitude + 3] = 1;
  return state;
}

/// It holds one control for so many steps, and its goal is where that ends.
inline void add_steady(const Robot& robot, const State& start, const std::vector<double>& control, int steps,
                       FleetProblem& problem, std::vector<Trajectory>& trajectories) {
  trajectories.push_back(roll_out(robot, start, std::vector(steps, control)));
  const auto end = trajectories.back().states.back();
  problem.robots.push_back({robot, start, {{end.begin(), end.end()}}});
}

}  // namespace kinostitch::test
