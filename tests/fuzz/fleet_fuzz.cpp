#include <cstdlib>

#include "fuzz_target.hpp"
#include "io/problem_reader.hpp"
#include "text/decode.hpp"
#include "text/yaml.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  const Parameters tree = text::parse_yaml(text::decode_text(bytes, "input", {}), "input");
  // A fleet from no file looks only among the built-in robots, so no input without a map opens one.
  if (const Parameters* world = tree.find("environment"); world != nullptr && world->find("map") != nullptr)
    return;
  const FleetProblem fleet = io::read_fleet(tree, {}, {});
  if (fleet.robots.empty() || io::is_fleet(tree) != (fleet.robots.size() > 1)) std::abort();

  // Checking robots that stay at their starts puts every shape and motion that was read to use.
  std::vector<Trajectory> standing;
  for (const FleetRobot& one : fleet.robots) {
    Trajectory& trajectory = standing.emplace_back();
    trajectory.dt = one.robot.dt();
    trajectory.states.push_back(one.start);
  }
  for (const FleetViolation& violation : check(fleet, standing))
    if (violation.robot >= fleet.robots.size()) std::abort();
}
