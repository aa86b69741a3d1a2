#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kinostitch/io.hpp"

// The readers of io.hpp, for a program that also needs to know which files were read, or that has text in
// place of a file.

namespace kinostitch::io {

struct SourcedRobot {
  Robot robot;
  /// Empty for a built-in robot.
  std::filesystem::path file;
};

struct SourcedProblem {
  Problem problem;
  /// Each is empty if there is none.
  std::filesystem::path robot_file;
  /// The maps, and then the files of an arm.
  std::vector<std::filesystem::path> map_files;
};

[[nodiscard]] SourcedRobot load_sourced_robot(const std::filesystem::path& name_or_path,
                                              const LoadOptions& options);
[[nodiscard]] SourcedProblem load_sourced_problem(const std::filesystem::path& path,
                                                  const LoadOptions& options);

// From YAML or JSON. The paths in it are relative to the working folder.
[[nodiscard]] Robot parse_robot(const std::string& name, const std::string& text, const LoadOptions& options);
[[nodiscard]] SourcedProblem parse_problem(const std::string& text, const LoadOptions& options);

/// The text that `parse_robot` makes the same robot of. Empty for no file, and for a pipe, which can't be
/// read again. An arm's still needs its URDF and its meshes, where they are now.
[[nodiscard]] std::string robot_text(const std::filesystem::path& file);

/// Whether the file is meant as a problem, and not as a robot, a map or a trajectory. It may have mistakes.
[[nodiscard]] bool is_problem_file(const std::filesystem::path& file);

}  // namespace kinostitch::io
