#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/csv.hpp"
#include "io/trajectory_reader.hpp"

namespace kinostitch::io {

inline constexpr const char* kTimeColumn = "time";
/// Only in the file of a fleet.
inline constexpr const char* kRobotColumn = "robot";
/// Only in the file of a planner whose goal was a region.
inline constexpr const char* kRegionRadiusColumn = "goal_region_radius";
inline constexpr const char* kRegionMissColumn = "goal_region_miss";
/// Only with waypoints: how many of them have been reached by that row.
inline constexpr const char* kViaColumn = "via_reached";

/// The names of the gains' columns, such as `gain_speed_x`, in the order of a row of gains.
[[nodiscard]] std::vector<std::string> gain_columns(const Model& model);

/// Those of the state, of the control and of the gains.
[[nodiscard]] std::vector<std::string> own_columns(const Model& model, bool with_gains);

struct Column {
  std::string name;
  std::size_t index = 0;
};

/// Where a CSV file keeps each part of a trajectory.
struct CsvLayout {
  char separator = ',';
  std::size_t width = 0;
  /// In the robot's order. A guess may have only the position's, and no controls.
  std::vector<Column> states = {};
  std::vector<Column> controls = {};
  std::optional<Column> time = {};
  std::optional<Column> version = {};
};

/// Finds the header under any titles, and leaves `lines` before the first row of numbers. A guess may do
/// without a header.
[[nodiscard]] CsvLayout read_csv_layout(Lines& lines, const std::string& file, const Model& model,
                                        Expect expect, const LoadOptions& options);

struct FleetLayout {
  /// Of the column that says whose a row is.
  std::size_t robot_column = 0;
  /// One for each robot.
  std::vector<CsvLayout> robots = {};
};

/// As `read_csv_layout`, for a fleet. Empty if no header has the column `robot`.
[[nodiscard]] std::optional<FleetLayout> read_fleet_layout(Lines& lines, const std::string& file,
                                                           const FleetProblem& problem,
                                                           const LoadOptions& options);

}  // namespace kinostitch::io
