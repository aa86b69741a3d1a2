#include <fmt/core.h>

#include <memory>

#include "cli/output.hpp"
#include "cli/planning.hpp"
#include "cli/terminal.hpp"
#include "io/sources.hpp"
#include "kinostitch/error.hpp"
#include "planner/diagnosis.hpp"
#include "robots/model.hpp"
#include "support/file.hpp"

namespace kinostitch::cli {
namespace {

struct PrimitivesArguments {
  std::filesystem::path robot;
  std::filesystem::path output;
  LoadOptions loading = loading_with_warnings();
};

/// A plan can do without the cache, but filling it is all that this command is for.
void require_cache(const std::filesystem::path& cache) {
  if (cache.empty())
    throw InputError("there is no cache to fill: set XDG_CACHE_HOME or HOME, or give -o FILE");
  std::error_code error;
  std::filesystem::create_directories(cache, error);
  try {
    require_writable(cache / "primitives");
  } catch (const InputError&) {
    throw InputError(
        fmt::format("{}: cannot write to the cache; set XDG_CACHE_HOME, or give -o FILE", cache.string()));
  }
}

int run_primitives(const PrimitivesArguments& arguments) {
  const auto [robot, robot_file] = io::load_sourced_robot(arguments.robot, arguments.loading);
  if (robot.model().arm)
    throw InputError(fmt::format(
        "{} is an arm, whose motions are in closed form, so it has no primitives to make", robot.name()));
  const bool to_file = !arguments.output.empty();
  const std::filesystem::path place = to_file ? arguments.output : default_cache_directory();
  if (to_file) {
    prepare_output(place, {robot_file});
  } else {
    require_cache(place);
  }

  const Interruption interruption;
  const auto data = diagnosed_robot_data(robot, {}, {});
  data->store_all(watched_source(robot, interruption).on_progress);
  const std::vector<Trajectory> primitives = data->stored_trajectories();
  if (to_file) save_primitives(place, primitives);
  summarise(place,
            fmt::format("{} primitives for {} are in {}", primitives.size(), robot.name(), place.string()));
  return kSuccess;
}

}  // namespace

Command primitives_command() {
  const auto arguments = std::make_shared<PrimitivesArguments>();
  return {"primitives",
          "Make and cache a robot's motion primitives ahead of time",
          {path_argument("ROBOT", "A robot's name or file", arguments->robot),
           output_option("Also write them, in Dynoplan's MessagePack format", arguments->output),
           models_option(arguments->loading)},
          [arguments] { return run_primitives(*arguments); }};
}

}  // namespace kinostitch::cli
