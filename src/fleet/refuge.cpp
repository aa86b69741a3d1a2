#include "fleet/refuge.hpp"

#include <algorithm>
#include <cmath>

#include "search/rest.hpp"
#include "task/guess.hpp"
#include "verify/validate.hpp"

namespace kinostitch::fleet {
namespace {

/// Places are drawn ever further from the start, up to so many times the robot's size, until a few will do.
constexpr int kDraws = 600;
constexpr double kFarthest = 30;
constexpr int kChoice = 6;
/// The room that a refuge has all round, in the robot's size.
constexpr double kRoom = 0.03;
constexpr int kRefugeRounds = 3;

/// At rest, within `reach` of the start along each axis, and facing any way.
State draw_place(const Dynamics& dynamics, const FleetProblem& problem, const State& start, double reach,
                 Random& random) {
  StateArray x{};
  std::ranges::copy(start, x.begin());
  x = at_rest(dynamics, x);
  if (dynamics.symmetry.turns) {
    const double yaw = kPi * random.peaked();
    dynamics.symmetry.turn(yaw, std::cos(yaw), std::sin(yaw), x);
  }
  for (int axis = 0; axis < dynamics.model.positions; ++axis) {
    x[axis] = random.uniform(std::max(start[axis] - reach, problem.environment.min[axis]),
                             std::min(start[axis] + reach, problem.environment.max[axis]));
  }
  return {x.begin(), x.begin() + dynamics.model.state_size()};
}

std::optional<State> find_refuge(Router& router, int robot, const Passage& route, const Layout& others) {
  const Dynamics& dynamics = router.dynamics(robot);
  const FleetRobot& task = router.problem().robots[robot];
  const double size = std::max(dynamics.scales.size, router.problem().separation);
  const double room = kRoom * size;
  Verifier* world = router.in_world(robot);
  FleetVerifier roomy(router.problem().separation + room);
  std::optional<State> best;
  double least = kInfinity;
  for (int draw = 0, usable = 0; world != nullptr && draw < kDraws && usable < kChoice; ++draw) {
    const double reach = size * std::pow(kFarthest, static_cast<double>(draw) / kDraws);
    State place = draw_place(dynamics, router.problem(), task.start, reach, router.random);
    if (!(world->clearance().at(place, room).clearance >= room)) continue;
    Trajectory standing;
    start_guess(dynamics.model, place, standing);
    const Passage there = roomy.passage(dynamics.model, std::move(standing));
    const auto passes = [&](const auto& claim) {
      return claim && claim->firm() && roomy.first_conflict(there, claim->passage);
    };
    if (roomy.first_conflict(there, route) || std::ranges::any_of(others, passes) ||
        goal_fault(*world, {place}))
      continue;
    ++usable;
    // The other robot waits for the first part too.
    const double time = 2 * least_time(dynamics, task.start, place) +
                        (task.goal.tolerance.empty() ? least_time(dynamics, place, task.goal.state) : 0);
    if (time < least) best = std::move(place);
    least = std::min(least, time);
  }
  return best;
}

}  // namespace

std::optional<Passage> way_aside(Router& router, int robot, const Passage& route, const Layout& others) {
  if (router.model(robot).positions == 0) return std::nullopt;
  const std::optional<State> refuge = find_refuge(router, robot, route, others);
  if (!refuge) return std::nullopt;
  FleetRobot task = router.problem().robots[robot];
  task.goal = {*refuge};
  const Traffic movers = router.traffic(others);
  Result result = router.ask(robot, task, {.others = &movers, .most_rounds = kRefugeRounds}, {});
  if (!result.solved()) return std::nullopt;
  return router.between_robots().passage(router.model(robot), std::move(result.trajectory));
}

std::optional<Trajectory> way_back(Router& router, int robot, const Trajectory& aside, const Layout& others,
                                   int rounds) {
  FleetRobot task = router.problem().robots[robot];
  task.start.assign(aside.states.back().begin(), aside.states.back().end());
  task.recover_within = 0;
  const Traffic movers = router.parked(others);
  const Result back = router.ask(robot, task, {.others = &movers, .most_rounds = rounds}, {});
  if (!back.solved()) return std::nullopt;
  Trajectory whole = aside;
  append_steps(back.trajectory, 0, count_of(back.trajectory.actions), whole);
  return whole;
}

}  // namespace kinostitch::fleet
