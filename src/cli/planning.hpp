#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "kinostitch/planner.hpp"
#include "settings/table.hpp"

// What the subcommands that use a planner share.

namespace kinostitch::cli {

/// The flags of the settings that have this use.
[[nodiscard]] std::vector<Option> setting_options(Setting::Use use, GivenSettings& settings);

/// The settings of a query for a problem with these preferences, which Ctrl-C ends.
[[nodiscard]] Settings settings_for(const std::optional<Preferences>& preferences, const GivenSettings& given,
                                    const Interruption& interruption);

/// The cache. If primitives have to be made it shows a progress bar, which goes when it does, and throws
/// Interrupted on Ctrl-C.
[[nodiscard]] PrimitiveSource watched_source(const Robot& robot, const Interruption& interruption);
/// The same for all the kinds of robot in a fleet.
[[nodiscard]] PrimitiveSource watched_fleet_source(const Interruption& interruption);

/// From that source, or else from a `primitives_file`.
[[nodiscard]] Planner make_planner(const Robot& robot, const Interruption& interruption,
                                   const std::filesystem::path& primitives_file = {});

}  // namespace kinostitch::cli
