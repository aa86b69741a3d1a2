#include "draw/text.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstddef>

namespace kinostitch::draw {
namespace {

/// The bytes in the first character of `text`, or 0 if it is not one that may be shown.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return lead >= ' ' && lead != 0x7F ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> kLeast{0xA0, 0x800, 0x10000};
  const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code >= kLeast[length - 2] && code <= 0x10FFFF && !reserved ? length : 0;
}

template <class Escape>
std::string rewritten(std::string_view text, std::string_view special, Escape escape) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length == 0) {
      result += text.front() == '\n' || text.front() == '\t' ? " " : "\xEF\xBF\xBD";
    } else if (special.find(text.front()) != std::string_view::npos) {
      result += escape(text.front());
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  return rewritten(text, "", [](char letter) { return letter; });
}

std::string escaped(std::string_view text) {
  return rewritten(text, "<>&\"'", [](int code) { return fmt::format("&#{};", code); });
}

std::string json_string(std::string_view text) {
  return '"' + rewritten(text, "<>&\"\\", [](int code) { return fmt::format("\\u{:04x}", code); }) + '"';
}

std::string decimal(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

}  // namespace kinostitch::draw
