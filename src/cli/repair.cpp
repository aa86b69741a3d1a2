#include <memory>

#include "cli/delivery.hpp"
#include "cli/output.hpp"
#include "cli/planning.hpp"

namespace kinostitch::cli {
namespace {

struct RepairArguments {
  std::filesystem::path problem;
  std::filesystem::path guess;
  LoadOptions loading = loading_with_warnings();
  GivenSettings settings;
  Delivery delivery{"repaired"};
};

int run_repair(const RepairArguments& arguments) {
  const Input input = load_input(arguments.problem, arguments.loading, {arguments.guess});
  const Problem& problem = input.problem;
  const Trajectory guess = load_guess(arguments.guess, problem.robot, arguments.loading);
  arguments.delivery.prepare(input.files);

  const Interruption interruption;
  Settings settings = settings_for(problem.preferences, arguments.settings, interruption);
  settings.recover_within = problem.recover_within;
  Planner planner = make_planner(problem.robot, interruption);
  planner.set_environment(problem.environment);
  Result result = planner.repair(problem.start, problem.goal, guess, settings);
  if (!result.solved() && guess.states.width() == problem.start.size()) result.trace.path = guess.states;
  return arguments.delivery.deliver(arguments.problem, problem, settings, result);
}

}  // namespace

Command repair_command() {
  const auto arguments = std::make_shared<RepairArguments>();
  std::vector<Option> options = joined({
      {path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem),
       path_argument("GUESS", "Rough states or positions, in YAML, JSON or CSV", arguments->guess)},
      arguments->delivery.options(),
      {models_option(arguments->loading)},
      setting_options(Setting::kRepair, arguments->settings),
  });
  return {"repair", "Make a verified trajectory out of a rough one, without searching", std::move(options),
          [arguments] { return run_repair(*arguments); },
          "The guess may jump, collide, lack actions and take too long or too little time.\n"
          "Exits 0 with a verified trajectory, 1 if it finds none near the guess, and 2 for bad input."};
}

}  // namespace kinostitch::cli
