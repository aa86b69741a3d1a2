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
/// The least room that a refuge has all round, in the robot's size.
constexpr double kLeastRoom = 0.03;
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

struct Refuge {
  State state;
  /// About how long the way there takes.
  double seconds = kInfinity;
};

/// Its state is empty if there is none.
Refuge find_refuge(Router& router, int robot, const Passage& route, double room_wanted,
                   const Layout& others) {
  const Dynamics& dynamics = router.dynamics(robot);
  const FleetRobot& task = router.problem().robots[robot];
  const double size = std::max(dynamics.scales.size, router.problem().separation);
  const double room = std::max(room_wanted, kLeastRoom) * size;
  Verifier* world = router.in_world(robot);
  FleetVerifier roomy(router.problem().separation + room);
  Refuge best;
  double least = kInfinity;
  for (int draw = 0, usable = 0;
       world != nullptr && dynamics.model.positions > 0 && draw < kDraws && usable < kChoice; ++draw) {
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
    const double there_by = least_time(dynamics, task.start, place);
    const double time =
        2 * there_by + (task.goal.tolerance.empty() ? least_time(dynamics, place, task.goal.state) : 0);
    if (time < least) best = {std::move(place), there_by};
    least = std::min(least, time);
  }
  return best;
}

std::optional<Passage> way_aside(Router& router, int robot, const State& refuge, const Layout& others) {
  if (refuge.empty()) return std::nullopt;
  FleetRobot task = router.problem().robots[robot];
  task.goal = {refuge};
  const Traffic movers = router.traffic(others);
  Result result = router.ask(robot, task, {.others = &movers, .most_rounds = kRefugeRounds}, {});
  if (!result.solved()) return std::nullopt;
  return router.between_robots().passage(router.model(robot), std::move(result.trajectory));
}

}  // namespace

int step_aside(Router& router, std::vector<int> group, const Passage& route, double room, Layout& layout) {
  // Whoever has the shortest way out may stand in that of the others, and goes first.
  std::vector<double> seconds(layout.size());
  for (const int robot : group) {
    if (group.size() > 1 && !router.deadline.passed())
      seconds[robot] = find_refuge(router, robot, route, room, layout).seconds;
  }
  std::ranges::sort(group, {}, [&](int robot) { return std::pair(seconds[robot], robot); });
  int count = 0;
  for (const int robot : group) {
    if (router.deadline.passed()) break;
    std::optional<Passage> way =
        way_aside(router, robot, find_refuge(router, robot, route, room, layout).state, layout);
    if (!way) continue;
    layout[robot] = std::make_shared<const Claim>(Claim::Kind::kAside, std::move(*way));
    ++count;
  }
  return count;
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
