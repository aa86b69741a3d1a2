#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kinostitch/fleet.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// A problem file that has been parsed, for a program that takes one robot or several. It may be a pipe.
class ProblemFile {
 public:
  ProblemFile(const std::filesystem::path& path, const LoadOptions& options);
  /// From YAML or JSON. The paths in it are relative to the working folder.
  [[nodiscard]] static ProblemFile of_text(const std::string& text, const LoadOptions& options);

  /// Whether it has more than one robot.
  [[nodiscard]] bool is_fleet() const;
  /// As `load_problem` and `load_fleet`.
  [[nodiscard]] Problem problem() const;
  [[nodiscard]] FleetProblem fleet() const;

  // Once one of those has succeeded.

  /// One for each robot, which is empty if it is built in.
  [[nodiscard]] std::vector<std::filesystem::path> robot_files() const;
  [[nodiscard]] std::vector<std::filesystem::path> map_files() const;

 private:
  ProblemFile(Parameters tree, std::filesystem::path path, LoadOptions options)
      : tree_(std::move(tree)), path_(std::move(path)), options_(std::move(options)) {}

  Parameters tree_;
  std::filesystem::path path_;
  LoadOptions options_;
};

}  // namespace kinostitch::io
