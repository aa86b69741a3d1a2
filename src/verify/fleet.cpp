#include "verify/fleet.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "kinostitch/error.hpp"
#include "verify/goal.hpp"
#include "verify/tolerances.hpp"
#include "verify/validate.hpp"
#include "verify/verifier.hpp"

namespace kinostitch {
namespace {

/// The checks of a single robot call it the first.
template <class Validate>
void validate_as(std::size_t robot, const Validate& validate) {
  constexpr std::string_view kFirst = "robots[0]";
  try {
    validate();
  } catch (const InputError& error) {
    const std::string_view cause = error.what();
    if (!cause.starts_with(kFirst)) throw;
    throw InputError(fmt::format("robots[{}]{}", robot, cause.substr(kFirst.size())));
  }
}

void validate_kind(const FleetProblem& problem, std::size_t robot) {
  const Model& model = problem.robots[robot].robot.model();
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("robots[{}].type: {} {}", robot, model.name, cause));
  };
  if (model.arm) refuse("is an arm, which no fleet can hold; put several arms in one URDF");
  if (model.bodies.empty())
    refuse("has no bodies, so nothing would keep it clear of the others; give it one, such as a sphere");
  if (model.dimensions != problem.robots[0].robot.model().dimensions) {
    refuse(model.dimensions == 3
               ? "moves in space and robots[0] in the plane, so they can't share a problem"
               : "moves in the plane and robots[0] in space, so they can't share a problem");
  }
  validate_environment(model, problem.environment);
}

/// What is wrong with two robots that are too close by `amount`.
std::string closeness(double amount, double separation) {
  if (std::isinf(amount)) return "cannot be shown to be apart";
  if (separation == 0) return fmt::format("overlap by {:.3g}", amount);
  return fmt::format("are closer than the separation of {:g}, by {:.3g}", separation, amount);
}

/// A robot at its start, or anywhere in its goal region.
struct End {
  End(const Model& model, PlacedBodies& bodies, const Goal& region)
      : shapes(&bodies), sweeps(bodies.count()) {
    StateBox box;
    for (const int entry : bodies.moving_entries()) {
      const bool turns = model.is_angle(entry) || model.state[entry].kind == Entry::Kind::kAttitude;
      const double slack = goal_slack(region, entry);
      const double middle = slack == kInfinity ? 0 : region.state[entry];
      const double reach = turns ? std::min(slack, kPi) : slack;
      box[entry] = {middle - reach, middle + reach};
    }
    if (!bodies.place(box, sweeps)) sweeps.clear();
    for (const exact::Sweep& sweep : sweeps) extents.push_back(sweep.extent());
  }

  /// An upper bound on the signed distance between the two, if that is below `enough`.
  [[nodiscard]] double at_most_from(const End& other, double enough) const {
    double most = enough;
    for (std::size_t i = 0; i < sweeps.size(); ++i) {
      for (std::size_t j = 0; j < other.sweeps.size(); ++j) {
        if (gap_between(extents[i], other.extents[j]) > enough) continue;
        const exact::Sweep& a = sweeps[i];
        const exact::Sweep& b = other.sweeps[j];
        const exact::Sweep core_a = a.core();
        const exact::Sweep core_b = b.core();
        const double cores = norm(Vector3{core_a.center} - Vector3{core_b.center}) - core_a.radius -
                             core_b.radius + core_a.motion() + core_b.motion();
        const double middles =
            separation(a.still(), b.still(), other.shapes->solid(static_cast<int>(j)), enough);
        most = std::min({most, cores, middles + a.motion() + b.motion()});
      }
    }
    return most;
  }

  const PlacedBodies* shapes;
  std::vector<exact::Sweep> sweeps;
  std::vector<exact::Extent> extents;
};

void add_conflicts(const FleetProblem& problem, const std::vector<Trajectory>& trajectories,
                   std::vector<FleetViolation>& violations) {
  FleetVerifier verifier(problem.separation);
  std::vector<std::optional<Passage>> passages(trajectories.size());
  for (std::size_t i = 0; i < passages.size(); ++i) {
    const Rows& states = trajectories[i].states;
    // Any other has a violation of its own, and is nowhere.
    if (std::all_of(states.data(), states.data() + states.size() * states.width(),
                    [](double x) { return std::isfinite(x); }))
      passages[i] = verifier.passage(problem.robots[i].robot.model(), trajectories[i]);
  }
  for (std::size_t i = 0; i < passages.size(); ++i) {
    for (std::size_t j = i + 1; j < passages.size() && passages[i]; ++j) {
      if (!passages[j]) continue;
      for (const auto& [time, amount, at_states] : verifier.conflicts(*passages[i], *passages[j])) {
        const double most = at_states ? tolerance::kPenetration : tolerance::kPenetrationBetween;
        const std::string message = fmt::format("robots[{}] and robots[{}] {} at {:.6g} s (tolerance {:g})",
                                                i, j, closeness(amount, problem.separation), time, most);
        violations.push_back(
            {{at_states ? Violation::Kind::kPenetration : Violation::Kind::kPenetrationBetween,
              static_cast<std::size_t>(passages[i]->progress(time)), amount, most, message},
             i,
             j});
      }
    }
  }
}

}  // namespace

Problem FleetProblem::alone(std::size_t robot) const {
  if (robot >= robots.size())
    throw InputError(fmt::format("there is no robots[{}], since the fleet has {}", robot, robots.size()));
  const FleetRobot& one = robots[robot];
  return {one.robot, environment, one.start, one.goal, name, one.recover_within, preferences};
}

double FleetResult::cost() const {
  double sum = 0;
  for (const Trajectory& trajectory : trajectories) sum += trajectory.duration();
  return sum;
}

double FleetResult::makespan() const {
  double longest = 0;
  for (const Trajectory& trajectory : trajectories) longest = std::max(longest, trajectory.duration());
  return longest;
}

void validate_fleet(const FleetProblem& problem) {
  const auto require_amount = [](const std::string& key, double value) {
    if (!(value >= 0 && value <= 1e15))
      throw InputError(
          fmt::format("{}: must be a finite number that is not negative, but is {}", key, value));
  };
  if (problem.robots.empty()) throw InputError("robots: there are none");
  require_amount("separation", problem.separation);
  std::set<const Model*> kinds;
  for (std::size_t i = 0; i < problem.robots.size(); ++i) {
    const FleetRobot& one = problem.robots[i];
    const Model& model = one.robot.model();
    if (kinds.insert(&model).second) validate_kind(problem, i);
    validate_as(i, [&] {
      validate_start(model, one.start);
      validate_goal(model, one.goal);
      require_amount("robots[0].recover_within", one.recover_within);
    });
  }
}

void validate_trajectories(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  if (trajectories.size() != problem.robots.size()) {
    throw InputError(fmt::format("result: expected a trajectory for each of the {} robots, but found {}",
                                 problem.robots.size(), trajectories.size()));
  }
  for (std::size_t i = 0; i < trajectories.size(); ++i) {
    try {
      validate_trajectory(problem.robots[i].robot.model(), trajectories[i]);
    } catch (const InputError& error) {
      throw InputError(fmt::format("result[{}].{}", i, error.what()));
    }
  }
}

std::optional<CrowdedEnds> crowded_ends(const FleetProblem& problem, FleetVerifier& verifier) {
  for (const bool starts : {true, false}) {
    std::vector<End> ends;
    for (const FleetRobot& one : problem.robots) {
      const Model& model = one.robot.model();
      const End end(model, verifier.bodies_of(model), starts ? Goal{one.start} : one.goal);
      for (std::size_t other = 0; other < ends.size(); ++other) {
        const double amount = problem.separation - end.at_most_from(ends[other], problem.separation);
        if (amount <= tolerance::kPenetration) continue;
        return CrowdedEnds{starts ? Status::kInvalidStart : Status::kInvalidGoal,
                           {other, ends.size()},
                           fmt::format("the {} of robots[{}] and robots[{}] {}", starts ? "starts" : "goals",
                                       other, ends.size(), closeness(amount, problem.separation))};
      }
      ends.push_back(end);
    }
  }
  return std::nullopt;
}

std::vector<FleetViolation> check(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  validate_fleet(problem);
  validate_trajectories(problem, trajectories);
  std::vector<FleetViolation> violations;
  std::unordered_map<const Model*, Verifier> verifiers;
  for (std::size_t i = 0; i < trajectories.size(); ++i) {
    const FleetRobot& one = problem.robots[i];
    const Model& model = one.robot.model();
    Verifier& verifier = verifiers.try_emplace(&model, model, problem.environment).first->second;
    for (Violation& own : verifier.violations(one.start, one.goal, trajectories[i], one.recover_within)) {
      own.message = fmt::format("robots[{}]: {}", i, own.message);
      violations.push_back({std::move(own), i});
    }
  }
  add_conflicts(problem, trajectories, violations);
  return violations;
}

}  // namespace kinostitch
