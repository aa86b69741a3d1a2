// Drives a lap round a rack through three waypoints, and then the same lap with more clearance.

#include <cmath>
#include <iostream>
#include <kinostitch/check.hpp>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>

namespace ks = kinostitch;

int main() {
  const double any = INFINITY;
  const ks::State dock{6, 1, 0, 0, 0};  // x, y, heading, speed, turn rate
  const std::vector<ks::Goal> waypoints{
      {.state = {10.5, 5, 0, 0, 0}, .tolerance = {1, 1, any, any, any}},  // Pass at any heading and speed.
      {.state = {6, 8.5, 0, 0, 0}, .tolerance = {0.2, 0.2, any, 0, 0}},   // Stop here.
      {.state = {1.5, 5, 0, 0, 0}, .tolerance = {1, 1, any, any, any}}};
  const ks::Obstacle rack{.center = {6, 5}, .size = {5, 3}};
  const ks::Problem problem{.robot = ks::load_robot("examples/amr.yaml"),
                            .environment = {.min = {0, 0}, .max = {12, 10}, .obstacles = {rack}},
                            .start = dock,
                            .goal = {.state = dock, .via = waypoints}};

  const ks::Result usual = ks::plan(problem);
  // A preference is a wish, which the planner gives up where there is no room. A margin is a rule.
  const ks::Result wide = ks::plan(problem, {.preferences = ks::Preferences{.clearance = 1}});

  std::vector<double> clearances;
  for (const ks::Result& result : {usual, wide}) {
    if (!result.solved()) {
      std::cerr << result.message << '\n';
      return 1;
    }
    clearances.push_back(ks::ride_stats(problem, result.trajectory).least_clearance.value());
    std::cout << "At the waypoints after";
    for (const std::size_t step : result.via_steps) std::cout << ' ' << step * result.trajectory.dt;
    std::cout << " s, and never nearer than " << clearances.back() << " m\n";
  }
  return clearances[1] > clearances[0] ? 0 : 1;
}
