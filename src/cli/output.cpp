#include "cli/output.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "cli/terminal.hpp"
#include "io/problem_file.hpp"
#include "kinostitch/error.hpp"
#include "robots/arm.hpp"
#include "robots/model.hpp"
#include "support/file.hpp"

namespace kinostitch::cli {
namespace {

namespace fs = std::filesystem;

bool is_standard_output(const fs::path& path) {
  struct stat file = {};
  struct stat stream = {};
  return path == kStandardOutput ||
         (::stat(path.c_str(), &file) == 0 && ::fstat(STDOUT_FILENO, &stream) == 0 &&
          file.st_dev == stream.st_dev && file.st_ino == stream.st_ino);
}

std::vector<fs::path> with_sources(std::vector<fs::path> files, const fs::path& path,
                                   const io::ProblemFile& file) {
  files.push_back(path);
  std::ranges::move(file.robot_files(), std::back_inserter(files));
  std::ranges::move(file.map_files(), std::back_inserter(files));
  return files;
}

Input input_of(const io::ProblemFile& file, const fs::path& path, std::vector<fs::path> more) {
  Input input{file.problem(), with_sources(std::move(more), path, file)};
  if (const auto& arm = input.problem.robot.model().arm)
    input.files.insert(input.files.end(), arm->files.begin(), arm->files.end());
  return input;
}

}  // namespace

Option output_option(std::string help, fs::path& output) {
  Option option = path_option("-o,--output", std::move(help), output);
  option.set = [&output, set = std::move(option.set)](const Argument& value) {
    set(value);
    if (output == "-") output = kStandardOutput;
  };
  return option;
}

Input load_input(const fs::path& problem_file, const LoadOptions& loading, std::vector<fs::path> more) {
  return input_of({problem_file, loading}, problem_file, std::move(more));
}

std::variant<Input, FleetInput> load_any_input(const fs::path& problem_file, const LoadOptions& loading,
                                               std::vector<fs::path> more) {
  const io::ProblemFile file(problem_file, loading);
  if (file.is_fleet()) return FleetInput{file.fleet(), with_sources(std::move(more), problem_file, file)};
  return input_of(file, problem_file, std::move(more));
}

void prepare_output(const fs::path& output, const std::vector<fs::path>& others) {
  require_writable(output);
  for (const fs::path& other : others) {
    std::error_code error;
    const bool same = output.lexically_normal() == other.lexically_normal() ||
                      (fs::is_regular_file(other, error) && fs::equivalent(output, other, error));
    if (same) {
      throw InputError(
          fmt::format("{}: will not overwrite a file that this command also uses", output.string()));
    }
  }
}

void summarise(const fs::path& output, std::string_view line) {
  if (is_standard_output(output)) {
    complain(line);
  } else {
    print(fmt::format("{}\n", line));
  }
}

}  // namespace kinostitch::cli
