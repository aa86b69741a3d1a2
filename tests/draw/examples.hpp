#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch::draw {

inline Rows rows(std::initializer_list<State> states) {
  Rows result;
  for (const State& state : states) result.push_back(state);
  return result;
}

/// A unicycle in an empty room of 10 by 5 m, whose corner is at (x, y).
inline Problem room(double x = 0, double y = 0) {
  return {built_in_robot("unicycle1_v0"), {{x, y}, {x + 10, y + 5}}, {x + 1, y + 1, 0}, {{x + 9, y + 1, 0}}};
}

/// A quadrotor in an empty hall of 10 by 5 by 3 m.
inline Problem hall() {
  return {built_in_robot("quad3d_v0"),
          {{0, 0, 0}, {10, 5, 3}},
          {1, 4, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0},
          {{9, 4, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0}}};
}

/// States on the straight line from the start to the goal, which no robot need be able to follow.
inline Trajectory straight(const Problem& problem, int steps = 40) {
  Trajectory trajectory{problem.robot.dt(), {}, {}};
  for (int k = 0; k <= steps; ++k) {
    State state = problem.start;
    for (std::size_t i = 0; i < state.size(); ++i) state[i] += (problem.goal.state[i] - state[i]) * k / steps;
    trajectory.states.push_back(state);
    if (k < steps) trajectory.actions.push_back(std::vector<double>(problem.robot.control().size()));
  }
  return trajectory;
}

/// From the start of the first group of that class to the next end of a group.
inline std::string group_in(const std::string& figure, const std::string& name) {
  const std::size_t start = figure.find("<g class=\"" + name + '"');
  return start == std::string::npos ? "" : figure.substr(start, figure.find("</g>", start) - start);
}

inline int count_in(const std::string& text, const std::string& part) {
  int count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace kinostitch::draw
