#include <memory>

#include "cli/delivery.hpp"
#include "cli/planning.hpp"
#include "io/robot_reader.hpp"

namespace kinostitch::cli {
namespace {

struct PlanArguments {
  std::filesystem::path problem;
  std::filesystem::path old;
  std::filesystem::path primitives;
  bool trees = false;
  LoadOptions loading = loading_with_warnings();
  Settings settings;
  Delivery delivery{"solved"};
};

int run_plan(const PlanArguments& arguments) {
  const Problem problem = load_problem(arguments.problem, arguments.loading);
  std::optional<Trajectory> old;
  if (!arguments.old.empty()) old = load_trajectory(arguments.old, problem.robot, arguments.loading);
  arguments.delivery.prepare(
      {arguments.problem, arguments.old, arguments.primitives,
       io::find_robot_file(problem.robot.name(), arguments.problem, arguments.loading)});

  const Interruption interruption;
  Settings settings = arguments.settings;
  settings.cancel = &interruption.flag();
  settings.trace = arguments.delivery.draws();
  Planner planner = make_planner(problem.robot, interruption, arguments.primitives);
  planner.set_environment(problem.environment);
  Result result = old ? planner.replan(problem.start, problem.goal, *old, settings)
                      : planner.plan(problem.start, problem.goal, settings);
  if (result.solved() && !arguments.trees) result.trace = {};
  return arguments.delivery.deliver(arguments.problem, problem, settings.cost, result);
}

}  // namespace

Command plan_command() {
  const auto arguments = std::make_shared<PlanArguments>();
  std::vector<Option> options = joined({
      {path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem)},
      arguments->delivery.options(),
      {switch_option("--trees", "Add the search's trees to the picture of a result", arguments->trees),
       path_option("--from", "Repair what is left of this trajectory before searching", arguments->old),
       models_option(arguments->loading),
       path_option("--primitives", "Use these motion primitives (MessagePack)", arguments->primitives)},
      cost_options(arguments->settings),
      search_options(arguments->settings),
  });
  return {"plan", "Find a verified trajectory from the start to the goal", std::move(options),
          [arguments] { return run_plan(*arguments); },
          "Exits 0 with a verified trajectory, 1 if it finds none, and 2 for bad input.\n"
          "Ctrl-C writes the best trajectory so far."};
}

}  // namespace kinostitch::cli
