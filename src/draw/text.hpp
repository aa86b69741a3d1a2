#pragma once

#include <string>
#include <string_view>

namespace kinostitch::draw {

// These three replace control characters and malformed UTF-8, which XML forbids, with U+FFFD.

std::string printable(std::string_view text);
/// Text for an XML or HTML element or attribute.
std::string escaped(std::string_view text);
/// A JSON string, quotes included, that is safe inside a script element.
std::string json_string(std::string_view text);

/// With at most `decimals` places and no trailing zeros.
std::string decimal(double value, int decimals);

}  // namespace kinostitch::draw
