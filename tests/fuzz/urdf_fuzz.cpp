// A URDF, from its text to a robot and the clearance of one pose.

#include <unistd.h>

#include <cstdlib>

#include "fuzz_target.hpp"
#include "io/robot_reader.hpp"
#include "support/file.hpp"
#include "text/yaml.hpp"
#include "verify/clearance.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  // A mesh could name any file, and fitting balls is too slow to fuzz.
  for (const char* tag : {"<mesh", "<box", "<cylinder"}) {
    if (bytes.find(tag) != std::string::npos) return;
  }
  static const std::filesystem::path file =
      std::filesystem::temp_directory_path() / ("kinostitch-fuzz-" + std::to_string(getpid()) + ".urdf");
  [[maybe_unused]] static const int cleans_up = std::atexit([] { std::filesystem::remove(file); });
  write_whole(file, bytes);
  const Parameters tree =
      text::parse_yaml("{dynamics: urdf, max_acc: 1, urdf: " + file.filename().string() + "}", "input");
  const Robot robot = io::read_robot("input", tree, {}, file.parent_path());
  const Environment world{{}, {}, {{Obstacle::Shape::kCylinder, {0.2, 0, 0.3}, {0.1, 0.2}}}};
  if (std::isnan(ExactClearance(robot.model(), world).at(State(robot.state().size(), 0.5)).clearance))
    std::abort();
}
