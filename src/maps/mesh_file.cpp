#include "maps/mesh_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "maps/cursor.hpp"
#include "maps/files.hpp"
#include "maps/modules/interface.hpp"
#include "maps/text_mesh.hpp"
#include "text/decode.hpp"

namespace kinostitch::maps {
namespace {

constexpr std::size_t kStlHeader = 84;
/// A normal, three corners and two spare bytes.
constexpr std::size_t kStlFacet = 50;

std::size_t stl_facets(std::string_view bytes) {
  return static_cast<std::size_t>(Scalar{Scalar::Kind::kUnsigned, 4}.decode(&bytes[kStlHeader - 4]));
}

bool is_binary_stl(std::string_view bytes) {
  return bytes.size() >= kStlHeader && kStlHeader + kStlFacet * stl_facets(bytes) <= bytes.size();
}

std::vector<double> binary_stl_corners(std::string_view bytes) {
  // Some programs pad the file, but whole facets beyond the count are a part of the shape.
  const std::string_view rest = bytes.substr(kStlHeader + kStlFacet * stl_facets(bytes));
  if (!rest.empty() && rest.size() % kStlFacet == 0 &&
      rest.find_first_not_of(rest[0]) != std::string_view::npos) {
    throw InputError(fmt::format("its header counts {} triangles, but it holds {}; export it again",
                                 stl_facets(bytes), stl_facets(bytes) + rest.size() / kStlFacet));
  }
  std::vector<double> corners(9 * stl_facets(bytes));
  for (std::size_t i = 0; i < corners.size(); ++i)
    corners[i] = Scalar{}.decode(&bytes[kStlHeader + i / 9 * kStlFacet + 4 * (3 + i % 9)]);
  return corners;
}

/// A binary file that is cut short may begin with "solid", as one in text does.
Ply text_stl(std::string_view bytes) {
  if (bytes.substr(0, kStlHeader).find('\0') != std::string_view::npos) fail_cut_short();
  return read_text_stl(bytes);
}

/// Formats that may be binary are decoded only if a byte-order mark shows that an editor saved them.
bool is_text(const std::string& extension, std::string_view bytes) {
  if (extension == ".xyz") return true;
  if (!is_one_of(extension, {".pcd", ".ply", ".obj", ".stl"}) ||
      (extension == ".stl" && is_binary_stl(bytes)))
    return false;
  return bytes.starts_with("\uFEFF") || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
}

std::vector<double> assimp_corners(const char* name, std::string_view bytes, bool as_written) {
  std::vector<double> corners;
  std::string error;
  const auto read = module_function<decltype(kinostitch_read_mesh_2)>("assimp", "kinostitch_read_mesh_2");
  read(name, bytes, as_written, corners, error);
  if (!error.empty()) throw InputError("cannot read this mesh: " + error);
  return corners;
}

}  // namespace

bool is_mesh_format(const std::string& extension) {
  return is_one_of(extension, {".ply", ".stl", ".obj", ".dae", ".gltf", ".glb"});
}

std::string read_bytes(const std::filesystem::path& file, const LoadOptions& options) {
  std::string bytes = read_file(file, kMaxMapBytes);
  if (is_text(text::extension_of(file), bytes))
    bytes = text::decode_text(std::move(bytes), file.string(), options);
  if (bytes.empty()) text::refuse(file.string(), 0, "the file is empty");
  if (bytes.starts_with("version https://git-lfs."))
    text::refuse(file.string(), 0,
                 "this is only Git LFS's pointer to the file; fetch it with `git lfs pull`");
  return bytes;
}

// Triangles need no plug-in. Other faces may be concave, so they go to Assimp, as OBJ text: its own reader
// of PLY loses the first byte of binary data that begins with a line feed.
std::vector<double> ply_corners(const Ply& ply) {
  if (ply.indices.size() == 3 * ply.face_sizes.size()) {
    std::vector<double> corners;
    for (const std::size_t index : ply.indices)
      corners.insert(corners.end(), &ply.points[3 * index], &ply.points[3 * index] + 3);
    return corners;
  }
  std::string obj;
  for (std::size_t i = 0; i < ply.points.size(); i += 3)
    obj += fmt::format("v {:.9e} {:.9e} {:.9e}\n", ply.points[i], ply.points[i + 1], ply.points[i + 2]);
  auto index = ply.indices.begin();
  for (const std::uint32_t size : ply.face_sizes) {
    obj += 'f';
    for (std::uint32_t i = 0; i < size; ++i) obj += fmt::format(" {}", *index++ + 1);
    obj += '\n';
  }
  return assimp_corners("obj", obj, false);
}

std::vector<double> mesh_corners(const std::filesystem::path& file, std::string_view bytes,
                                 ColladaAxes axes) {
  const std::string extension = text::extension_of(file);
  if (extension == ".ply") return ply_corners(read_ply(bytes));
  if (extension == ".stl" && is_binary_stl(bytes)) return binary_stl_corners(bytes);
  if (extension == ".stl") return ply_corners(text_stl(bytes));
  if (extension == ".obj") return ply_corners(read_obj(bytes));

  // The other formats may refer to other files. They also say which way is up, and Assimp makes it y.
  const bool as_written = extension == ".dae" && axes == ColladaAxes::kAsWritten;
  std::vector<double> corners = assimp_corners(file.c_str(), {}, as_written);
  for (std::size_t i = 0; i < corners.size() && !as_written; i += 3)
    corners[i + 1] = -std::exchange(corners[i + 2], corners[i + 1]);
  return corners;
}

std::vector<double> read_link_mesh(const std::filesystem::path& file, const LoadOptions& options) {
  if (!is_mesh_format(text::extension_of(file)))
    text::refuse(file.string(), 0, "a mesh's name must end in .stl, .obj, .dae, .ply, .gltf or .glb");
  const std::string bytes = read_bytes(file, options);
  return naming(file, [&] {
    std::vector<double> corners = mesh_corners(file, bytes, ColladaAxes::kAsWritten);
    if (corners.empty()) throw InputError("this mesh has no triangles");
    return corners;
  });
}

}  // namespace kinostitch::maps
