// STL and OBJ files in text, told apart by how they begin.

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "fuzz_target.hpp"
#include "maps/text_mesh.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  const maps::Ply mesh = bytes.starts_with("solid") ? maps::read_text_stl(bytes) : maps::read_obj(bytes);
  if (std::reduce(mesh.face_sizes.begin(), mesh.face_sizes.end(), std::size_t{0}) != mesh.indices.size() ||
      std::ranges::any_of(mesh.face_sizes, [](std::size_t size) { return size < 3; }) ||
      std::ranges::any_of(mesh.indices,
                          [&](std::size_t index) { return 3 * index + 3 > mesh.points.size(); }))
    std::abort();
}
