#include "io/robot_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "kinostitch/error.hpp"
#include "robots/catalogue.hpp"
#include "support/suggest.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"
#include "text/yaml.hpp"
#include "urdf/arm_reader.hpp"

namespace kinostitch {
namespace io {
namespace {

namespace fs = std::filesystem;

constexpr std::array kExtensions{".yaml", ".yml", ".json", ".YAML", ".YML", ".JSON"};

bool has_robot_extension(const fs::path& path) {
  return std::find(kExtensions.begin(), kExtensions.end(), text::extension_of(path)) != kExtensions.end();
}

/// Empty unless this is the name of a URDF.
std::string advice_on_urdf(const fs::path& path) {
  if (const std::string extension = text::extension_of(path); extension != ".urdf" && extension != ".xacro")
    return {};
  return fmt::format(
      "a URDF has no limits on acceleration, so an arm needs a robot file too; name a .yaml file that holds "
      "'dynamics: urdf', 'urdf: {}' and 'max_acc'",
      path.filename().string());
}

Robot read_robot_file(const fs::path& path, const LoadOptions& options) {
  if (const std::string advice = advice_on_urdf(path); !advice.empty())
    text::refuse(path.string(), 0, advice);
  const Parameters tree = text::read_yaml(path, options);
  if (tree.find("dynamics") == nullptr && tree.find("robots") != nullptr) {
    tree.fail("this is a problem, where a robot file was expected");
  }
  return read_robot(path.stem().string(), tree, options, path.parent_path());
}

std::string advice_on_robot_key(const Parameters& value) {
  for (const char* key :
       {"environment", "obstacles", "margin", "map", "start", "goal", "goal_tolerance", "recover_within"}) {
    if (value.key() == key) return "belongs in the problem, not in the robot's file";
  }
  return {};
}

/// Where a robot's name is looked up: in some folders, and then among the built-in robots.
class RobotSearch {
 public:
  /// `asker` is never taken for the robot, since a problem is often named after it.
  RobotSearch(fs::path asker, const LoadOptions& options) : asker_(std::move(asker)), options_(options) {
    if (const fs::path& models = options.models_directory; !models.empty()) {
      std::error_code error;
      if (!fs::is_directory(models, error))
        text::refuse(models.string(), 0, "there is no such folder of models");
      folders_.push_back(models);
    }
    if (!asker_.empty()) folders_.push_back(asker_.parent_path());
  }

  [[nodiscard]] fs::path find_file(const std::string& name) const {
    for (const fs::path& folder : folders_) {
      if (has_robot_extension(name) && usable(folder / name)) return folder / name;
      for (const char* extension : kExtensions) {
        if (fs::path path = folder / (name + extension); usable(path)) return path;
      }
    }
    return {};
  }

  [[nodiscard]] std::optional<Robot> find(const std::string& name) const {
    if (const fs::path file = find_file(name); !file.empty()) return read_robot_file(file, options_);
    const std::vector<std::string> names = built_in_robot_names();
    if (std::find(names.begin(), names.end(), name) == names.end()) return std::nullopt;
    return built_in_robot(name);
  }

  [[nodiscard]] std::string why_not_found(const std::string& name) const {
    if (std::string advice = advice_on_urdf(name); !advice.empty()) return advice;
    std::vector<std::string> known = built_in_robot_names();
    std::string places;
    for (const fs::path& folder : folders_) {
      const fs::path listed = folder.empty() ? "." : folder;
      places += fmt::format("{} '{}'", places.empty() ? " and has no file in" : " or", listed.string());
      std::error_code error;
      for (fs::directory_iterator file(listed, error); file != fs::end(file); file.increment(error)) {
        if (has_robot_extension(*file) && usable(*file)) known.push_back(file->path().stem().string());
      }
    }
    const std::string hint = did_you_mean(name, known);
    return fmt::format("unknown robot '{:.100}', which is not built in{}{}", name, places,
                       hint.empty() ? "; `kinostitch robots` lists those that are" : hint);
  }

 private:
  [[nodiscard]] bool usable(const fs::path& path) const {
    std::error_code error;
    // A link that leads nowhere counts: passing over it would plan for a built-in robot of the same name.
    return fs::exists(fs::symlink_status(path, error)) && !fs::equivalent(path, asker_, error);
  }

  fs::path asker_;
  const LoadOptions& options_;
  std::vector<fs::path> folders_;
};

}  // namespace

Robot read_robot(const std::string& name, const Parameters& tree, const LoadOptions& options,
                 const fs::path& folder) {
  Robot robot =
      urdf::is_arm(tree) ? urdf::read_arm(name, tree, folder, options) : robot_from_parameters(name, tree);
  text::report_unknown_keys(tree, options, {.advice = advice_on_robot_key});
  for (const Parameters& value : tree.as_map()) {
    if (value.kind() == Parameters::Kind::kNull)
      text::warn(options, value.where() + ": has no value, so it counts as not given");
  }
  return robot;
}

Robot find_robot(const Parameters& type, const fs::path& problem_file, const LoadOptions& options) {
  const RobotSearch search(problem_file, options);
  if (auto robot = search.find(type.as_text())) return std::move(*robot);
  type.fail(search.why_not_found(type.as_text()));
}

fs::path find_robot_file(const std::string& name, const fs::path& problem_file, const LoadOptions& options) {
  return RobotSearch(problem_file, options).find_file(name);
}

}  // namespace io

Robot load_robot(const std::filesystem::path& name_or_path, const LoadOptions& options) {
  if (name_or_path.has_parent_path() || io::has_robot_extension(name_or_path)) {
    return io::read_robot_file(name_or_path, options);
  }
  const io::RobotSearch search({}, options);
  if (auto robot = search.find(name_or_path.string())) return std::move(*robot);
  throw InputError(search.why_not_found(name_or_path.string()));
}

}  // namespace kinostitch
