// The triangles of a mesh's file, each as nine coordinates. Every function throws InputError.

#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "kinostitch/load_options.hpp"
#include "maps/point_cloud.hpp"

namespace kinostitch::maps {

/// A COLLADA file says which way is up. A map turns that to z, while ROS takes a link's axes as written.
enum class ColladaAxes { kUpright, kAsWritten };

[[nodiscard]] bool is_mesh_format(const std::string& extension);

/// Of a mesh, a cloud or an octree: decoded if they are text, and never empty.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file, const LoadOptions& options);

// The refusals of these two lack the file's name.
[[nodiscard]] std::vector<double> ply_corners(const Ply& ply);
[[nodiscard]] std::vector<double> mesh_corners(const std::filesystem::path& file, std::string_view bytes,
                                               ColladaAxes axes);

/// A link's mesh, in any format.
[[nodiscard]] std::vector<double> read_link_mesh(const std::filesystem::path& file,
                                                 const LoadOptions& options);

}  // namespace kinostitch::maps
