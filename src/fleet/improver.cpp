#include "fleet/improver.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch::fleet {
namespace {

constexpr int kLargestGroup = 4;
/// The shares of the moves that shorten a robot's trajectory alone, and among the others. The rest plan a
/// group.
constexpr double kAloneShare = 0.2;
constexpr double kInPlaceShare = 0.2;
/// The shares of the groups that are not led by their delayed robot, and whose trajectories are also
/// shortened.
constexpr double kReorderedShare = 0.3;
constexpr double kShortenedShare = 0.3;
/// The time for shortening one trajectory, in that which it took to plan.
constexpr double kShortestSlice = 3;
constexpr double kLongestSlice = 24;
/// The longest hold of a robot whose turn in the group is yet to come; see `Solos::hold`.
constexpr double kMostPatience = 2;
/// The polish takes on a robot whose delay is this share of its own time, and of the fleet's.
constexpr double kOwnShare = 0.4;
constexpr double kFleetShare = 0.01;
/// It searches as much as it took to place the robots, and this much more.
constexpr int kSpareExpansions = 2000;

}  // namespace

double Improver::delay_of(int robot, const Layout& layout) const {
  return std::max(0.0, layout[robot]->trajectory().duration() - solos_.of(robot)->duration());
}

int Improver::draw_robot(const Layout& layout, Random& random) const {
  int drawn = random.below(count_of(layout));
  double sum = 0;
  for (int robot = 0; robot < count_of(layout); ++robot) {
    const double delay = delay_of(robot, layout);
    sum += delay;
    if (random.uniform() * sum < delay) drawn = robot;
  }
  return drawn;
}

std::vector<int> Improver::draw_group(int robot, int others, const Layout& layout, Router& router) const {
  std::vector<int> group{robot};
  std::vector<int> met;
  for (int next = 0; count_of(group) <= others;) {
    std::erase_if(met, [&](int other) { return std::ranges::count(group, other) > 0; });
    if (!met.empty()) {
      group.push_back(met[router.random.below(count_of(met))]);
    } else if (next < count_of(group)) {
      const int from = group[next++];
      met = router.conflicts(router.between_robots().passage(router.model(from), *solos_.of(from)), layout);
    } else {
      break;
    }
  }
  return group;
}

double Improver::draw_slice(int robot, Random& random) const {
  return solos_.planning_time(robot) * kShortestSlice *
         std::pow(kLongestSlice / kShortestSlice, random.uniform());
}

void Improver::replan(const std::vector<int>& group, const Layout& before, int rounds, bool shortens,
                      Router& router) {
  Layout after = before;
  double spare = 0;
  for (const int robot : group) {
    after[robot] = solos_.hold(robot, router.random.uniform(0, kMostPatience), router);
    spare += delay_of(robot, before);
  }
  double gain = 0;
  for (const int robot : group) {
    const std::shared_ptr<const Trajectory> solo = solos_.of(robot);
    const Trajectory& old = before[robot]->trajectory();
    // At best, the rest of the group are not delayed at all.
    spare -= delay_of(robot, before);
    const Router::Effort effort{rounds, shortens ? draw_slice(robot, router.random) : 0,
                                static_cast<int>(std::ceil((old.duration() + gain + spare) / old.dt - 1e-6))};
    after[robot] = nullptr;
    std::optional<Passage> found = router.place(robot, std::array{solo.get(), &old}, after, effort);
    if (!found) return;
    gain += old.duration() - found->trajectory().duration();
    after[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found));
  }
  if (gain > 1e-9 && board_.commit(before, after, router)) on_gain_();
}

void Improver::polish(Router& router) {
  const int robots = count_of(router.problem().robots);
  // A robot with a tight start or goal can use up any number of expansions.
  const std::int64_t most_expansions = 2 * router.work().expansions + kSpareExpansions;
  for (int robot = polished_++; robot < robots && !router.deadline.passed(); robot = polished_++) {
    // Its waits may no longer be needed. Failing that, it goes before one robot that is in its way.
    for (const int others : {0, 1}) {
      if (others > 0 && router.work().expansions > most_expansions) break;
      const Layout layout = board_.copy();
      const double delay = delay_of(robot, layout);
      if (delay <= kOwnShare * solos_.of(robot)->duration() || delay <= kFleetShare * cost_of(layout)) break;
      replan(draw_group(robot, others, layout, router), layout, others, false, router);
    }
  }
}

void Improver::shorten_alone(int robot, Router& router) {
  const std::shared_ptr<const Trajectory> solo = solos_.of(robot);
  if (solo->actions.empty()) return;
  Result result = router.ask(robot, {.old = solo.get()}, {.improve = draw_slice(robot, router.random)});
  if (result.solved() && solos_.offer(robot, std::move(result)))
    replan({robot}, board_.copy(), 0, false, router);
}

void Improver::shorten_in_place(int robot, Router& router) {
  const Layout before = board_.copy();
  Layout after = before;
  after[robot] = nullptr;
  const Passage& old = before[robot]->passage;
  const Traffic movers = router.traffic(after);
  const Result result = router.ask(robot, {.old = &old.trajectory(), .others = &movers, .most_rounds = 1},
                                   {.improve = draw_slice(robot, router.random)});
  if (!result.solved()) return;
  std::optional<Passage> found = router.wait_along(robot, result.trajectory, after, old.steps());
  if (!found) return;
  after[robot] = std::make_shared<const Claim>(Claim::Kind::kArrival, std::move(*found));
  if (board_.commit(before, after, router)) on_gain_();
}

void Improver::improve(Router& router) {
  const int robots = count_of(router.problem().robots);
  Random& random = router.random;
  while (!router.deadline.passed()) {
    const Layout layout = board_.copy();
    if (cost_of(layout) == 0) return;
    const int robot = draw_robot(layout, random);
    const double move = random.uniform();
    if (move < kAloneShare || delay_of(robot, layout) == 0) {
      shorten_alone(shortened_++ % robots, router);
    } else if (move < kAloneShare + kInPlaceShare) {
      shorten_in_place(robot, router);
    } else {
      std::vector<int> group = draw_group(robot, random.below(kLargestGroup), layout, router);
      if (random.chance(kReorderedShare)) std::swap(group[0], group[random.below(count_of(group))]);
      replan(group, layout, 1, random.chance(kShortenedShare), router);
    }
  }
}

}  // namespace kinostitch::fleet
