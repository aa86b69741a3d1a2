#include "kinostitch/draw.hpp"
#include "kinostitch/fleet.hpp"

#include <memory>

#include "cli/output.hpp"
#include "draw/picture_file.hpp"

namespace kinostitch::cli {
namespace {

struct Arguments {
  std::filesystem::path problem;
  std::filesystem::path trajectory;
  std::filesystem::path picture;
  LoadOptions loading = loading_with_warnings();
};

int draw_input(const Arguments& arguments, const Input& input) {
  Trajectory trajectory;
  if (!arguments.trajectory.empty())
    trajectory = load_trajectory(arguments.trajectory, input.problem.robot, arguments.loading);
  prepare_output(arguments.picture, input.files);
  save_picture(arguments.picture, input.problem, trajectory);
  return kSuccess;
}

int draw_input(const Arguments& arguments, const FleetInput& input) {
  std::vector<Trajectory> trajectories;
  if (!arguments.trajectory.empty())
    trajectories = load_trajectories(arguments.trajectory, input.problem, arguments.loading);
  prepare_output(arguments.picture, input.files);
  save_picture(arguments.picture, input.problem, trajectories);
  return kSuccess;
}

int run_draw(const Arguments& arguments) {
  draw::format_of(arguments.picture);
  return std::visit([&](const auto& input) { return draw_input(arguments, input); },
                    load_any_input(arguments.problem, arguments.loading, {arguments.trajectory}));
}

}  // namespace

Command draw_command() {
  const auto arguments = std::make_shared<Arguments>();
  Option trajectory =
      path_argument("TRAJECTORY", "A trajectory file, which need not be valid", arguments->trajectory);
  trajectory.required = false;
  Option picture =
      path_option("-o,--output", "A .svg figure, or a .html page that plays", arguments->picture);
  picture.required = true;
  return {"draw",
          "Draw a problem, and a trajectory if there is one",
          {path_argument("PROBLEM", "A problem file, in YAML or JSON", arguments->problem), trajectory,
           picture, models_option(arguments->loading)},
          [arguments] { return run_draw(*arguments); }};
}

}  // namespace kinostitch::cli
