#include "robots/catalogue.hpp"

#include <optional>

#include "robots/systems.hpp"

namespace kinostitch {

Robot robot_from_parameters(const std::string& name, const Parameters& parameters) {
  std::vector<std::string> known;
  for_each_system([&]<class System>(const char* dynamics) { known.emplace_back(dynamics); });
  static_cast<void>(parameters.at("dynamics"));
  const std::string chosen = parameters.choice("dynamics", known);

  std::optional<Robot> robot;
  for_each_system([&]<class System>(const char* dynamics) {
    if (chosen == dynamics) robot = make_robot(name, System(parameters));
  });
  return robot.value();
}

}  // namespace kinostitch
