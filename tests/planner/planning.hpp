#pragma once

#include <gtest/gtest.h>

#include <map>

#include "kinostitch/check.hpp"
#include "kinostitch/planner.hpp"
#include "problems.hpp"
#include "refusal.hpp"

namespace kinostitch::test {

/// A timeout that only a fault reaches, under a sanitizer too.
inline Settings patient(std::uint64_t seed = 1) { return {.seed = seed, .timeout = 60}; }

inline constexpr std::array kAlgorithms{Algorithm::kIdbRrtConnect, Algorithm::kIdbRrtForward,
                                        Algorithm::kIdbAStar};

/// A new planner in the problem's world. Each robot's primitives are loaded once.
inline Planner planner_for(const Problem& problem) {
  static std::map<std::uint64_t, Planner> loaded;
  Planner planner = loaded.try_emplace(problem.robot.model().fingerprint, problem.robot).first->second;
  planner.set_environment(problem.environment);
  return planner;
}

inline Result solve(const Problem& problem, const Settings& settings = patient()) {
  return planner_for(problem).plan(problem.start, problem.goal, settings);
}

inline testing::AssertionResult is_solution(const Problem& problem, const Result& result) {
  std::string fault = result.message;
  if (result.solved()) {
    const std::vector<Violation> violations = check(problem, result.trajectory);
    if (violations.empty()) return testing::AssertionSuccess();
    fault = "false success: " + violations[0].message;
  }
  return testing::AssertionFailure() << problem.robot.name() + ": " + fault;
}

inline testing::AssertionResult solves(const Problem& problem, const Settings& settings = patient()) {
  return is_solution(problem, solve(problem, settings));
}

/// No trajectory, and a reason.
inline testing::AssertionResult is_failure(const Result& result, std::initializer_list<Status> expected) {
  const bool fits = std::ranges::count(expected, result.status) > 0 && result.trajectory.states.empty() &&
                    !result.message.empty();
  return testing::AssertionResult(fits)
         << "status " + std::to_string(static_cast<int>(result.status)) + ": " + result.message;
}

/// A waypoint that leaves all but the position free.
inline Goal place_at(const Problem& problem, double x, double y, double tolerance = 0.25) {
  Goal place{calm_state(problem.robot, x, y), State(problem.start.size(), kInfinity)};
  std::fill_n(place.tolerance.begin(), problem.robot.model().positions, tolerance);
  return place;
}

/// Round the obstacle of `detour`, and back to the start.
inline Problem lap(const std::string& name) {
  Problem problem = detour(name);
  problem.start = calm_state(problem.robot, 4, 1);
  problem.goal = {
      problem.start, {}, {place_at(problem, 6.5, 3), place_at(problem, 4, 5), place_at(problem, 1.5, 3)}};
  return problem;
}

/// No trajectory can stop before the bound, and the planner has no proof of that.
inline Problem certain_crash() {
  Problem problem = open_problem("unicycle2_v0");
  problem.start = {7.9, 3, 0, 0.5, 0};
  return problem;
}

}  // namespace kinostitch::test
