#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace kinostitch {

struct LoadOptions {
  /// Where `NAME.yaml` is looked for first; then come the problem's folder and the built-in robots.
  std::filesystem::path models_directory = {};
  /// Called with each warning, such as for a key that was ignored.
  std::function<void(const std::string&)> on_warning = {};
};

struct MapOptions {
  /// Whether unknown cells are obstacles, in ROS maps and OctoMaps.
  bool unknown_blocks = true;

  // For point clouds and meshes.

  /// A cell's edge length. A point cloud needs it; for a mesh it is 0.05 if left empty.
  std::optional<double> resolution = {};
  /// Multiplies the file's coordinates, before `pose` moves them.
  double scale = 1;
  /// x, y, z, roll, pitch and yaw, the angles about the world's axes in that order.
  std::array<double, 6> pose = {};
};

}  // namespace kinostitch
