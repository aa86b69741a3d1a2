#include "kinostitch/check.hpp"

#include <fmt/core.h>

#include <memory>

#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace kinostitch::cli {
namespace {

struct CheckArguments {
  std::filesystem::path problem;
  std::filesystem::path trajectory;
  LoadOptions loading = loading_with_warnings();
};

int run_check(const CheckArguments& arguments) {
  const Problem problem = load_problem(arguments.problem, arguments.loading);
  const Trajectory trajectory = load_trajectory(arguments.trajectory, problem.robot, arguments.loading);
  const std::vector<Violation> violations = check(problem, trajectory);
  if (violations.empty()) {
    print(fmt::format("valid: {:g} s of motion in {} steps\n", trajectory.duration(),
                      trajectory.actions.size()));
    return kSuccess;
  }
  std::string report;
  for (const Violation& violation : violations) report += violation.message + '\n';
  print(fmt::format("{}not valid: {} violation{}\n", report, violations.size(),
                    violations.size() == 1 ? "" : "s"));
  return kFailure;
}

}  // namespace

Command check_command() {
  const auto arguments = std::make_shared<CheckArguments>();
  return {"check",
          "List each way in which a trajectory is not valid",
          {path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem),
           path_argument("TRAJECTORY", "A trajectory file, in YAML, JSON or CSV", arguments->trajectory),
           models_option(arguments->loading)},
          [arguments] { return run_check(*arguments); },
          "Exits 0 if it is valid, 1 if it is not, and 2 for bad input."};
}

}  // namespace kinostitch::cli
