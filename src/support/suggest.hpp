#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace kinostitch {

/// Whether `name` is `known` but for case and one character added, dropped, changed or swapped. Names under
/// three characters are all that close to each other, so for them only case counts.
[[nodiscard]] bool is_slip(std::string_view name, std::string_view known);

/// The known name that was probably meant, if any is near enough.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view name,
                                                      std::span<const std::string> known);

/// "; did you mean 'margin'?", to end a message with, or nothing.
[[nodiscard]] std::string did_you_mean(std::string_view name, std::span<const std::string> known);

}  // namespace kinostitch
