#pragma once

#include <filesystem>
#include <vector>

#include "bench/planners.hpp"
#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "kinostitch/planner.hpp"

// What the subcommands that use a planner share.

namespace kinostitch::cli {

[[nodiscard]] bench::Method as_method(const Parameters& value);

/// The flags that say how long to work, and on what cost.
[[nodiscard]] std::vector<Option> cost_options(Settings& settings);
/// The flags that only a search has a use for.
[[nodiscard]] std::vector<Option> search_options(Settings& settings);

/// The cache. If primitives have to be made it shows a progress bar, which goes when it does, and throws
/// Interrupted on Ctrl-C.
[[nodiscard]] PrimitiveSource watched_source(const Robot& robot, const Interruption& interruption);

/// From that source, or else from a `primitives_file`.
[[nodiscard]] Planner make_planner(const Robot& robot, const Interruption& interruption,
                                   const std::filesystem::path& primitives_file = {});

}  // namespace kinostitch::cli
