#include "io/sources.hpp"

#include "io/environment_reader.hpp"
#include "io/problem_reader.hpp"
#include "io/robot_reader.hpp"
#include "robots/arm.hpp"
#include "robots/model.hpp"
#include "text/decode.hpp"
#include "text/yaml.hpp"
#include "urdf/arm_reader.hpp"

namespace kinostitch::io {
namespace {

/// Begins a first line that names the folder of an arm's file, which its paths start from.
constexpr std::string_view kFolderComment = "# Paths start from ";

SourcedProblem read_with_sources(const Parameters& tree, const std::filesystem::path& file,
                                 const LoadOptions& options) {
  SourcedProblem read{read_problem(tree, file, options), {}, {}};
  read.robot_file = find_robot_file(tree.at("robots").as_list().front().at("type").as_text(), file, options);
  const Parameters* environment = tree.find("environment");
  if (const Parameters* map = environment != nullptr ? environment->find("map") : nullptr) {
    for (const Parameters& name : map_names(*map))
      read.map_files.push_back(file.parent_path() / name.as_text());
  }
  if (const auto& arm = read.problem.robot.model().arm)
    read.map_files.insert(read.map_files.end(), arm->files.begin(), arm->files.end());
  return read;
}

}  // namespace

SourcedRobot load_sourced_robot(const std::filesystem::path& name_or_path, const LoadOptions& options) {
  const Robot robot = load_robot(name_or_path, options);
  const bool by_name = name_or_path == robot.name();
  return {robot, by_name ? find_robot_file(robot.name(), {}, options) : name_or_path};
}

SourcedProblem load_sourced_problem(const std::filesystem::path& path, const LoadOptions& options) {
  return read_with_sources(text::read_yaml(path, options), path, options);
}

Robot parse_robot(const std::string& name, const std::string& text, const LoadOptions& options) {
  std::string folder;
  if (text.starts_with(kFolderComment))
    folder = text.substr(0, text.find('\n')).substr(kFolderComment.size());
  return read_robot(name, text::parse_yaml(text, ""), options, folder);
}

SourcedProblem parse_problem(const std::string& text, const LoadOptions& options) {
  return read_with_sources(text::parse_yaml(text, ""), {}, options);
}

std::string robot_text(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) return {};
  std::string text = text::read_text(file, {});
  if (!urdf::is_arm(text::parse_yaml(text, file.string()))) return text;
  return std::string(kFolderComment) + std::filesystem::absolute(file).parent_path().string() + '\n' + text;
}

bool is_problem_file(const std::filesystem::path& file) {
  const std::string extension = text::extension_of(file);
  if (extension != ".yaml" && extension != ".yml" && extension != ".json") return false;
  const Parameters tree = text::read_yaml(file, {}, "list");
  return tree.find("robots") != nullptr || tree.find("environment") != nullptr;
}

}  // namespace kinostitch::io
