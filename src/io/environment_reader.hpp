#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "kinostitch/fleet.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// The value of the key `map`, or its items if it is a list.
[[nodiscard]] std::span<const Parameters> map_names(const Parameters& map);

/// All the maps that an `environment` which has been read names.
[[nodiscard]] std::vector<std::filesystem::path> map_files(const Parameters& tree,
                                                           const std::filesystem::path& file);

/// The `environment` of a problem for these robots, of which only the kinds and the starts count. It is not
/// yet validated. A map is looked for beside `file`.
[[nodiscard]] Environment read_environment(const Parameters& tree, std::span<const FleetRobot> robots,
                                           const std::filesystem::path& file, const LoadOptions& options);

}  // namespace kinostitch::io
