#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace kinostitch::equations {

/// Two lines to end a message with: `text`, or the part of a long one around byte `place`, and a caret under
/// it.
[[nodiscard]] std::string point_at(std::string_view text, std::size_t place);

}  // namespace kinostitch::equations
