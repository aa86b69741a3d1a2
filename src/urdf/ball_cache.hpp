#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "support/hash.hpp"

namespace kinostitch::urdf {

/// What `make` gives, from a file in `folder` if an earlier call with this key left one. An empty `folder`,
/// or a file that is damaged or can't be written, only costs time.
[[nodiscard]] std::vector<double> cached_numbers(const std::filesystem::path& folder, const Hash& key,
                                                 const std::function<std::vector<double>()>& make);

}  // namespace kinostitch::urdf
