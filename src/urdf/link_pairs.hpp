#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kinostitch/load_options.hpp"
#include "robots/arm.hpp"
#include "urdf/element.hpp"

namespace kinostitch::urdf {

/// The links to check against each other: those with shapes that have at least two planned joints between
/// them, unless the SRDF disables the pair. Throws InputError.
[[nodiscard]] std::vector<std::array<int, 2>> link_pairs(const Arm& arm, const std::optional<Element>& srdf,
                                                         const LoadOptions& options);

}  // namespace kinostitch::urdf
