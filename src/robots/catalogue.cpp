#include "robots/catalogue.hpp"

#include <optional>

#include "robots/equations/body_reader.hpp"
#include "robots/equations/expression_reader.hpp"
#include "robots/equations/reader.hpp"
#include "robots/systems.hpp"

namespace kinostitch {
namespace {

/// A system of the library, with the limits of its file after its own.
Robot system_robot(const std::string& name, const Parameters& file, Integrator integrator,
                   Description description, const detail::EquationsOf& system) {
  description.integrator = integrator;
  description.keep_apart = equations::read_keep_apart(file);
  equations::ExpressionReader reader;
  for (const auto* entries : {&description.state, &description.control}) {
    for (const Entry& entry : *entries) reader.scope().declare(entry.name, file);
  }
  return detail::record_robot(name, description,
                              [&](const std::vector<Symbol>& x, const std::vector<Symbol>& u) {
                                detail::Equations result = system(x, u);
                                reader.define_entries(description, x, u);
                                for (Limit& limit : reader.limits(file))
                                  result.limits.push_back(std::move(limit));
                                return result;
                              });
}

}  // namespace

Robot robot_from_parameters(const std::string& name, const Parameters& parameters) {
  std::vector<std::string> known;
  for_each_system([&]<class System>(const char* dynamics) { known.emplace_back(dynamics); });
  known.emplace_back("equations");
  known.emplace_back("urdf");
  const std::string chosen = parameters.at("dynamics").as_choice(known);
  if (chosen == "urdf")
    parameters.at("dynamics").fail("an arm needs other files, so read it with load_robot");
  const Integrator integrator =
      parameters.choice("integrator", {"euler", "rk4"}) == "rk4" ? Integrator::kRk4 : Integrator::kEuler;
  if (chosen == "equations") return equations::read_robot(name, parameters, integrator);

  std::optional<Robot> robot;
  for_each_system([&]<class System>(const char* dynamics) {
    if (chosen != dynamics) return;
    const System system(parameters);
    robot = system_robot(name, parameters, integrator, system.describe(), detail::equations_of(system));
  });
  return robot.value();
}

}  // namespace kinostitch
