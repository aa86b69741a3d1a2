#include "kinostitch/check.hpp"

#include <fmt/core.h>

#include <memory>

#include "cli/delivery.hpp"
#include "cli/terminal.hpp"
#include "io/problem_file.hpp"

namespace kinostitch::cli {
namespace {

struct CheckArguments {
  std::filesystem::path problem;
  std::filesystem::path trajectory;
  LoadOptions loading = loading_with_warnings();
};

/// `motion` describes what is valid, if there are no violations.
template <class Violations>
int report(const Violations& violations, const std::string& motion) {
  if (violations.empty()) {
    print(fmt::format("valid: {}\n", motion));
    return kSuccess;
  }
  std::string lines;
  for (const Violation& violation : violations) lines += violation.message + '\n';
  print(fmt::format("{}not valid: {} violation{}\n", lines, violations.size(),
                    violations.size() == 1 ? "" : "s"));
  return kFailure;
}

int run_check(const CheckArguments& arguments) {
  const io::ProblemFile file(arguments.problem, arguments.loading);
  if (file.is_fleet()) {
    const FleetProblem problem = file.fleet();
    FleetResult read;
    read.trajectories = load_trajectories(arguments.trajectory, problem, arguments.loading);
    return report(check(problem, read.trajectories), describe_motion(read));
  }
  const Problem problem = file.problem();
  const Trajectory trajectory = load_trajectory(arguments.trajectory, problem.robot, arguments.loading);
  return report(check(problem, trajectory), describe_motion(trajectory));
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
