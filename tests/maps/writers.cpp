#include "maps/writers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

extern "C" {
#include <lzf.h>
}

#include "scratch.hpp"

namespace kinostitch::test {
namespace {

std::string bytes_of_count(std::size_t count) { return bytes_of<int>({static_cast<int>(count)}); }

class OctreeWriter {
 public:
  OctreeWriter(const Grid& grid, const std::string& type) : grid_(grid), type_(type) {}

  /// Of a node that is split, or in the full format of any.
  std::string node(const Grid::Cell& first, int size) {
    const Kind own = kind_of(first, size);
    std::string below;
    int bits = 0;
    for (int i = 0, half = size / 2; i < 8 && own == kSplit; ++i) {
      const Grid::Cell child{first[0] + i % 2 * half, first[1] + i / 2 % 2 * half, first[2] + i / 4 * half};
      const Kind kind = kind_of(child, half);
      if (kind == kUnknown) continue;
      ++count;
      bits |= type_.empty() ? kind << 2 * i : 1 << i;
      if (kind == kSplit || !type_.empty()) below += node(child, half);
    }
    if (type_.empty()) return bytes_of_count(bits).substr(0, 2) + below;
    return bytes_of<float>({own == kFree ? -2.0F : 3.5F}) + (type_ == "ColorOcTree" ? "rgb" : "") +
           static_cast<char>(bits) + below;
  }

  int count = 1;

 private:
  enum Kind { kUnknown, kFree, kOccupied, kSplit };

  [[nodiscard]] Kind kind_of(Grid::Cell first, int size) const {
    bool within = true;
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] -= static_cast<int>(std::lround(grid_.layout().origin[axis] / grid_.layout().resolution));
      if (first[axis] + size <= 0 || first[axis] >= grid_.layout().counts[axis]) return kUnknown;
      within = within && first[axis] >= 0 && first[axis] + size <= grid_.layout().counts[axis];
    }
    if (!within) return kSplit;
    for (int i = 0; i < size * size * size; ++i) {
      const Grid::Cell cell{first[0] + i % size, first[1] + i / size % size, first[2] + i / size / size};
      if (grid_.blocked(cell) != grid_.blocked(first)) return kSplit;
    }
    return grid_.blocked(first) ? kOccupied : kFree;
  }

  const Grid& grid_;
  const std::string& type_;
};

}  // namespace

std::string lines_of(const Points& points, const std::string& prefix, const std::string& separator) {
  std::string text;
  for (const auto& [x, y, z] : points)
    text += fmt::format("{0}{2}{1}{3}{1}{4}\n", prefix, separator, x, y, z);
  return text;
}

std::string pcd_of(const Points& points, const std::string& encoding) {
  std::string header = fmt::format(
      "# .PCD v0.7\nVERSION 0.7\nFIELDS ring x y z\nSIZE 1 4 4 4\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH {0}\n"
      "HEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {0}\nDATA {1}\n",
      points.size(), encoding);
  if (encoding == "ascii") return header + lines_of(points, "7 7 ");
  if (encoding == "binary") {
    for (const auto& point : points) header += "\7\7" + bytes_of(Points{point});
    return header;
  }
  std::string fields(2 * points.size(), 7);
  for (int axis = 0; axis < 3; ++axis) {
    for (const auto& point : points) fields += bytes_of<float>({point[axis]});
  }
  std::string packed(2 * fields.size(), 0);
  packed.resize(lzf_compress(fields.data(), fields.size(), packed.data(), packed.size()));
  return header + bytes_of_count(packed.size()) + bytes_of_count(fields.size()) + packed;
}

std::string ply_of(const Points& points, const std::string& format, bool has_faces) {
  const std::size_t faces = has_faces ? points.size() / 3 : 0;
  std::string text = fmt::format(
      "ply\nformat {} 1.0\ncomment a scene\nelement vertex {}\nproperty float x\nproperty float y\n"
      "property float z\nelement face {}\nproperty list int int vertex_indices\nend_header\n",
      format, points.size(), faces);
  const bool ascii = format == "ascii";
  std::string body = ascii ? lines_of(points) : bytes_of(points);
  for (int i = 0; i < 3 * static_cast<int>(faces); i += 3)
    body += ascii ? fmt::format("3 {} {} {}\n", i, i + 1, i + 2) : bytes_of<int>({3, i, i + 1, i + 2});
  for (std::size_t i = 0; format == "binary_big_endian" && i < body.size(); i += 4)
    std::reverse(&body[i], &body[i + 4]);
  return text + body;
}

std::string text_stl_of(const Points& corners) {
  std::string text = "solid scene\n";
  for (auto corner = corners.begin(); corner != corners.end(); corner += 3)
    text += "facet normal 0 0 0\nouter loop\n" + lines_of({corner, corner + 3}, "vertex ") +
            "endloop\nendfacet\n";
  return text + "endsolid scene\n";
}

std::string binary_stl_of(const Points& corners) {
  // Many programs begin a binary file as a text one begins.
  std::string bytes = fmt::format("{:80}", "solid scene") + bytes_of_count(corners.size() / 3);
  for (auto corner = corners.begin(); corner != corners.end(); corner += 3)
    bytes += std::string(12, 0) + bytes_of(Points{corner, corner + 3}) + std::string(2, 0);
  return bytes;
}

std::string obj_of(const Points& corners) {
  std::string text = lines_of(corners, "v ");
  for (std::size_t i = 1; i < corners.size(); i += 3) text += fmt::format("f {} {} {}\n", i, i + 1, i + 2);
  return text;
}

std::string dae_of(const Points& corners) {
  Points scaled;
  std::string indices;
  for (const auto& [x, y, z] : corners) {
    indices += std::to_string(scaled.size()) + ' ';
    scaled.push_back({100 * x, 100 * y, 100 * z});
  }
  return fmt::format(R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh>
<source id="s"><float_array id="a" count="{}">{}</float_array><technique_common>
<accessor source="#a" count="{}" stride="3">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
</accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<triangles count="{}"><input semantic="VERTEX" source="#v" offset="0"/><p>{}</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w"><node><instance_geometry url="#g"/></node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>)",
                     3 * corners.size(), lines_of(scaled), corners.size(), corners.size() / 3, indices);
}

std::string gltf_of(const Points& corners) {
  const std::string text = R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
"nodes": [{"mesh": 0, "translation": [2, 0, 0]}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": COUNT, "type": "VEC3"}],
"bufferViews": [{"buffer": 0, "byteLength": SIZE}], "buffers": [{"uri": "scene.bin", "byteLength": SIZE}]})";
  return replaced(replaced(text, "COUNT", std::to_string(corners.size())), "SIZE",
                  std::to_string(12 * corners.size()));
}

std::string gltf_buffer_of(Points corners) {
  for (auto& corner : corners) corner = {corner[0] - 2, corner[2], -corner[1]};
  return bytes_of(corners);
}

std::string glb_of(const Points& corners) {
  std::string json = replaced(gltf_of(corners), R"("uri": "scene.bin", )", "");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string buffer = gltf_buffer_of(corners);
  const std::string chunks =
      bytes_of_count(json.size()) + "JSON" + json + bytes_of_count(buffer.size()) + "BIN" + '\0' + buffer;
  return "glTF" + bytes_of_count(2) + bytes_of_count(12 + chunks.size()) + chunks;
}

std::string octree_of(const Grid& grid, const std::string& type) {
  OctreeWriter writer(grid, type);
  const std::string nodes = writer.node({-32768, -32768, -32768}, 65536);
  return fmt::format("# Octomap OcTree {}file\n# a comment\nid {}\nsize {}\nres {}\ndata\n",
                     type.empty() ? "binary " : "", type.empty() ? "OcTree" : type, writer.count,
                     grid.layout().resolution) +
         nodes;
}

}  // namespace kinostitch::test
