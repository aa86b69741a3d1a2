// The Point Cloud Library's format.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "maps/cursor.hpp"
#include "maps/files.hpp"
#include "maps/point_cloud.hpp"

namespace kinostitch::maps {
namespace {

using Words = std::vector<std::string_view>;

/// Where a coordinate is within a point, as text and as bytes.
struct Field {
  Scalar scalar;
  std::size_t column = 0;
  std::size_t offset = 0;
};

struct PcdHeader {
  std::array<Field, 3> axes;
  std::size_t columns = 0;
  std::size_t point_bytes = 0;
  std::size_t points = 0;
  std::string_view encoding;
};

Scalar scalar_of(std::string_view type, std::size_t size) {
  const bool whole = (type == "I" || type == "U") && (size == 1 || size == 2 || size == 4 || size == 8);
  if (whole) return {type == "I" ? Scalar::Kind::kSigned : Scalar::Kind::kUnsigned, size};
  if (type == "F" && (size == 4 || size == 8)) return {Scalar::Kind::kFloat, size};
  throw InputError(fmt::format("no field can have TYPE {} and SIZE {}", type.substr(0, 10), size));
}

PcdHeader read_pcd_header(Cursor& cursor) {
  static constexpr std::array<std::string_view, 10> kKeys{"VERSION", "FIELDS", "SIZE",      "TYPE",   "COUNT",
                                                          "WIDTH",   "HEIGHT", "VIEWPOINT", "POINTS", "DATA"};
  std::map<std::string_view, Words> lines;
  while (!lines.contains("DATA")) {
    const Words& words = cursor.words();
    if (words.size() < 2 || std::ranges::count(kKeys, words[0]) == 0) cursor.fail("this is not a PCD header");
    lines[words[0]].assign(words.begin() + 1, words.end());
  }
  const Words& names = lines["FIELDS"];
  lines.try_emplace("COUNT", names.size(), "1");
  lines.try_emplace("HEIGHT", 1, "1");
  const auto values = [&](std::string_view key, std::size_t count) -> const Words& {
    if (lines[key].size() == count) return lines[key];
    throw InputError(fmt::format("{} should have {} values, but has {}", key, count, lines[key].size()));
  };

  PcdHeader header;
  header.encoding = values("DATA", 1)[0];
  header.points = lines.contains("POINTS")
                      ? cursor.count(values("POINTS", 1)[0])
                      : cursor.count(values("WIDTH", 1)[0]) * cursor.count(values("HEIGHT", 1)[0]);
  unsigned found = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Scalar scalar =
        scalar_of(values("TYPE", names.size())[i], cursor.count(values("SIZE", names.size())[i]));
    const std::size_t count = cursor.count(values("COUNT", names.size())[i]);
    if (count == 1 && (names[i] == "x" || names[i] == "y" || names[i] == "z")) {
      header.axes[names[i][0] - 'x'] = {scalar, header.columns, header.point_bytes};
      found |= 1U << (names[i][0] - 'x');
    }
    header.columns += count;
    header.point_bytes += count * scalar.size;
    if (header.point_bytes > kMaxMapBytes) throw InputError("the fields are larger than any file");
  }
  if (found != 0b111) throw InputError("FIELDS must include x, y and z, each with a COUNT of 1");
  return header;
}

/// LZF: runs of literal bytes, and copies of what came before.
std::string decompress(std::string_view packed, std::size_t size) {
  std::string bytes;
  const auto damaged = [] { return InputError("the compressed points are damaged"); };
  for (std::size_t at = 0; at < packed.size();) {
    const auto next = [&]() -> std::size_t {
      if (at == packed.size() || bytes.size() > size) throw damaged();
      return static_cast<std::uint8_t>(packed[at++]);
    };
    const std::size_t control = next();
    if (control < 32) {
      for (std::size_t i = 0; i <= control; ++i) bytes += static_cast<char>(next());
      continue;
    }
    const std::size_t length = 2 + control / 32 + (control / 32 == 7 ? next() : 0);
    const std::size_t back = control % 32 * 256 + next() + 1;
    if (back > bytes.size()) throw damaged();
    for (std::size_t i = 0; i < length; ++i) bytes += bytes[bytes.size() - back];
  }
  if (bytes.size() != size) throw damaged();
  return bytes;
}

std::vector<double> read_text_points(Cursor& cursor, const PcdHeader& header) {
  std::vector<double> points;
  for (std::size_t i = 0; i < header.points; ++i) {
    const Words& words = cursor.words();
    if (words.size() != header.columns)
      cursor.fail(fmt::format("expected {} values, but found {}", header.columns, words.size()));
    for (const Field& field : header.axes) points.push_back(cursor.number(words[field.column]));
  }
  Words more;
  split(cursor.rest(), " \t\r\n\x1A", more);
  if (!more.empty() && to_number(more[0]))
    throw InputError(fmt::format("there are more points than the {} that the header counts", header.points));
  return points;
}

}  // namespace

std::vector<double> read_pcd(std::string_view bytes) {
  Cursor cursor(bytes);
  const PcdHeader header = read_pcd_header(cursor);
  if (header.encoding == "ascii") return read_text_points(cursor, header);
  const bool compressed = header.encoding == "binary_compressed";
  if (!compressed && header.encoding != "binary")
    cursor.fail("DATA must be ascii, binary or binary_compressed");
  if (header.points > kMaxMapBytes / header.point_bytes)
    throw InputError(fmt::format("{} points are past the limit of {} bytes", header.points, kMaxMapBytes));

  const std::size_t size = header.points * header.point_bytes;
  std::string unpacked;
  if (compressed) {
    const double packed_size = Scalar{Scalar::Kind::kUnsigned, 4}.decode(cursor.take(8).data());
    unpacked = decompress(cursor.take(static_cast<std::size_t>(packed_size)), size);
  }
  const std::string_view data = compressed ? unpacked : cursor.take(size);
  std::vector<double> points;
  points.reserve(3 * header.points);
  for (std::size_t i = 0; i < header.points; ++i) {
    for (const auto& [scalar, column, offset] : header.axes) {
      // Compressed data holds all of one field before the next.
      const std::size_t at =
          compressed ? offset * header.points + i * scalar.size : i * header.point_bytes + offset;
      points.push_back(scalar.decode(&data[at]));
    }
  }
  return points;
}

}  // namespace kinostitch::maps
