#include <fmt/core.h>

#include <memory>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "robots/model.hpp"

namespace kinostitch::cli {
namespace {

struct RobotsArguments {
  std::filesystem::path robot;
  LoadOptions loading = loading_with_warnings();
};

std::string range(double min, double max) { return fmt::format("{:.4g} to {:.4g}", min, max); }

std::string meaning(const Entry& entry) {
  switch (entry.kind) {
    case Entry::Kind::kPosition: return "position";
    case Entry::Kind::kAngle: return "angle";
    case Entry::Kind::kAttitude: return "attitude";
    case Entry::Kind::kBounded: break;
  }
  return range(entry.min, entry.max);
}

std::string describe(const Robot& robot) {
  std::string text = fmt::format("{} (dt {:g} s)\n", robot.name(), robot.dt());
  std::string_view heading;
  const auto add = [&](const std::string& name, const std::string& value) {
    text += fmt::format("  {:9}{:18} {}\n", heading, name, value);
    heading = "";
  };
  heading = "state";
  for (const Entry& entry : robot.state()) add(entry.name, meaning(entry));
  heading = "control";
  for (const Entry& entry : robot.control()) add(entry.name, meaning(entry));
  heading = "limits";
  for (const LimitRange& limit : robot.model().limits) add(limit.name, range(limit.min, limit.max));
  return text;
}

int run_robots(const RobotsArguments& arguments) {
  if (!arguments.robot.empty()) {
    print(describe(load_robot(arguments.robot, arguments.loading)));
    return kSuccess;
  }
  std::string text;
  for (const std::string& name : built_in_robot_names()) {
    if (!text.empty()) text += '\n';
    text += describe(load_robot(name, arguments.loading));
  }
  print(text);
  return kSuccess;
}

}  // namespace

Command robots_command() {
  const auto arguments = std::make_shared<RobotsArguments>();
  Option robot =
      path_argument("ROBOT", "A robot's name or file (default: every built-in robot)", arguments->robot);
  robot.required = false;
  return {"robots",
          "Show robots' states, controls and limits",
          {robot, models_option(arguments->loading)},
          [arguments] { return run_robots(*arguments); }};
}

}  // namespace kinostitch::cli
