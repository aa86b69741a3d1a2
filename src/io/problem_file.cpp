#include "io/problem_file.hpp"

#include <map>

#include "io/environment_reader.hpp"
#include "io/problem_reader.hpp"
#include "io/robot_reader.hpp"
#include "text/yaml.hpp"

namespace kinostitch::io {

ProblemFile::ProblemFile(const std::filesystem::path& path, const LoadOptions& options)
    : ProblemFile(text::read_yaml(path, options), path, options) {}

ProblemFile ProblemFile::of_text(const std::string& text, const LoadOptions& options) {
  return {text::parse_yaml(text, ""), {}, options};
}

bool ProblemFile::is_fleet() const { return io::is_fleet(tree_); }

Problem ProblemFile::problem() const { return read_problem(tree_, path_, options_); }

FleetProblem ProblemFile::fleet() const { return read_fleet(tree_, path_, options_); }

std::vector<std::filesystem::path> ProblemFile::robot_files() const {
  std::map<std::string, std::filesystem::path> found;
  std::vector<std::filesystem::path> files;
  for (const Parameters& robot : tree_.at("robots").as_list()) {
    const std::string& type = robot.at("type").as_text();
    if (!found.contains(type)) found[type] = find_robot_file(type, path_, options_);
    files.push_back(found[type]);
  }
  return files;
}

std::vector<std::filesystem::path> ProblemFile::map_files() const {
  const Parameters* environment = tree_.find("environment");
  return environment != nullptr ? io::map_files(*environment, path_) : std::vector<std::filesystem::path>();
}

}  // namespace kinostitch::io
