#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "cli/command.hpp"
#include "io/trajectory_writer.hpp"
#include "kinostitch/fleet.hpp"
#include "support/file.hpp"

namespace kinostitch::cli {

/// Such as "4.2 s of motion in 42 steps".
[[nodiscard]] std::string describe_motion(const Trajectory& trajectory);
[[nodiscard]] std::string describe_motion(const FleetResult& result);

/// What `plan` and `repair` make of a result: files, a summary and an exit code.
class Delivery {
 public:
  /// `verb` starts the summary, as in "solved in 3 ms".
  explicit Delivery(const char* verb) : verb_(verb) {}

  /// The flags that say what to write, and where.
  [[nodiscard]] std::vector<Option> options();
  [[nodiscard]] bool draws() const { return !picture_.empty(); }

  /// Throws InputError, before any long work, for an output that can't be written or is one of `inputs`.
  void prepare(std::vector<std::filesystem::path> inputs) const;

  /// Returns the exit code. A failure is reported under the name of `problem_file`.
  [[nodiscard]] int deliver(const std::filesystem::path& problem_file, const Problem& problem,
                            const Settings& settings, const Result& result,
                            const std::optional<io::GoalRegion>& region = {}) const;
  [[nodiscard]] int deliver(const std::filesystem::path& problem_file, const FleetProblem& problem,
                            const FleetResult& result) const;

 private:
  const char* verb_;
  std::filesystem::path output_ = kStandardOutput;
  std::filesystem::path picture_;
  bool gains_ = false;
};

}  // namespace kinostitch::cli
