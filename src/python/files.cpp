// Reading and writing. A dict arrives as JSON text, so that it is read, and refused, just as a file is.

#include "io/problem_reader.hpp"
#include "io/robot_reader.hpp"
#include "io/text.hpp"
#include "io/yaml.hpp"
#include "kinostitch/draw.hpp"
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
    const nb::gil_scoped_release released;
    return read(LoadOptions{models_directory, [&](const std::string& text) { warnings.push_back(text); }});
  }();
  for (const std::string& warning : warnings) {
    if (PyErr_WarnFormat(PyExc_UserWarning, 2, "%s", warning.c_str()) != 0) throw nb::python_error();
  }
  return loaded;
}

/// A robot is pickled as the text of its file. A built-in one has none, and a pipe can't be read again.
std::string source_in(const Path& file) {
  std::error_code error;
  return std::filesystem::is_regular_file(file, error) ? io::read_text(file, {}) : std::string();
}

auto problem_fields(const Parameters& tree, const Path& file, const LoadOptions& options) {
  Problem problem = io::read_problem(tree, file, options);
  const std::string& type = tree.at("robots").as_list().front().at("type").as_text();
  return std::tuple(problem.robot, source_in(io::find_robot_file(type, file, options)),
                    std::move(problem.environment), problem.start, problem.goal.state, problem.goal.tolerance,
                    problem.name);
}

void bind_readers(nb::module_& module) {
  module.def("load_problem", [](const Path& path, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      return problem_fields(io::read_yaml(path, options), path, options);
    });
  });
  module.def("parse_problem", [](const std::string& text, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      return problem_fields(io::parse_yaml(text, ""), {}, options);
    });
  });
  module.def("load_robot", [](const Path& name_or_path, const Path& models) {
    return loading(models, [&](const LoadOptions& options) {
      const Robot robot = load_robot(name_or_path, options);
      const bool by_name = name_or_path == robot.name();
      return std::tuple(robot,
                        source_in(by_name ? io::find_robot_file(robot.name(), {}, options) : name_or_path));
    });
  });
  module.def("parse_robot", [](const std::string& name, const std::string& text, bool warn) {
    return loading({}, [&](const LoadOptions& options) {
      return io::read_robot(name, io::parse_yaml(text, ""), warn ? options : LoadOptions());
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
      [](const Path& path, const Robot& robot, const Trajectory& trajectory, const Stats& stats,
         const Rows& gains) {
        save_result(path, robot, {Status::kSolved, trajectory, {}, stats, {}}, gains);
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
