// Reading and writing. A dict arrives as JSON text, so that it is read, and refused, just as a file is.

#include "io/sources.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/error.hpp"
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
  if (problem.goal.pose) throw InputError("robots[0].goal: the Python package takes no pose");
  Places via;
  for (const Goal& place : problem.goal.via) via.emplace_back(place.state, place.tolerance);
  return std::tuple(problem.robot, io::robot_text(read.robot_file), std::move(problem.environment),
                    problem.start, problem.goal.state, problem.goal.tolerance, via, problem.name,
                    problem.recover_within, problem.preferences);
}

void bind_readers(nb::module_& module) {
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
  module.def("save_primitives", save_primitives, WithoutGil());
  module.def("save_picture", save_picture, WithoutGil());
  module.def("draw_svg", draw_svg, WithoutGil());
  module.def("draw_html", draw_html, WithoutGil());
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
