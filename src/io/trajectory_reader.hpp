#pragma once

#include <span>
#include <string>
#include <string_view>

#include "kinostitch/fleet.hpp"
#include "kinostitch/io.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// How much of a trajectory a file must give; see `load_trajectory` and `load_guess`.
enum class Expect { kTrajectory, kGuess };

/// From the tree of a YAML or JSON file.
[[nodiscard]] Trajectory read_trajectory(const Parameters& tree, const Model& model, Expect expect,
                                         const LoadOptions& options);

/// From the decoded text of a CSV file.
[[nodiscard]] Trajectory read_csv_trajectory(std::string_view text, const std::string& file,
                                             const Model& model, Expect expect, const LoadOptions& options);

/// The same for a fleet, where a column says which robot a row is of.
[[nodiscard]] std::vector<Trajectory> read_csv_fleet(std::string_view text, const std::string& file,
                                                     const FleetProblem& problem, const LoadOptions& options);

/// Gives `trajectory` the timing of a file that has a rising time for each of its states, at least two. Only
/// a guess may have other steps than the robot's, and `place` is blamed for them otherwise.
void apply_times(std::span<const double> times, const Parameters& place, const Model& model, Expect expect,
                 Trajectory& trajectory);

}  // namespace kinostitch::io
