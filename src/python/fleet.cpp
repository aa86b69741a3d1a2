// The problems of fleets, and their check.

#include "verify/fleet.hpp"

#include "python/bindings.hpp"

namespace kinostitch::python {
namespace {

/// Throws InputError for a malformed one.
void construct_fleet(FleetProblem* self,
                     const std::vector<std::tuple<Robot, State, GoalFields, double>>& robots,
                     const Environment& environment, double separation, const std::string& name) {
  FleetProblem problem{{}, environment, separation, name};
  for (const auto& [robot, start, goal, recover_within] : robots)
    problem.robots.push_back({robot, start, goal_of(goal), recover_within});
  validate_fleet(problem);
  new (self) FleetProblem(std::move(problem));
}

auto fleet_violations(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  std::vector<
      std::tuple<int, std::size_t, double, double, std::string, std::size_t, std::optional<std::size_t>>>
      fields;
  for (const FleetViolation& found : check(problem, trajectories)) {
    fields.emplace_back(static_cast<int>(found.kind), found.step, found.amount, found.tolerance,
                        found.message, found.robot, found.other);
  }
  return fields;
}

}  // namespace

void bind_fleet(nb::module_& module) {
  nb::class_<FleetProblem>(module, "FleetProblem")
      .def("__init__", construct_fleet)
      .def("check", fleet_violations, WithoutGil());
}

}  // namespace kinostitch::python
