#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "kinostitch/error.hpp"
#include "maps/cursor.hpp"
#include "maps/image.hpp"
#include "world/lattice.hpp"

namespace kinostitch::maps {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\v\f";

void skip_to(std::string_view& text, std::size_t place) { text.remove_prefix(std::min(place, text.size())); }

void skip_comment(std::string_view& text) {
  if (text.starts_with('#')) skip_to(text, text.find_first_of("\r\n"));
}

unsigned next_number(std::string_view& text) {
  for (skip_to(text, text.find_first_not_of(kBlanks)); text.starts_with('#');) {
    skip_comment(text);
    skip_to(text, text.find_first_not_of(kBlanks));
  }
  if (text.empty()) fail_cut_short();
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc()) throw InputError("this PGM image is damaged: a whole number is missing");
  skip_to(text, end - text.data());
  return value;
}

}  // namespace

Image decode_pgm(std::string_view bytes) {
  Cursor cursor(bytes);
  const bool binary = cursor.take(2) == "P5";
  std::string_view text = cursor.rest();
  const double width = next_number(text);
  const double height = next_number(text);
  const unsigned white = next_number(text);
  const Grid::Cell counts = checked_counts({width, height, 0});
  if (white == 0 || white > 65535)
    throw InputError(fmt::format("a PGM image's largest value is from 1 to 65535, not {}", white));
  skip_comment(text);
  const std::size_t count = std::size_t{1} * counts[0] * counts[1];
  const std::size_t size = binary && white > 255 ? 2 : 1;
  if (text.size() <= count * size) fail_cut_short();
  // One blank ends the header. Some Windows programs write two, which the file's length gives away.
  text.remove_prefix(text.starts_with("\r\n") && text.size() == count * size + 2 ? 2 : 1);

  Image image{counts[0], counts[1]};
  if (binary && white == 255) {
    image.grey.assign(text.begin(), text.begin() + count);
    return image;
  }
  image.grey.resize(count);
  const Scalar sample{Scalar::Kind::kUnsigned, size};
  for (std::size_t i = 0; i < count; ++i) {
    const auto value =
        binary ? static_cast<unsigned>(sample.decode(&text[i * size], true)) : next_number(text);
    if (value > white)
      throw InputError(fmt::format("a pixel is {}, past the largest value, {}", value, white));
    image.grey[i] = (value * 255 + white / 2) / white;
  }
  return image;
}

}  // namespace kinostitch::maps
