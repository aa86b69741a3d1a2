#include "fleet/placer.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "fleet/refuge.hpp"

namespace kinostitch::fleet {
namespace {

/// A robot's hold doubles with each of its failures, at most so often.
constexpr int kMostDoublings = 4;
/// Once reordering has failed: how often the robots in the way step aside, and are not only planned again.
constexpr double kAsideShare = 0.7;
/// How often one that has come back too soon waits in the same place again.
constexpr double kSameAsideShare = 0.8;
/// After so many failures of one robot, the share of those times that it steps aside too.
constexpr int kTangled = 3;
constexpr double kClearOutShare = 0.5;
/// The most room that their places then have, in the robot's size.
constexpr double kPassingRoom = 0.8;

}  // namespace

Placer::Placer(Board& board, const Solos& solos, int robots)
    : board_(board), solos_(solos), waiting_(robots), failures_(robots), blockers_(robots), asides_(robots) {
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
  // 1, 2, 1, 4, 1, 2, 1, 8 and so on: most failures come of the order, and only some of too little search.
  const int rounds = 1 << std::countr_zero(static_cast<unsigned>(failed + 1));
  const bool is_aside = before[robot]->kind == Claim::Kind::kAside;
  Trajectory route = *solos_.of(robot);
  std::optional<Passage> found;
  if (is_aside) {
    const Trajectory& aside = before[robot]->trajectory();
    std::optional<Trajectory> whole = way_back(router, robot, aside, others, 2);
    // Those who have arrived may have come back too soon.
    if (!whole) whole = way_back(router, robot, aside, without(Claim::Kind::kArrival, others), rounds + 1);
    if (whole) {
      route = std::move(*whole);
      found = router.wait_along(robot, route, others, kAnySteps, aside.states.back());
      // Its way aside paid no heed to holds.
      if (!found)
        found = router.wait_along(robot, route, without(Claim::Kind::kHold, others), kAnySteps,
                                  aside.states.back());
    }
    const std::scoped_lock lock(mutex_);
    asides_[robot] = before[robot];
  }
  if (!found)
    found = router.place(robot, std::array<const Trajectory*, 1>{&route}, others, {.rounds = rounds});
  if (!found) {
    if (router.deadline.passed()) return {robot};
    // Another route may be in the way of fewer.
    if (failed > 1 && !is_aside) {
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

std::shared_ptr<const Claim> Placer::longer_hold(int robot, Router& router) {
  const int doublings = std::min(failures(robot), router.random.below(kMostDoublings) + 1);
  return solos_.hold(robot, std::ldexp(1.0, doublings), router);
}

std::shared_ptr<const Claim> Placer::fall_back(int robot, const Layout& layout, Router& router) {
  std::unique_lock lock(mutex_);
  std::shared_ptr<const Claim> aside = asides_[robot];
  lock.unlock();
  const auto is_firm = [&](int other) { return other != robot && layout[other]->firm(); };
  if (aside && layout[robot]->kind == Claim::Kind::kArrival && router.random.chance(kSameAsideShare) &&
      std::ranges::none_of(router.conflicts(aside->passage, layout), is_firm))
    return aside;
  return longer_hold(robot, router);
}

std::vector<int> Placer::make_room(int robot, const Trajectory& route, const Layout& before, Router& router) {
  const std::span<const double> pause = before[robot]->kind == Claim::Kind::kAside
                                            ? before[robot]->trajectory().states.back()
                                            : std::span<const double>();
  Layout others = before;
  others[robot] = nullptr;
  std::optional<Passage> found;
  while (!(found = router.wait_along(robot, route, others, kAnySteps, pause))) {
    const std::vector<int>& culprits = router.timetable().culprits();
    if (culprits.empty() || router.deadline.passed()) break;
    const int culprit = culprits[router.random.below(count_of(culprits))];
    others[culprit] = others[culprit]->firm() ? fall_back(culprit, others, router) : nullptr;
  }
  // Waits that don't suit the moving obstacles leave the route as it is, and all who cross it give way.
  if (!found && router.valid(robot, route))
    found = router.between_robots().passage(router.model(robot), route);
  std::vector<int> lifted = found ? router.conflicts(*found, before) : std::vector<int>();
  std::erase_if(lifted, [&](int other) { return other == robot || !before[other]->firm(); });
  {
    const std::scoped_lock lock(mutex_);
    ++failures_[robot];
    if (!lifted.empty()) blockers_[robot] = lifted;
  }
  Layout after = before;
  after[robot] = found ? std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found))
                       : longer_hold(robot, router);
  for (const int other : lifted) {
    const bool held = others[other] && !others[other]->firm();
    after[other] = held ? others[other] : fall_back(other, after, router);
  }
  std::vector<int> held = lifted;
  std::erase_if(held, [&](int other) { return after[other]->firm(); });
  const bool reordered =
      failures(robot) > 1 || std::ranges::any_of(held, [&](int other) { return failures(other) > 0; });
  if (!held.empty() && reordered && router.random.chance(kAsideShare)) {
    if (failures(robot) >= kTangled && router.random.chance(kClearOutShare)) {
      clear_out(robot, held, after, router);
    } else {
      let_pass(robot, route, held, after, router);
    }
  }
  if (!board_.commit(before, after, router)) return {robot};
  std::vector<int> next;
  if (after[robot]->kind != Claim::Kind::kArrival) next.push_back(robot);
  for (int other = 0; other < count_of(after); ++other) {
    // One that stood aside is waiting already.
    if (before[other]->kind == Claim::Kind::kArrival && after[other] != before[other]) next.push_back(other);
  }
  return next;
}

void Placer::let_pass(int robot, const Trajectory& route, const std::vector<int>& lifted, Layout& layout,
                      Router& router) {
  Layout trial = layout;
  // While the others step aside, the robot waits at its start.
  trial[robot] = std::make_shared<const Claim>(Claim::Kind::kAside, router.standing(robot, route.states[0]));
  if (step_aside(router, lifted, layout[robot]->passage, 0, trial) == 0) return;
  trial[robot] = nullptr;
  std::optional<Passage> found = router.place(robot, std::array{&route}, trial, {});
  if (!found) return;
  trial[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found));
  layout = std::move(trial);
}

void Placer::clear_out(int robot, std::vector<int> lifted, Layout& layout, Router& router) {
  Layout trial = layout;
  trial[robot] = longer_hold(robot, router);
  lifted.push_back(robot);
  // Others who start on its route are part of the tangle too, and those of them who are placed may be its
  // cause.
  const Passage& route = layout[robot]->passage;
  const bool even_if_placed = router.random.chance(0.5);
  for (int other = 0; other < count_of(trial); ++other) {
    if ((trial[other]->firm() && !even_if_placed) || std::ranges::count(lifted, other) > 0 ||
        !router.between_robots().first_conflict(route,
                                                router.standing(other, trial[other]->trajectory().states[0])))
      continue;
    trial[other] = longer_hold(other, router);
    lifted.push_back(other);
  }
  if (step_aside(router, lifted, route, router.random.uniform(0, kPassingRoom), trial) > 0)
    layout = std::move(trial);
}

}  // namespace kinostitch::fleet
