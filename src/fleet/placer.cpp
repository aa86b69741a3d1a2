#include "fleet/placer.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <set>

#include "fleet/refuge.hpp"

namespace kinostitch::fleet {
namespace {

/// A robot's hold doubles with each of its failures, at most so often.
constexpr int kMostDoublings = 4;
constexpr int kMostRounds = 8;
/// How often a robot that has failed before steps aside, and is not only planned again.
constexpr double kAsideShare = 0.7;

}  // namespace

Placer::Placer(Board& board, const Solos& solos, int robots)
    : board_(board), solos_(solos), waiting_(robots), failures_(robots), blockers_(robots) {
  std::vector<double> durations(robots);
  for (int robot = 0; robot < robots; ++robot) durations[robot] = solos.of(robot)->duration();
  std::iota(waiting_.begin(), waiting_.end(), 0);
  std::ranges::stable_sort(waiting_, {}, [&](int robot) { return durations[robot]; });
  fewest_waiting_ = waiting_;
}

void Placer::work(Router& router) {
  for (int robot = take(router.deadline); robot >= 0; robot = take(router.deadline)) {
    try {
      finish(place(robot, router));
    } catch (...) {
      finish({robot});
      throw;
    }
  }
}

int Placer::take(const Deadline& deadline) {
  std::unique_lock lock(mutex_);
  // Whoever has a robot in hand comes back by the deadline.
  changed_.wait(lock, [&] { return !waiting_.empty() || in_hand_ == 0; });
  if (waiting_.empty() || deadline.passed()) return -1;
  const int robot = waiting_.front();
  waiting_.pop_front();
  ++in_hand_;
  return robot;
}

void Placer::finish(const std::vector<int>& next) {
  const std::scoped_lock lock(mutex_);
  waiting_.insert(waiting_.begin(), next.begin(), next.end());
  if (--in_hand_ == 0 && waiting_.size() <= fewest_waiting_.size()) fewest_waiting_ = waiting_;
  changed_.notify_all();
}

int Placer::failures(int robot) {
  const std::scoped_lock lock(mutex_);
  return failures_[robot];
}

Placer::Shortfall Placer::shortfall() const {
  const std::set<std::size_t> unplaced(fewest_waiting_.begin(), fewest_waiting_.end());
  std::set<std::size_t> in_the_way;
  for (const std::size_t robot : unplaced)
    in_the_way.insert(blockers_[robot].begin(), blockers_[robot].end());
  return {{unplaced.begin(), unplaced.end()}, {in_the_way.begin(), in_the_way.end()}};
}

std::vector<int> Placer::place(int robot, Router& router) {
  const Layout before = board_.copy();
  Layout others = before;
  others[robot] = nullptr;
  const int failed = failures(robot);
  const int rounds = std::min(1 + failed / 2, kMostRounds);
  Trajectory route = *solos_.of(robot);
  std::optional<Passage> found;
  if (before[robot]->kind == Claim::Kind::kAside) {
    const Trajectory& aside = before[robot]->trajectory();
    if (auto whole = way_back(router, robot, aside, others, rounds + 1)) {
      route = std::move(*whole);
      found = router.wait_along(robot, route, others, kAnySteps, aside.states.back());
    }
  }
  if (!found)
    found = router.place(robot, std::array<const Trajectory*, 1>{&route}, others, {.rounds = rounds});
  if (!found) {
    if (router.deadline.passed()) return {robot};
    if (failed > 1 && before[robot]->kind == Claim::Kind::kHold) {
      // Another route may be in the way of fewer.
      if (Result other = router.ask(robot, {.most_rounds = rounds}, {}); other.solved())
        route = std::move(other.trajectory);
    }
    return make_room(robot, route, before, router);
  }
  // Other threads may have placed robots meanwhile, which waits often get round.
  for (Layout seen = before; found && !router.deadline.passed();) {
    others = seen;
    others[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, *found);
    if (board_.commit(seen, others, router)) return {};
    others = board_.copy();
    if (std::exchange(seen, others) == others) break;
    others[robot] = nullptr;
    found = router.wait_along(robot, found->trajectory(), others);
  }
  return {robot};
}

std::vector<int> Placer::make_room(int robot, const Trajectory& route, const Layout& before, Router& router) {
  const auto longer_hold = [&](int other) {
    const int doublings = std::min(failures(other), router.random.below(kMostDoublings) + 1);
    return solos_.hold(other, std::ldexp(1.0, doublings), router);
  };
  Layout others = before;
  others[robot] = nullptr;
  std::optional<Passage> found;
  while (!(found = router.wait_along(robot, route, others))) {
    const std::vector<int>& culprits = router.timetable().culprits();
    if (culprits.empty() || router.deadline.passed()) break;
    const int culprit = culprits[router.random.below(count_of(culprits))];
    others[culprit] = others[culprit]->firm() ? longer_hold(culprit) : nullptr;
  }
  // Waits that don't suit the moving obstacles leave the route as it is, and all who cross it give way.
  if (!found && router.valid(robot, route))
    found = router.between_robots().passage(router.model(robot), route);
  Layout after = before;
  std::vector<int> lifted;
  for (const int other : found ? router.conflicts(*found, before) : std::vector<int>()) {
    if (other == robot || !before[other]->firm()) continue;
    lifted.push_back(other);
    after[other] = others[other] && !others[other]->firm() ? others[other] : longer_hold(other);
  }
  {
    const std::scoped_lock lock(mutex_);
    ++failures_[robot];
    if (!lifted.empty()) blockers_[robot] = lifted;
  }
  if (found) {
    after[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found));
    let_pass(robot, route, lifted, after, router);
  } else {
    after[robot] = longer_hold(robot);
  }
  if (!board_.commit(before, after, router) || !found) return {robot};
  // One that stood aside is waiting already.
  std::erase_if(lifted, [&](int other) { return before[other]->kind != Claim::Kind::kArrival; });
  return lifted;
}

void Placer::let_pass(int robot, const Trajectory& route, const std::vector<int>& lifted, Layout& layout,
                      Router& router) {
  const Passage& passing = layout[robot]->passage;
  Layout trial = layout;
  // While the others step aside, the robot waits at its start.
  trial[robot] = std::make_shared<const Claim>(Claim::Kind::kAside, router.standing(robot, route.states[0]));
  bool any = false;
  for (const int other : lifted) {
    if (failures(other) == 0 || !router.random.chance(kAsideShare)) continue;
    std::optional<Passage> way = way_aside(router, other, passing, trial);
    if (!way) continue;
    trial[other] = std::make_shared<const Claim>(Claim::Kind::kAside, std::move(*way));
    any = true;
  }
  if (!any) return;
  trial[robot] = nullptr;
  std::optional<Passage> found = router.place(robot, std::array{&route}, trial, {});
  if (!found) return;
  trial[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found));
  layout = std::move(trial);
}

}  // namespace kinostitch::fleet
