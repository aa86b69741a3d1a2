#include "robots/equations/caret.hpp"

#include <algorithm>

namespace kinostitch::equations {
namespace {

/// Bytes shown on either side.
constexpr std::size_t kContext = 50;

/// In UTF-8.
bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) != 0x80; }

}  // namespace

std::string point_at(std::string_view text, std::size_t place) {
  std::size_t begin = place - std::min(place, kContext);
  std::size_t end = std::min(place + kContext, text.size());
  while (begin < place && !starts_character(text[begin])) ++begin;
  while (end < text.size() && !starts_character(text[end])) ++end;

  std::string line = (begin > 0 ? "  ..." : "  ") + std::string(text.substr(begin, place - begin));
  const auto column = static_cast<std::size_t>(std::ranges::count_if(line, starts_character));
  line += std::string(text.substr(place, end - place)) + (end < text.size() ? "..." : "");
  std::ranges::replace_if(
      line, [](unsigned char byte) { return byte < ' '; }, ' ');
  return "\n" + line + "\n" + std::string(column, ' ') + "^";
}

}  // namespace kinostitch::equations
