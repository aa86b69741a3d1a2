#pragma once

#include <filesystem>
#include <string>

#include "kinostitch/problem.hpp"
#include "kinostitch/result.hpp"

namespace kinostitch {

// The trajectory and the trace may each be empty, and need not be valid. These functions throw InputError
// for a malformed problem, or for rows that don't fit the robot.

/// A figure: the world, the start and the goal, the robot's outlines along the trajectory, and the search.
[[nodiscard]] std::string draw_svg(const Problem& problem, const Trajectory& trajectory = {},
                                   const Trace& trace = {});

/// A self-contained page that plays the trajectory, and plots its states and controls against their limits.
[[nodiscard]] std::string draw_html(const Problem& problem, const Trajectory& trajectory = {},
                                    const Trace& trace = {});

/// Writes the figure to a `.svg` file or the page to a `.html` file. Throws InputError for another
/// extension or a file that can't be written, and leaves the file as it was.
void save_picture(const std::filesystem::path& file, const Problem& problem,
                  const Trajectory& trajectory = {}, const Trace& trace = {});

}  // namespace kinostitch
