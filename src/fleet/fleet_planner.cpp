#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "fleet/query.hpp"
#include "kinostitch/error.hpp"
#include "planner/requirements.hpp"
#include "verify/fleet.hpp"

namespace kinostitch {
namespace {

/// Whether one planner serves both. The fingerprint leaves out the distance, which validity is measured in.
bool same_kind(const Model& a, const Model& b) {
  const auto same_term = [](const DistanceTerm& p, const DistanceTerm& q) {
    return p.first == q.first && p.count == q.count && p.weight == q.weight;
  };
  return a.fingerprint == b.fingerprint && std::ranges::equal(a.distance_terms, b.distance_terms, same_term);
}

void refuse_unsuited(const Settings& settings) {
  const auto refuse = [](bool given, const char* name, const char* why) {
    if (given) throw InputError(fmt::format("{}: does not apply to a fleet, {}", name, why));
  };
  refuse(settings.cost != Cost::kTime, "cost", "whose cost is the sum of the durations");
  refuse(settings.duration.has_value(), "duration", "whose robots each take their own time");
  refuse(settings.preset == Preset::kPaper, "preset", "since the published iDb-RRT plans for one robot");
  refuse(settings.recover_within != 0, "recover_within", "but to each of its robots");
  refuse(settings.trace, "trace", "which takes many searches");
  refuse(static_cast<bool>(settings.on_solution), "on_solution", "since it is given one trajectory");
}

}  // namespace

struct FleetPlanner::Parts {
  /// An engine for each thread. They share the robot's primitives.
  using Kind = std::deque<Engine>;

  /// For each robot. It forgets the kinds that this fleet lacks.
  std::vector<Kind*> kinds_of(const FleetProblem& problem) {
    std::vector<Kind*> found;
    for (const FleetRobot& one : problem.robots) {
      const auto fits = [&](const Kind& kind) {
        return same_kind(kind[0].data().robot.model(), one.robot.model());
      };
      if (!source.motions.empty() && !same_kind(problem.robots[0].robot.model(), one.robot.model()))
        throw InputError("primitives: they are those of one kind of robot, but this fleet has several");
      auto kind = std::ranges::find_if(kinds, fits);
      if (kind == kinds.end()) {
        Kind added;
        added.emplace_back(one.robot, source);
        kind = kinds.insert(kind, std::move(added));
      }
      found.push_back(&*kind);
    }
    kinds.remove_if([&](const Kind& kind) { return std::ranges::count(found, &kind) == 0; });
    return found;
  }

  PrimitiveSource source;
  std::list<Kind> kinds = {};
};

FleetPlanner::FleetPlanner(PrimitiveSource source)
    : parts_(std::make_unique<Parts>(Parts{std::move(source)})) {}

FleetPlanner::FleetPlanner(FleetPlanner&& other) noexcept = default;

FleetPlanner& FleetPlanner::operator=(FleetPlanner&& other) noexcept = default;

FleetPlanner::~FleetPlanner() = default;

FleetResult FleetPlanner::plan(const FleetProblem& problem, const Settings& settings) {
  validate_fleet(problem);
  refuse_unsuited(settings);
  validate_settings(problem.robots[0].robot.model(), settings);
  const std::vector<Parts::Kind*> kinds = parts_->kinds_of(problem);
  const int threads = std::min(settings.threads, count_of(problem.robots));

  const Deadline deadline{.seconds = settings.timeout, .cancel = settings.cancel};
  const auto environment = std::make_shared<const Environment>(problem.environment);
  for (Parts::Kind& kind : parts_->kinds) {
    while (count_of(kind) < threads) kind.emplace_back(kind.front());
    for (Engine& engine : kind) engine.world().set_environment(environment);
  }
  Settings complete = settings;
  if (!complete.preferences) complete.preferences = problem.preferences;
  std::mutex reporting;
  if (settings.on_round) {
    complete.on_round = [&](const RoundReport& round) {
      const std::scoped_lock lock(reporting);
      settings.on_round(round);
    };
  }
  std::deque<fleet::Router> routers;
  for (int thread = 0; thread < threads; ++thread) {
    std::vector<Engine*> engines;
    engines.reserve(kinds.size());
    for (Parts::Kind* kind : kinds) engines.push_back(&(*kind)[thread]);
    routers.emplace_back(problem, complete, std::move(engines));
  }
  FleetResult result = fleet::solve(routers, complete, deadline);
  result.stats.time_s = deadline.watch.seconds();
  return result;
}

FleetResult plan(const FleetProblem& problem, const Settings& settings) {
  return FleetPlanner().plan(problem, settings);
}

}  // namespace kinostitch
