#pragma once

#include <optional>
#include <string>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch {

class Verifier;

// Each throws InputError for malformed input, as "key: cause" with the key of a problem file, such as
// `environment.obstacles[3].size`. A reader puts the file's name in front. They are cheap when all is well.

void validate_environment(const Model& model, const Environment& environment);
void validate_start(const Model& model, const State& start);
/// An entry whose tolerance is infinite is free, and may hold anything, NaN included.
void validate_goal(const Model& model, const Goal& goal);
/// The three above, and `recover_within`.
void validate_problem(const Problem& problem);
/// Only that the rows, and `dt` unless it is 0, fit the robot; the values are the verifier's to judge.
void validate_trajectory(const Model& model, const Trajectory& trajectory);

// For well-formed input: a sentence on the obstacle or the bound that rules it out and by how much, or
// nothing.

/// With time to recover in, a start is refused only if it overlaps an obstacle itself, or a limit is
/// undefined.
[[nodiscard]] std::optional<std::string> start_fault(Verifier& verifier, const State& start,
                                                     double recover_within = 0);
/// A region is refused only when it is certain that none of it is usable. The waypoints are
/// judged too, and named as if `passed` others came before them.
[[nodiscard]] std::optional<std::string> goal_fault(Verifier& verifier, const Goal& goal,
                                                    std::size_t passed = 0);

}  // namespace kinostitch
