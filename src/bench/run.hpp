#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bench/planners.hpp"
#include "kinostitch/fleet.hpp"

namespace kinostitch::bench {

/// How a run ended. OMPL's logs hold these as numbers, so new ones go last.
enum class Verdict {
  kSolved,
  kTimedOut,
  kInvalidStart,
  kInvalidGoal,
  kUnreachable,
  kInvalidTrajectory,
  kError,
};

inline constexpr std::array<std::string_view, 7> kVerdictNames{
    "solved", "timed_out", "invalid_start", "invalid_goal", "unreachable", "invalid_trajectory", "error"};

[[nodiscard]] inline std::string_view name_of(Verdict verdict) {
  return kVerdictNames[static_cast<std::size_t>(verdict)];
}

/// One planner on one problem with one seed.
struct Run {
  Verdict verdict = Verdict::kError;
  double time_s = 0;
  /// The trajectory's duration, or the sum of a fleet's, if solved.
  double cost = 0;
  std::optional<io::GoalRegion> region = {};
  /// Why it is not solved.
  std::string message = {};

  [[nodiscard]] bool solved() const { return verdict == Verdict::kSolved; }
};

/// Does not take the planner's word for a solution, but checks it again.
[[nodiscard]] Run judge(const Problem& problem, const Outcome& outcome);
[[nodiscard]] Run judge(const FleetProblem& problem, const FleetResult& result);

/// A whole benchmark.
struct Results {
  struct Row {
    std::string problem;
    /// For each of `methods`, the runs with seeds 1, 2 and so on.
    std::vector<std::vector<Run>> runs;
  };

  std::vector<Method> methods;
  int seeds = 0;
  double timeout = 0;
  std::vector<Row> rows = {};
};

}  // namespace kinostitch::bench
