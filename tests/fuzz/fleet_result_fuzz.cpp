#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "fuzz_target.hpp"
#include "io/problem_reader.hpp"
#include "text/yaml.hpp"

namespace {

// Two kinds of robot, with some columns in common and different steps.
constexpr const char* kPair = R"(
environment: {min: [0, 0], max: [4, 4]}
robots:
  - {type: unicycle1_v0, start: [1, 1, 0], goal: [1.1, 1, 0]}
  - {type: quad2d_v0, start: [3, 3, 0, 0, 0, 0], goal: [3, 3, 0, 0, 0, 0]}
)";

/// Holds an input, since a fleet's result in YAML is read only from a file.
struct InputFile {
  InputFile(const std::string& bytes, const std::string& extension)
      : path(std::filesystem::temp_directory_path() /
             ("fleet_result_" + std::to_string(getpid()) + extension)) {
    std::ofstream(path, std::ios::binary) << bytes;
  }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  std::filesystem::path path;
};

}  // namespace

void parse(const std::string& bytes) {
  using namespace kinostitch;
  static const FleetProblem fleet = io::read_fleet(text::parse_yaml(kPair, "pair"), {}, {});
  const InputFile file(bytes, bytes.find_first_of(":[") == std::string::npos ? ".csv" : ".yaml");
  const std::vector<Trajectory> trajectories = load_trajectories(file.path, fleet);
  if (trajectories.size() != fleet.robots.size()) std::abort();
  for (std::size_t i = 0; i < trajectories.size(); ++i) {
    const auto& [dt, states, actions] = trajectories[i];
    const FleetRobot& one = fleet.robots[i];
    if (dt != one.robot.dt() || states.width() != one.start.size() || actions.size() + 1 != states.size())
      std::abort();
  }
}
