#include "maps/text_mesh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <string>
#include <utility>

#include "kinostitch/error.hpp"
#include "maps/cursor.hpp"

namespace kinostitch::maps {
namespace {

using namespace std::string_view_literals;

/// The words of a text, line by line, however its lines end. A backslash at an end joins two lines.
class MeshLines {
 public:
  explicit MeshLines(std::string_view text) : rest_(text) {}

  /// To the next line that has words. False at the end.
  bool advance() {
    words_.clear();
    while (!rest_.empty()) {
      std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
      rest_.remove_prefix(line.size());
      if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
      ++line_;
      line = line.substr(0, line.find_last_not_of(" \t") + 1);
      const bool goes_on = line.ends_with('\\') && (!words_.empty() || is_data(line));
      if (goes_on) line.remove_suffix(1);
      split(line, " \t\f\x1A\0"sv, part_);
      words_.insert(words_.end(), part_.begin(), part_.end());
      if (!goes_on && !words_.empty()) break;
    }
    return !words_.empty();
  }

  [[nodiscard]] std::span<const std::string_view> words() const { return words_; }

  /// Exporters write a decimal comma in some locales.
  [[nodiscard]] double number(std::string_view word) const {
    std::optional<double> value = to_number(word);
    if (!value) {
      std::string pointed(word.substr(0, word.size() - (word.ends_with(',') ? 1 : 0)));
      std::ranges::replace(pointed, ',', '.');
      value = to_number(pointed);
    }
    if (!value) fail(fmt::format("expected a number, but found '{}'", word.substr(0, 40)));
    // Corners that differ only in the last digits must still meet, or the mesh would not be closed.
    return std::abs(*value) <= std::numeric_limits<float>::max() ? static_cast<float>(*value) : *value;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", line_, cause));
  }

 private:
  /// A comment or a name may end in a Windows folder.
  static bool is_data(std::string_view line) {
    line.remove_prefix(line.find_first_not_of(" \t"));
    return line.size() > 1 && (line[0] == 'v' || line[0] == 'f') && (line[1] == ' ' || line[1] == '\t');
  }

  std::string_view rest_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
  std::vector<std::string_view> part_;
};

/// A fourth number divides the others. Three or four more are a colour.
void add_obj_vertex(const MeshLines& lines, std::span<const std::string_view> values, Ply& mesh) {
  if (values.size() < 3 || values.size() == 5 || values.size() > 7)
    lines.fail(fmt::format("expected x, y and z after 'v', but found {} values", values.size()));
  const double weight = values.size() == 4 ? lines.number(values[3]) : 1;
  if (weight == 0) lines.fail("a vertex's fourth number must not be zero");
  for (const std::string_view word : values.first(3)) mesh.points.push_back(lines.number(word) / weight);
}

void add_obj_face(const MeshLines& lines, std::span<const std::string_view> corners, Ply& mesh) {
  if (corners.size() < 3) return;
  const std::size_t known = mesh.points.size() / 3;
  for (const std::string_view corner : corners) {
    const double given = to_number(corner.substr(0, corner.find('/'))).value_or(0);
    // A negative index counts back from the latest vertex.
    const double index = given < 0 ? static_cast<double>(known) + given : given - 1;
    if (!(index >= 0 && index < UINT32_MAX && index == std::floor(index)))
      lines.fail(fmt::format("a face has the corner '{}', which names no vertex", corner.substr(0, 40)));
    mesh.indices.push_back(static_cast<std::uint32_t>(index));
  }
  mesh.face_sizes.push_back(corners.size());
}

/// In any case.
bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, [](char given, char small) { return (given | ' ') == small; });
}

/// STL's words may be laid out in any way, so this takes them one at a time.
class StlReader {
 public:
  explicit StlReader(std::string_view text) : lines_(text) {}

  Ply read() {
    while (lines_.advance()) {
      const std::span words = lines_.words();
      const bool begins = is_keyword(words[0].substr(0, 5), "solid");
      const bool ends = is_keyword(words[0].substr(0, 8), "endsolid") ||
                        (words.size() > 1 && is_keyword(words[0], "end") && is_keyword(words[1], "solid"));
      const bool has_facets =
          std::ranges::any_of(words, [](std::string_view word) { return is_keyword(word, "endfacet"); });
      if (words[0].starts_with('#')) continue;
      if (!begun_ && !begins) throw InputError("this is not an STL file, in text or in binary");
      begun_ = true;
      // The rest of such a line is a name, which may hold any word.
      if ((begins || ends) && !has_facets) {
        take(ends ? "endsolid" : "solid");
      } else {
        for (const std::string_view word : words) take(word);
      }
    }
    if (!ended_) fail_cut_short();
    return std::move(mesh_);
  }

 private:
  void take(std::string_view word) {
    if (wanted_ > 0) {
      mesh_.points.push_back(lines_.number(word));
      --wanted_;
    } else if (is_keyword(word, "vertex")) {
      mesh_.indices.push_back(mesh_.indices.size());
      wanted_ = 3;
      ++corners_;
      ended_ = false;
    } else {
      if (corners_ == 1 || corners_ == 2) {
        lines_.fail(fmt::format("expected 'vertex' and three numbers, but found '{}'", word.substr(0, 40)));
      }
      if (corners_ > 0) mesh_.face_sizes.push_back(std::exchange(corners_, 0));
      ended_ = is_keyword(word, "endsolid") || (ended_ && !is_keyword(word, "facet"));
    }
  }

  MeshLines lines_;
  Ply mesh_{{}, {}, {}, true};
  /// The coordinates that the latest vertex lacks, and the vertices of the facet so far.
  int wanted_ = 0;
  std::uint32_t corners_ = 0;
  bool begun_ = false;
  bool ended_ = false;
};

}  // namespace

Ply read_obj(std::string_view text) {
  Ply mesh{{}, {}, {}, true};
  for (MeshLines lines(text); lines.advance();) {
    const std::span words = lines.words();
    const std::span values(words.begin() + 1,
                           std::find_if(words.begin() + 1, words.end(),
                                        [](std::string_view word) { return word.starts_with('#'); }));
    if (words[0] == "v") add_obj_vertex(lines, values, mesh);
    if (words[0] == "f" || words[0] == "fo") add_obj_face(lines, values, mesh);
    if (words[0] == "surf") lines.fail("a free-form surface cannot be read; export the model as polygons");
  }
  if (!mesh.indices.empty() && std::ranges::max(mesh.indices) >= mesh.points.size() / 3)
    throw InputError("a face names a corner that is not there");
  return mesh;
}

Ply read_text_stl(std::string_view text) { return StlReader(text).read(); }

}  // namespace kinostitch::maps
