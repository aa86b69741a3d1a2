#include "bench/run.hpp"

#include "kinostitch/check.hpp"

namespace kinostitch::bench {
namespace {

Verdict verdict_of(Status status) {
  switch (status) {
    case Status::kSolved: return Verdict::kSolved;
    case Status::kTimedOut: return Verdict::kTimedOut;
    case Status::kInvalidStart: return Verdict::kInvalidStart;
    case Status::kInvalidGoal: return Verdict::kInvalidGoal;
    case Status::kUnreachable: return Verdict::kUnreachable;
    default: return Verdict::kError;
  }
}

}  // namespace

Run judge(const Problem& problem, const Outcome& outcome) {
  const auto& [result, region] = outcome;
  if (!result.solved()) {
    return {.verdict = verdict_of(result.status), .time_s = result.stats.time_s, .message = result.message};
  }
  for (const Violation& violation : check(problem, result.trajectory)) {
    if (violation.kind == Violation::Kind::kGoal && region && violation.amount <= region->radius) continue;
    return {
        .verdict = Verdict::kInvalidTrajectory, .time_s = result.stats.time_s, .message = violation.message};
  }
  return {Verdict::kSolved, result.stats.time_s, result.trajectory.duration(), region};
}

Run judge(const FleetProblem& problem, const FleetResult& result) {
  const double time = result.stats.time_s;
  if (!result.solved())
    return {.verdict = verdict_of(result.status), .time_s = time, .message = result.message};
  const std::vector<FleetViolation> violations = check(problem, result.trajectories);
  if (violations.empty()) return {Verdict::kSolved, time, result.cost()};
  return {.verdict = Verdict::kInvalidTrajectory, .time_s = time, .message = violations[0].message};
}

}  // namespace kinostitch::bench
