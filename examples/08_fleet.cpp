// Sends six robots from a circle to the opposite side of it. Alone, each would drive through the middle.

#include <cmath>
#include <iostream>
#include <kinostitch/fleet.hpp>
#include <kinostitch/io.hpp>
#include <numbers>

namespace ks = kinostitch;

int main() {
  const ks::Robot robot = ks::load_robot("examples/amr.yaml");
  ks::FleetProblem fleet{.robots = {}, .environment = {.min = {-5, -5}, .max = {5, 5}}, .separation = 0.1};
  for (int i = 0; i < 6; ++i) {
    const double angle = i * 2 * std::numbers::pi / 6;
    const double x = 4 * std::cos(angle), y = 4 * std::sin(angle), heading = angle + std::numbers::pi;
    fleet.robots.push_back(
        {.robot = robot, .start = {x, y, heading, 0, 0}, .goal = {.state = {-x, -y, heading, 0, 0}}});
  }

  const ks::FleetResult result = ks::plan(fleet);
  if (!result.solved()) {
    std::cerr << result.message << '\n';
    return 1;
  }
  for (std::size_t i = 0; i < result.trajectories.size(); ++i)
    std::cout << "Robot " << i << " arrives after " << result.trajectories[i].duration() << " s\n";
  ks::save_picture("fleet.html", fleet, result.trajectories);
  return ks::check(fleet, result.trajectories).empty() ? 0 : 1;
}
