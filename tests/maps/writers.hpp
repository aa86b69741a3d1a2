// Writers of the 3D formats, which share no code with the readers.

#pragma once

#include <array>
#include <string>
#include <vector>

#include "kinostitch/grid.hpp"

namespace kinostitch::test {

using Points = std::vector<std::array<float, 3>>;

template <class Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// Each point has another field before its coordinates.
std::string pcd_of(const Points& points, const std::string& encoding);
/// With `has_faces`, every three points are a triangle.
std::string ply_of(const Points& points, const std::string& format, bool has_faces = false);
/// A line for each point.
std::string lines_of(const Points& points, const std::string& prefix = "",
                     const std::string& separator = " ");

// Every three corners are a triangle.
std::string text_stl_of(const Points& corners);
std::string binary_stl_of(const Points& corners);
std::string obj_of(const Points& corners);
/// In centimetres.
std::string dae_of(const Points& corners);
/// With y up. Its buffer, `gltf_buffer_of`, is in the file scene.bin.
std::string gltf_of(const Points& corners);
std::string gltf_buffer_of(Points corners);
std::string glb_of(const Points& corners);

/// An OctoMap that knows the grid's cells, in the binary format if `type` is empty.
std::string octree_of(const Grid& grid, const std::string& type);

}  // namespace kinostitch::test
