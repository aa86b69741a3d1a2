#pragma once

#include <filesystem>

#include "kinostitch/fleet.hpp"
#include "kinostitch/io.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// The validated problem that a problem file's tree describes. The files that it names are looked for beside
/// `file`, which is empty for a tree that came from none.
[[nodiscard]] Problem read_problem(const Parameters& tree, const std::filesystem::path& file,
                                   const LoadOptions& options);
/// The same for any number of robots.
[[nodiscard]] FleetProblem read_fleet(const Parameters& tree, const std::filesystem::path& file,
                                      const LoadOptions& options);

/// Whether it has more than one robot.
[[nodiscard]] bool is_fleet(const Parameters& tree);

}  // namespace kinostitch::io
