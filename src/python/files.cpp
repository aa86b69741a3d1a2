// Reading and writing. A dict arrives as JSON text, so that it is read, and refused, just as a file is.

#include <map>

#include "io/problem_file.hpp"
#include "io/sources.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/fleet.hpp"
#include "python/bindings.hpp"
#include "support/file.hpp"

namespace kinostitch::python {
namespace {

using Path = std::filesystem::path;

/// Runs `read` without the GIL, and then raises its warnings at the line that called the package.
template <class Read>
auto loading(const Path& models_directory, const Read& read) {
  std::vector<std::string> warnings;
  auto loaded = [&] {
    const ReleasedGil released;
    return read(LoadOptions{models_directory, [&](const std::string& text) { warnings.push_back(text); }});
  }();
  for (const std::string& warning : warnings) {
    const auto warn = [&] { return PyErr_WarnFormat(PyExc_UserWarning, 2, "%s", warning.c_str()); };
    if (sleep_if_ended(warn) != 0) throw nb::python_error();
  }
  return loaded;
}

/// A robot is pickled as the text of its file.
auto problem_fields(io::SourcedProblem read) {
  Problem& problem = read.problem;
  return std::tuple(problem.robot, io::robot_text(read.robot_file), std::move(problem.environment),
                    problem.start, goal_fields(problem.goal), problem.name, problem.recover_within,
                    problem.preferences);
}

auto fleet_fields(const io::ProblemFile& file) {
  FleetProblem fleet = file.fleet();
  std::map<Path, std::string> texts;
  std::vector<std::tuple<Robot, std::string, State, GoalFields, double>> robots;
  for (const Path& source : file.robot_files()) {
    const auto& [robot, start, goal, recover_within] = fleet.robots[robots.size()];
    if (!texts.contains(source)) texts[source] = io::robot_text(source);
    robots.emplace_back(robot, texts[source], start, goal_fields(goal), recover_within);
  }
  return std::tuple(robots, std::move(fleet.environment), fleet.separation, fleet.name, fleet.preferences);
}

void bind_readers(nb::module_& module) {
  module.def("load_fleet", [](const Path& path, const Path& models) {
    return loading(models, [&](const LoadOptions& options) { return fleet_fields({path, options}); });
  });
  module.def("parse_fleet", [](const std::string& text, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      return fleet_fields(io::ProblemFile::of_text(text, options));
    });
  });
  module.def("load_trajectories", [](const Path& path, const FleetProblem& problem) {
    return loading({}, [&](const LoadOptions& options) { return load_trajectories(path, problem, options); });
  });
  module.def("load_problem", [](const Path& path, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      return problem_fields(io::load_sourced_problem(path, options));
    });
  });
  module.def("parse_problem", [](const std::string& text, const Path& models) {
    return loading(
        models, [&](const LoadOptions& options) { return problem_fields(io::parse_problem(text, options)); });
  });
  module.def("load_robot", [](const Path& name_or_path, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      const auto [robot, file] = io::load_sourced_robot(name_or_path, options);
      return std::tuple(robot, io::robot_text(file));
    });
  });
  module.def("parse_robot", [](const std::string& name, const std::string& text, bool warn) {
    return loading({}, [&](const LoadOptions& options) {
      return io::parse_robot(name, text, warn ? options : LoadOptions());
    });
  });
  module.def("load_map", [](const Path& path, bool unknown_blocks, std::optional<double> resolution,
                            double scale, const std::array<double, 6>& pose) {
    return loading({}, [&](const LoadOptions& options) {
      return load_map(path, {unknown_blocks, resolution, scale, pose}, options);
    });
  });
  module.def("load_trajectory", [](const Path& path, const Robot& robot) {
    return loading({}, [&](const LoadOptions& options) { return load_trajectory(path, robot, options); });
  });
  module.def("load_guess", [](const Path& path, const Robot& robot) {
    return loading({}, [&](const LoadOptions& options) { return load_guess(path, robot, options); });
  });
  module.def("load_primitives", load_primitives, WithoutGil());
}

template <class... Shown>
void bind_pictures(nb::module_& module) {
  module.def("save_picture", nb::overload_cast<const Path&, const Shown&...>(save_picture), WithoutGil());
  module.def("draw_svg", nb::overload_cast<const Shown&...>(draw_svg), WithoutGil());
  module.def("draw_html", nb::overload_cast<const Shown&...>(draw_html), WithoutGil());
}

void bind_writers(nb::module_& module) {
  module.def("save_trajectory", save_trajectory, WithoutGil());
  module.def(
      "save_result",
      [](const Path& path, const Problem& problem, const Trajectory& trajectory, const Stats& stats,
         const std::vector<std::size_t>& via_steps, std::size_t via_passed, const Rows& gains) {
        save_result(path, problem, {Status::kSolved, trajectory, {}, stats, {}, via_steps, via_passed},
                    gains);
      },
      WithoutGil());
  module.def("save_trajectories", save_trajectories, WithoutGil());
  module.def(
      "save_fleet_result",
      [](const Path& path, const FleetProblem& problem, const std::vector<Trajectory>& trajectories,
         const Stats& stats, const std::vector<Rows>& gains) {
        save_result(path, problem, {Status::kSolved, trajectories, {}, stats}, gains);
      },
      WithoutGil());
  module.def("save_primitives", save_primitives, WithoutGil());
  bind_pictures<Problem, Trajectory, Trace>(module);
  bind_pictures<FleetProblem, std::vector<Trajectory>>(module);
  module.def("write_whole", [](const Path& path, const nb::bytes& bytes) {
    write_whole(path, {bytes.c_str(), bytes.size()});
  });
}

}  // namespace

void bind_files(nb::module_& module) {
  bind_readers(module);
  bind_writers(module);
}

}  // namespace kinostitch::python
