#pragma once

#include <filesystem>
#include <string_view>
#include <variant>
#include <vector>

#include "cli/command.hpp"
#include "kinostitch/fleet.hpp"

namespace kinostitch::cli {

/// `-o`, for which `-` is standard output.
[[nodiscard]] Option output_option(std::string help, std::filesystem::path& output);

/// A problem, and the files that no output may replace: its own, its robot's and its map's.
struct Input {
  Problem problem;
  std::vector<std::filesystem::path> files;
};

/// The same for several robots.
struct FleetInput {
  FleetProblem problem;
  std::vector<std::filesystem::path> files;
};

/// `more` are the command's other input files.
[[nodiscard]] Input load_input(const std::filesystem::path& problem_file, const LoadOptions& loading,
                               std::vector<std::filesystem::path> more);
/// For a subcommand that takes fleets too. A problem with one robot is no fleet.
[[nodiscard]] std::variant<Input, FleetInput> load_any_input(const std::filesystem::path& problem_file,
                                                             const LoadOptions& loading,
                                                             std::vector<std::filesystem::path> more);

/// Throws InputError, before any long work, if `output` can't be written or is one of `others`.
void prepare_output(const std::filesystem::path& output, const std::vector<std::filesystem::path>& others);

/// Prints a line on standard output, or on standard error if `output` has taken that.
void summarise(const std::filesystem::path& output, std::string_view line);

}  // namespace kinostitch::cli
