// Picks a map file's reader, and puts points and meshes in their place.

#include "maps/map_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "maps/crop.hpp"
#include "maps/files.hpp"
#include "maps/mesh.hpp"
#include "maps/mesh_file.hpp"
#include "maps/octree.hpp"
#include "maps/point_cloud.hpp"
#include "maps/ros_map.hpp"
#include "text/decode.hpp"
#include "world/lattice.hpp"

namespace kinostitch::maps {
namespace {

namespace fs = std::filesystem;

constexpr double kMeshResolution = 0.05;

void require_options(const MapOptions& map, bool own_cells) {
  if (own_cells && (map.resolution || map.scale != 1 || map.pose != MapOptions().pose)) {
    throw InputError(
        "resolution, scale and pose apply only to point clouds and meshes; this map has its own");
  }
  if (map.resolution) require_resolution(*map.resolution);
  if (!(map.scale > 0 && std::isfinite(map.scale)))
    throw InputError(fmt::format("scale: must be positive, but is {}", map.scale));
  if (!std::ranges::all_of(map.pose, [](double value) { return std::isfinite(value); }))
    throw InputError("pose: must be finite numbers");
}

std::vector<double> placed(std::vector<double> points, const MapOptions& map) {
  for (double& value : points) value *= map.scale;
  for (int axis = 0; axis < 3; ++axis) {
    if (map.pose[3 + axis] == 0) continue;
    const double cos = std::cos(map.pose[3 + axis]);
    const double sin = std::sin(map.pose[3 + axis]);
    for (std::size_t i = 0; i < points.size(); i += 3) {
      double& a = points[i + (axis + 1) % 3];
      double& b = points[i + (axis + 2) % 3];
      std::tie(a, b) = std::pair(cos * a - sin * b, sin * a + cos * b);
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) points[i] += map.pose[i % 3];
  return points;
}

Grid grid_of_cloud(std::vector<double> points, const MapOptions& map, const MapUse& use) {
  if (!map.resolution)
    throw InputError("a point cloud needs a resolution, the size of the cell that a point blocks");
  Grid grid = cropped_grid(placed(std::move(points), map), *map.resolution, use.needed);
  if (grid.dimensions() == 0) throw InputError("there are no points with finite coordinates");
  return grid;
}

Grid grid_of_triangles(std::vector<double> corners, const MapOptions& map) {
  return grid_of_mesh(placed(std::move(corners), map), map.resolution.value_or(kMeshResolution));
}

}  // namespace

bool has_cells(const fs::path& path) {
  return is_one_of(text::extension_of(path), {".yaml", ".yml", ".bt", ".ot"});
}

Grid read_map(const fs::path& path, const MapOptions& map, const MapUse& use, const LoadOptions& options) {
  const std::string extension = text::extension_of(path);
  const bool is_ros = is_one_of(extension, {".yaml", ".yml"});
  const bool is_octree = is_one_of(extension, {".bt", ".ot"});
  naming(path, [&] {
    if (is_one_of(extension, {".pgm", ".png", ".bmp"}))
      throw InputError("an image has no scale; name the ROS map's .yaml file instead");
    if (!is_ros && !is_octree && !is_one_of(extension, {".pcd", ".xyz"}) && !is_mesh_format(extension)) {
      throw InputError(
          "a map's name must end in .yaml, .bt, .ot, .pcd, .ply, .xyz, .stl, .obj, .dae, .gltf or .glb");
    }
    require_options(map, has_cells(path));
  });
  if (is_ros) return read_ros_map(path, map.unknown_blocks, use.has_bounds, options);

  const std::string bytes = read_bytes(path, options);
  return naming(path, [&] {
    if (is_octree) return read_octree(bytes, map.unknown_blocks);
    if (extension == ".pcd") return grid_of_cloud(read_pcd(bytes), map, use);
    if (extension == ".xyz") return grid_of_cloud(read_xyz(bytes), map, use);
    if (extension != ".ply") return grid_of_triangles(mesh_corners(path, bytes, ColladaAxes::kUpright), map);
    Ply ply = read_ply(bytes);
    return ply.is_mesh ? grid_of_triangles(ply_corners(ply), map)
                       : grid_of_cloud(std::move(ply.points), map, use);
  });
}

}  // namespace kinostitch::maps
