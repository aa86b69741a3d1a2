#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kinostitch/error.hpp"
#include "maps/cursor.hpp"
#include "maps/point_cloud.hpp"

namespace kinostitch::maps {
namespace {

struct Property {
  Scalar scalar;
  /// For a list, how its length is stored.
  std::optional<Scalar> length;
  /// The coordinate that it holds, or -1.
  int axis = -1;
};

struct Element {
  std::string_view name;
  std::size_t count = 0;
  std::vector<Property> properties = {};
};

struct PlyHeader {
  bool binary = false;
  bool big_endian = false;
  std::vector<Element> elements;
};

Scalar scalar_of(const Cursor& cursor, std::string_view type) {
  using enum Scalar::Kind;
  struct Named {
    std::string_view name;
    std::string_view alias;
    Scalar scalar;
  };
  static constexpr std::array<Named, 8> kTypes{{{"char", "int8", {kSigned, 1}},
                                                {"uchar", "uint8", {kUnsigned, 1}},
                                                {"short", "int16", {kSigned, 2}},
                                                {"ushort", "uint16", {kUnsigned, 2}},
                                                {"int", "int32", {kSigned, 4}},
                                                {"uint", "uint32", {kUnsigned, 4}},
                                                {"float", "float32", {kFloat, 4}},
                                                {"double", "float64", {kFloat, 8}}}};
  for (const auto& [name, alias, scalar] : kTypes) {
    if (type == name || type == alias) return scalar;
  }
  cursor.fail(fmt::format("'{}' is not a PLY type", type.substr(0, 40)));
}

Property property_of(const Cursor& cursor, const std::vector<std::string_view>& words,
                     const Element& element) {
  if (words.size() == 5 && words[1] == "list")
    return {scalar_of(cursor, words[3]), scalar_of(cursor, words[2])};
  if (words.size() != 3) cursor.fail("a property needs a type and a name");
  const bool is_axis = element.name == "vertex" && (words[2] == "x" || words[2] == "y" || words[2] == "z");
  return {scalar_of(cursor, words[1]), {}, is_axis ? words[2][0] - 'x' : -1};
}

PlyHeader read_ply_header(Cursor& cursor) {
  if (cursor.words()[0] != "ply") throw InputError("this is not a PLY file");
  PlyHeader header;
  for (auto words = cursor.words(); words[0] != "end_header"; words = cursor.words()) {
    if (words[0] == "format" && words.size() == 3) {
      header.big_endian = words[1] == "binary_big_endian";
      header.binary = header.big_endian || words[1] == "binary_little_endian";
      if (!header.binary && words[1] != "ascii") cursor.fail("this is not a PLY format");
    } else if (words[0] == "element" && words.size() == 3) {
      header.elements.push_back({words[1], cursor.count(words[2])});
    } else if (words[0] == "property" && !header.elements.empty()) {
      header.elements.back().properties.push_back(property_of(cursor, words, header.elements.back()));
    } else if (words[0] != "comment" && words[0] != "obj_info") {
      cursor.fail("this line does not belong in a PLY header");
    }
  }
  return header;
}

/// Reads one of an element's items, and gives those of its coordinates that it has.
std::array<double, 3> read_item(Cursor& cursor, const PlyHeader& header, const Element& element) {
  const std::vector<std::string_view>* words = header.binary ? nullptr : &cursor.words();
  std::size_t used = 0;
  const auto next = [&](Scalar scalar) {
    if (header.binary) return scalar.decode(cursor.take(scalar.size).data(), header.big_endian);
    if (used == words->size()) cursor.fail("there are fewer values than properties");
    return cursor.number((*words)[used++]);
  };
  std::array<double, 3> point{};
  for (const auto& [scalar, length, axis] : element.properties) {
    for (double left = length ? next(*length) : 1; left > 0; left -= 1) {
      const double value = next(scalar);
      if (axis >= 0) point[axis] = value;
    }
  }
  if (!header.binary && used < words->size()) cursor.fail("there are more values than properties");
  return point;
}

}  // namespace

std::optional<std::vector<double>> read_ply(std::string_view bytes) {
  Cursor cursor(bytes);
  const PlyHeader header = read_ply_header(cursor);
  std::vector<double> points;
  bool has_faces = false;
  // A mesh is read to its end too, since Assimp accepts one that is cut short.
  for (const Element& element : header.elements) {
    const bool is_vertex = element.name == "vertex";
    has_faces = has_faces || ((element.name == "face" || element.name == "tristrips") && element.count > 0);
    for (int axis = 0; axis < 3 && is_vertex; ++axis) {
      if (std::ranges::count(element.properties, axis, &Property::axis) == 1) continue;
      throw InputError(fmt::format("a vertex must have one property {}", "xyz"[axis]));
    }
    for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      const std::array point = read_item(cursor, header, element);
      if (is_vertex) points.insert(points.end(), point.begin(), point.end());
    }
  }
  if (has_faces) return std::nullopt;
  return points;
}

}  // namespace kinostitch::maps
