#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "kinostitch/planner.hpp"

// What the subcommands that use a planner share.

namespace kinostitch::cli {

/// The flags that say how long to work, and on what cost.
[[nodiscard]] std::vector<Option> cost_options(Settings& settings);
/// The flags that only a search has a use for.
[[nodiscard]] std::vector<Option> search_options(Settings& settings);

/// Shows a progress bar if primitives have to be made, and throws Interrupted on Ctrl-C meanwhile. With a
/// `primitives_file`, it uses those.
[[nodiscard]] Planner make_planner(const Robot& robot, const Interruption& interruption,
                                   const std::filesystem::path& primitives_file = {});

}  // namespace kinostitch::cli
