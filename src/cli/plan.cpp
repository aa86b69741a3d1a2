#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>

#include "bench/planners.hpp"
#include "cli/delivery.hpp"
#include "cli/output.hpp"
#include "cli/planning.hpp"
#include "cli/terminal.hpp"
#include "kinostitch/error.hpp"

namespace kinostitch::cli {
namespace {

struct PlanArguments {
  std::filesystem::path problem;
  std::filesystem::path old;
  std::filesystem::path primitives;
  bool trees = false;
  bool verbose = false;
  LoadOptions loading = loading_with_warnings();
  bench::Method method = bench::Method::kIdbRrtConnect;
  GivenSettings settings;
  Delivery delivery{"solved"};
};

void refuse_unused_flags(const PlanArguments& arguments) {
  if (!bench::needs_ompl(arguments.method)) return;
  const auto refuse = [&](const char* flag, bool given) {
    if (given) throw InputError(fmt::format("{}: does not apply to {}", flag, name_of(arguments.method)));
  };
  refuse("--from", !arguments.old.empty());
  refuse("--verbose", arguments.verbose);
  refuse("--primitives", !arguments.primitives.empty());
  bench::refuse_unused_settings(arguments.method, arguments.settings);
}

std::string describe_round(const RoundReport& round, const Settings& settings) {
  // In the order of the enumeration.
  constexpr std::array kOutcomes{"solved", "the search found no path", "the repair failed",
                                 "the duration could not be met", "interrupted"};
  return fmt::format("{}round {}{}: delta {:.3g}, {} primitives, {} expansions, {} nodes, {} iterations: {}",
                     settings.threads > 1 ? fmt::format("thread {}, ", round.thread) : "", round.round,
                     round.preset == settings.preset ? "" : " (paper)", round.delta, round.primitives,
                     round.expansions, round.nodes, round.repair_iterations,
                     kOutcomes[static_cast<std::size_t>(round.outcome)]);
}

void report_rounds(Settings& settings) {
  settings.on_round = [given = settings](const RoundReport& round) {
    complain(describe_round(round, given));
  };
}

int plan_for(const PlanArguments& arguments, const Input& input) {
  const Problem& problem = input.problem;
  std::optional<Trajectory> old;
  if (!arguments.old.empty()) old = load_trajectory(arguments.old, problem.robot, arguments.loading);
  arguments.delivery.prepare(input.files);

  const Interruption interruption;
  Settings settings = settings_for(problem.preferences, arguments.settings, interruption);
  settings.trace = arguments.delivery.draws();
  if (arguments.verbose) report_rounds(settings);
  std::optional<Planner> planner;
  const auto provide_planner = [&]() -> Planner& {
    return planner.emplace(make_planner(problem.robot, interruption, arguments.primitives));
  };
  auto [result, region] = bench::solve(arguments.method, problem, settings, provide_planner, old);
  if (result.solved() && !arguments.trees) result.trace = {};
  return arguments.delivery.deliver(arguments.problem, problem, settings, result, region);
}

int plan_for(const PlanArguments& arguments, FleetInput input) {
  const auto refuse = [&](const std::string& flag, bool given) {
    if (given) throw InputError(fmt::format("{}: does not apply to a fleet", flag));
  };
  refuse("--planner " + name_of(arguments.method), bench::needs_ompl(arguments.method));
  refuse("--from", !arguments.old.empty());
  refuse("--trees", arguments.trees);
  FleetProblem& problem = input.problem;
  arguments.delivery.prepare(input.files);

  const Interruption interruption;
  Settings settings = settings_for(problem.preferences, arguments.settings, interruption);
  problem.preferences = settings.preferences;
  settings.algorithm = static_cast<Algorithm>(arguments.method);
  if (arguments.verbose) report_rounds(settings);
  const FleetResult result = [&] {
    PrimitiveSource source = watched_fleet_source(interruption);
    if (!arguments.primitives.empty())
      source.motions = load_primitives(arguments.primitives, problem.robots[0].robot);
    return FleetPlanner(std::move(source)).plan(problem, settings);
  }();
  return arguments.delivery.deliver(arguments.problem, problem, result);
}

int run_plan(const PlanArguments& arguments) {
  refuse_unused_flags(arguments);
  return std::visit(
      [&](auto input) { return plan_for(arguments, std::move(input)); },
      load_any_input(arguments.problem, arguments.loading, {arguments.old, arguments.primitives}));
}

/// The command's `--planner` also takes the baselines.
std::vector<Option> plan_setting_options(PlanArguments& arguments) {
  std::vector<Option> options = setting_options(Setting::kPlan, arguments.settings);
  Option& planner = *std::ranges::find(options, "--planner", &Option::names);
  planner.help =
      fmt::format("{} (default: {})", fmt::join(bench::method_names(), ", "), name_of(arguments.method));
  planner.set = [&](const Argument& value) {
    arguments.method = static_cast<bench::Method>(value.as_choice(bench::method_names()));
  };
  return options;
}

}  // namespace

Command plan_command() {
  const auto arguments = std::make_shared<PlanArguments>();
  std::vector<Option> options = joined({
      {path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem)},
      arguments->delivery.options(),
      {switch_option("--trees", "Add the search's trees to the picture of a result", arguments->trees),
       switch_option("--verbose", "Print a line for each round on standard error", arguments->verbose),
       path_option("--from", "Repair what is left of this trajectory before searching", arguments->old),
       models_option(arguments->loading),
       path_option("--primitives", "Use these motion primitives (MessagePack)", arguments->primitives)},
      plan_setting_options(*arguments),
  });
  return {"plan", "Find a verified trajectory from the start to the goal", std::move(options),
          [arguments] { return run_plan(*arguments); },
          "Exits 0 with a verified trajectory, 1 if it finds none, and 2 for bad input.\n"
          "Ctrl-C writes the best trajectory so far."};
}

}  // namespace kinostitch::cli
