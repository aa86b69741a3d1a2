#include <fmt/core.h>

#include <memory>

#include "cli/output.hpp"
#include "cli/planning.hpp"
#include "cli/terminal.hpp"
#include "draw/picture_file.hpp"
#include "io/robot_reader.hpp"
#include "kinostitch/draw.hpp"
#include "support/file.hpp"

namespace kinostitch::cli {
namespace {

struct PlanArguments {
  std::filesystem::path problem;
  std::filesystem::path output = kStandardOutput;
  std::filesystem::path picture;
  std::filesystem::path primitives;
  bool trees = false;
  LoadOptions loading = loading_with_warnings();
  Settings settings;
};

void prepare_outputs(const PlanArguments& arguments, const Robot& robot) {
  std::vector files{arguments.problem, arguments.primitives,
                    io::find_robot_file(robot.name(), arguments.problem, arguments.loading)};
  prepare_output(arguments.output, files);
  if (arguments.picture.empty()) return;
  draw::format_of(arguments.picture);
  files.push_back(arguments.output);
  prepare_output(arguments.picture, files);
}

std::string summary(const Result& result, const Settings& settings) {
  const Trajectory& trajectory = result.trajectory;
  std::string line =
      fmt::format("solved in {}: {:g} s of motion in {} steps", format_time(result.stats.time_s),
                  trajectory.duration(), trajectory.actions.size());
  if (settings.cost == Cost::kEffort) line += fmt::format(", with an effort of {:.4g}", trajectory.effort());
  return line;
}

int report_failure(const Result& result, const std::filesystem::path& problem_file, bool interrupted) {
  complain(fmt::format("{}: {}", problem_file.string(), result.message));
  if (result.status == Status::kInvalidStart || result.status == Status::kInvalidGoal) return kBadInput;
  return interrupted ? kInterrupted : kFailure;
}

int run_plan(const PlanArguments& arguments) {
  const Problem problem = load_problem(arguments.problem, arguments.loading);
  prepare_outputs(arguments, problem.robot);

  const Interruption interruption;
  Settings settings = arguments.settings;
  settings.cancel = &interruption.flag();
  settings.trace = !arguments.picture.empty();
  Planner planner = make_planner(problem.robot, interruption, arguments.primitives);
  planner.set_environment(problem.environment);
  Result result = planner.plan(problem.start, problem.goal, settings);

  const int code =
      result.solved() ? kSuccess : report_failure(result, arguments.problem, interruption.flag());
  // The picture comes first, so that the output is touched only if nothing is left to fail.
  if (!arguments.picture.empty()) {
    if (result.solved() && !arguments.trees) result.trace = {};
    save_picture(arguments.picture, problem, result.trajectory, result.trace);
  }
  if (result.solved()) {
    save_result(arguments.output, problem.robot, result);
    summarise(arguments.output, summary(result, settings));
  }
  return code;
}

}  // namespace

Command plan_command() {
  const auto arguments = std::make_shared<PlanArguments>();
  std::vector<Option> options{
      path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem),
      output_option("A .yaml, .json or .csv file (default: standard output)", arguments->output),
      path_option("--picture", "Draw the result, or the failure, in a .svg or .html file",
                  arguments->picture),
      {"--trees", "", "Add the search's trees to the picture of a result",
       [&trees = arguments->trees](const Parameters& /*value*/) { trees = true; }},
      models_option(arguments->loading),
      path_option("--primitives", "Use these motion primitives (MessagePack)", arguments->primitives),
  };
  for (Option& option : settings_options(arguments->settings)) options.push_back(std::move(option));
  return {"plan", "Find a verified trajectory from the start to the goal", std::move(options),
          [arguments] { return run_plan(*arguments); },
          "Exits 0 with a verified trajectory, 1 if it finds none, and 2 for bad input.\n"
          "Ctrl-C writes the best trajectory so far."};
}

}  // namespace kinostitch::cli
