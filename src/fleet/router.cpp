#include "fleet/router.hpp"

#include <algorithm>

#include "task/guess.hpp"

namespace kinostitch::fleet {
namespace {

/// Waits that add no more than this share to the shortest route are taken without asking the planner.
constexpr double kShortWait = 0.1;
/// A repair keeps the ride of the route that it mends, unless it makes that longer by this share.
constexpr double kStretched = 0.2;
/// How far the repair of a long way is taken to stray: in the robot's size, and in a share of its duration.
constexpr double kStray = 1.2;
constexpr double kStrayInTime = 0.06;
/// Bodies near a long way, past which a polish takes long and has little room to work in.
constexpr int kLightTraffic = 8;

/// Such a trajectory has fewer steps than this.
int with_short_waits(const Trajectory& route) {
  return static_cast<int>((1 + kShortWait) * count_of(route.actions)) + 1;
}

}  // namespace

void add_work(const Stats& part, Stats& sum) {
  sum.search_s += part.search_s;
  sum.repair_s += part.repair_s;
  sum.rounds += part.rounds;
  sum.expansions += part.expansions;
  sum.repair_iterations += part.repair_iterations;
}

Router::Router(const FleetProblem& problem, const Settings& settings, std::vector<Engine*> engines)
    : problem_(problem),
      settings_(settings),
      polishes_(settings.polish),
      engines_(std::move(engines)),
      verifier_(problem.separation),
      timetable_(verifier_) {
  settings_.threads = 1;
}

Verifier* Router::in_world(int robot) {
  IndexedWorld& world = engines_[robot]->world();
  return world.update(deadline) ? &world.verifier() : nullptr;
}

bool Router::valid(int robot, const Trajectory& trajectory) {
  const FleetRobot& task = problem_.robots[robot];
  Verifier* verifier = in_world(robot);
  return verifier != nullptr && verifier->valid(task.start, task.goal, trajectory, task.recover_within);
}

std::vector<int> Router::conflicts(const Passage& passage, const Layout& others) {
  std::vector<int> robots;
  for (int robot = 0; robot < count_of(others); ++robot) {
    if (others[robot] && verifier_.first_conflict(passage, others[robot]->passage)) robots.push_back(robot);
  }
  return robots;
}

Result Router::ask(int robot, const FleetRobot& task, const Engine::Hint& hint, const Finish& finish) {
  // The planner takes no timeout of 0.
  const double left = std::max(deadline.seconds - deadline.watch.seconds(), 1e-9);
  settings_.seed = random.bits();
  settings_.timeout = left;
  settings_.improve = std::min(finish.improve, left);
  settings_.polish = polishes_ && finish.polish;
  // A guess is polished only for this cost.
  settings_.cost = hint.rough != nullptr ? Cost::kRide : Cost::kTime;
  settings_.recover_within = task.recover_within;
  Result result = engines_[robot]->answer(task.start, task.goal, settings_, hint);
  add_work(result.stats, work_);
  return result;
}

Traffic Router::traffic(const Layout& others) {
  Traffic movers;
  for (const auto& claim : others) {
    if (claim && claim->firm()) claim->add_moving(verifier_, movers);
  }
  return movers;
}

Traffic Router::parked(const Layout& others) {
  Traffic movers;
  for (const auto& claim : others) {
    if (claim && claim->firm()) claim->add_standing(verifier_, movers);
  }
  return movers;
}

std::optional<Passage> Router::wait_along(int robot, const Trajectory& route, const Layout& others,
                                          int fewer_than, std::span<const double> pause) {
  std::optional<Passage> timed = timetable_.fit({model(robot), route, fewer_than, pause}, others, deadline);
  if (!timed || valid(robot, timed->trajectory())) return timed;
  // The waits know nothing of moving obstacles, which the route's own may have been for.
  if (count_of(route.actions) < fewer_than && valid(robot, route)) {
    Passage as_it_is = verifier_.passage(model(robot), route);
    if (conflicts(as_it_is, others).empty()) return as_it_is;
  }
  const Traffic movers = traffic(others);
  Result repaired = ask(robot, {.old = &timed->trajectory(), .others = &movers, .most_rounds = 1}, {});
  if (!repaired.solved() || count_of(repaired.trajectory.actions) >= fewer_than) return std::nullopt;
  timed = verifier_.passage(model(robot), std::move(repaired.trajectory));
  return conflicts(*timed, others).empty() ? timed : std::nullopt;
}

Result Router::plan_alone(int robot) {
  // Most long ways are changed by the traffic, so they are polished once they are placed.
  return ask(robot, {}, {.polish = !has_long_way(robot)});
}

bool Router::has_long_way(int robot) const {
  return Wayfinder::suits(dynamics(robot), problem_.environment, problem_.robots[robot]);
}

Traffic Router::traffic_near(const Passage& passage, const Scales& scales, const Layout& others) {
  const double reach = problem_.separation + kStray * scales.size;
  const double slack = kStrayInTime * passage.trajectory().duration();
  const auto stop = [](const Passage::Stretch& /*own*/, const Passage::Stretch& /*theirs*/) { return false; };
  Traffic movers;
  for (const auto& claim : others) {
    if (!claim || !claim->firm()) continue;
    // The planner more often shortens a guess than it lengthens it.
    if (!passage.all_meetings(claim->passage, reach, slack / 2, stop) ||
        !claim->passage.all_meetings(passage, reach, slack, stop))
      claim->add_moving(verifier_, movers);
  }
  return movers;
}

std::optional<Passage> Router::thread_through(int robot, const Trajectory& route, const Layout& others,
                                              const Effort& effort) {
  std::optional<Passage> waiting =
      wait_along(robot, route, others, std::min(effort.fewer_than, with_short_waits(route)));
  std::optional<Passage> guess = waiting;
  if (!guess && in_world(robot) != nullptr) {
    Engine& engine = *engines_[robot];
    Wayfinder& wayfinder =
        wayfinders_
            .try_emplace(&engine, dynamics(robot), problem_.environment, engine.world().world(), verifier_)
            .first->second;
    if (auto way = wayfinder.find(route, others, deadline))
      guess = verifier_.passage(model(robot), std::move(*way));
  }
  if (!guess || guess->steps() > (1 + kStrayInTime) * effort.fewer_than) return std::nullopt;
  const Traffic movers = traffic_near(*guess, dynamics(robot).scales, others);
  const Finish finish{polishes_ && count_of(movers) <= kLightTraffic, effort.improve};
  if (waiting && !finish.polish && finish.improve == 0) return waiting;
  Engine::Hint hint{.old = &guess->trajectory(), .others = &movers, .most_rounds = effort.rounds};
  // Where nothing moves, an old trajectory would be taken for polished already.
  if (movers.empty() && finish.polish && finish.improve == 0) std::swap(hint.old, hint.rough);
  const Result result = ask(robot, hint, finish);
  std::optional<Passage> found =
      result.solved() ? wait_along(robot, result.trajectory, others, effort.fewer_than) : std::nullopt;
  return found ? found : waiting;
}

std::optional<Trajectory> Router::repair(int robot, const Trajectory& route, const Layout& others,
                                         const Effort& effort) {
  Traffic movers = traffic(others);
  // The planner knows of no robot that vanishes, so a hold in the way stands there for ever, unless that is
  // at the goal.
  const Passage wished = verifier_.passage(model(robot), route);
  const Passage arrived = standing(robot, route.states.back());
  for (int other = 0; other < count_of(others); ++other) {
    if (!others[other] || others[other]->firm() || !verifier_.first_conflict(wished, others[other]->passage))
      continue;
    if (!verifier_.first_conflict(arrived, standing(other, others[other]->trajectory().states.back())))
      others[other]->add_moving(verifier_, movers);
  }
  Result result =
      ask(robot, {.old = &route, .others = &movers, .most_rounds = effort.rounds}, {false, effort.improve});
  if (!result.solved()) return std::nullopt;
  const bool is_new =
      result.stats.rounds > 0 || result.trajectory.duration() > (1 + kStretched) * route.duration();
  if (is_new && polishes_ && effort.improve == 0) {
    const Result polished = ask(robot, {.old = &result.trajectory, .others = &movers, .most_rounds = 1}, {});
    if (polished.solved()) return polished.trajectory;
  }
  return std::move(result.trajectory);
}

Passage Router::standing(int robot, std::span<const double> state) {
  Trajectory trajectory;
  start_guess(model(robot), state, trajectory);
  return verifier_.passage(model(robot), std::move(trajectory));
}

std::optional<Passage> Router::place(int robot, std::span<const Trajectory* const> routes,
                                     const Layout& others, const Effort& effort) {
  const Trajectory& first = *routes[0];
  if (effort.rounds > 0 && has_long_way(robot)) {
    std::optional<Passage> threaded = thread_through(robot, first, others, effort);
    // The rest takes long on such a way, and is worth it only for a robot that has no other.
    if (threaded || effort.fewer_than < kAnySteps) return threaded;
  }
  std::optional<Passage> best;
  const auto consider = [&](const Trajectory& route, const Layout& among) {
    if (auto timed = wait_along(robot, route, among, best ? best->steps() : effort.fewer_than))
      best = std::move(timed);
  };
  for (const Trajectory* route : routes) consider(*route, others);
  if (deadline.passed() || effort.rounds == 0 || (best && best->steps() < with_short_waits(first)))
    return best;

  const std::optional<Trajectory> repaired = repair(robot, first, others, effort);
  if (repaired) consider(*repaired, others);
  if (repaired && !best) consider(*repaired, without(Claim::Kind::kHold, others));
  return best;
}

}  // namespace kinostitch::fleet
