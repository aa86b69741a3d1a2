#include "fleet/query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <numeric>

#include "fleet/improver.hpp"
#include "fleet/placer.hpp"
#include "support/parallel.hpp"
#include "verify/fleet.hpp"
#include "verify/validate.hpp"

namespace kinostitch::fleet {
namespace {

/// Such as "robots[0], robots[3] and robots[4]".
std::string list_of(const std::vector<std::size_t>& robots) {
  constexpr std::size_t kMostNamed = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(robots.size(), kMostNamed); ++i)
    text += fmt::format("{}robots[{}]", i == 0 ? "" : i + 1 == robots.size() ? " and " : ", ", robots[i]);
  return robots.size() > kMostNamed ? fmt::format("{} and {} more", text, robots.size() - kMostNamed) : text;
}

class Stages {
 public:
  Stages(std::deque<Router>& routers, const Settings& settings, const Deadline& deadline)
      : routers_(routers),
        problem_(routers[0].problem()),
        settings_(settings),
        deadline_(deadline),
        robots_(count_of(problem_.robots)),
        solos_(robots_) {
    deadline_.beaten = &over_;
    for (Router& router : routers_) router.deadline = deadline_;
  }

  FleetResult run() {
    if (judge_ends() && plan_alone()) {
      Board board(holds_);
      if (place(board)) refine(board);
    }
    if (result_.status == Status::kTimedOut && deadline_.cancelled()) result_.status = Status::kCancelled;
    return std::move(result_);
  }

 private:
  /// An exception on one thread ends the work of the others.
  template <class Work>
  void on_threads(const Work& work) {
    run_on_threads(count_of(routers_), [&](int thread) {
      try {
        work(routers_[thread]);
      } catch (...) {
        over_ = true;
        throw;
      }
    });
  }

  /// The first failure counts.
  bool fail(Status status, std::vector<std::size_t> robots, std::string message) {
    const std::scoped_lock lock(mutex_);
    if (!over_.exchange(true)) result_ = {status, {}, std::move(message), {}, std::move(robots)};
    return false;
  }

  bool fail_alone(Status status, std::size_t robot, const std::string& message) {
    return fail(status, {robot}, fmt::format("robots[{}]: {}", robot, message));
  }

  bool judge_ends() {
    for (int robot = 0; robot < robots_; ++robot) {
      const FleetRobot& task = problem_.robots[robot];
      Verifier* world = routers_[0].in_world(robot);
      if (world == nullptr)
        return fail_alone(Status::kTimedOut, robot, "there was no time to index the obstacles");
      if (const auto fault = start_fault(*world, task.start, task.recover_within))
        return fail_alone(Status::kInvalidStart, robot, *fault);
      if (const auto fault = goal_fault(*world, task.goal))
        return fail_alone(Status::kInvalidGoal, robot, *fault);
    }
    FleetVerifier verifier(problem_.separation);
    const std::optional<CrowdedEnds> crowded = crowded_ends(problem_, verifier);
    return !crowded || fail(crowded->status, crowded->robots, crowded->message);
  }

  bool plan_alone() {
    holds_.resize(robots_);
    std::atomic<int> next = 0;
    on_threads([&](Router& router) {
      for (int robot = next++; robot < robots_ && !over_; robot = next++) {
        router.random = Random(settings_.seed, robot);
        Result alone = router.plan_alone(robot);
        if (alone.solved()) {
          solos_.offer(robot, std::move(alone));
          holds_[robot] = solos_.hold(robot, 1, router);
        } else if (alone.status != Status::kTimedOut || alone.stats.time_s > deadline_.seconds / 2) {
          fail_alone(alone.status, robot, "even without the others, " + alone.message);
        } else {
          std::vector<std::size_t> rest(robots_ - robot);
          std::iota(rest.begin(), rest.end(), robot);
          fail(alone.status, rest, fmt::format("there was no time to plan {}, even alone", list_of(rest)));
        }
      }
    });
    return !over_;
  }

  bool place(Board& board) {
    Placer placer(board, solos_, robots_);
    on_threads([&](Router& router) { placer.work(router); });
    if (placer.solved()) return true;
    const auto [unplaced, in_the_way] = placer.shortfall();
    return fail(Status::kTimedOut, unplaced,
                fmt::format("{} could not be placed among the others{}", list_of(unplaced),
                            in_the_way.empty() ? "" : "; the way was blocked by " + list_of(in_the_way)));
  }

  void refine(Board& board) {
    std::vector<Improvement>& found = result_.stats.improvements;
    const auto note = [&] {
      const std::scoped_lock lock(mutex_);
      const double cost = cost_of(board.copy());
      if (found.empty() || cost < found.back().cost) found.push_back({deadline_.watch.seconds(), cost});
    };
    // Only the polished solution counts as the first.
    Improver improver(board, solos_, [&] {
      if (improving_) note();
    });
    if (settings_.polish && settings_.improve == 0)
      on_threads([&](Router& router) { improver.polish(router); });
    note();
    if (settings_.improve > 0) {
      improving_ = true;
      for (Router& router : routers_) router.deadline.seconds = found[0].time_s + settings_.improve;
      on_threads([&](Router& router) { improver.improve(router); });
    }
    result_.status = Status::kSolved;
    for (const auto& claim : board.copy()) result_.trajectories.push_back(claim->trajectory());
  }

  std::deque<Router>& routers_;
  const FleetProblem& problem_;
  const Settings& settings_;
  Deadline deadline_;
  std::atomic<bool> over_ = false;
  int robots_;
  Solos solos_;
  Layout holds_;
  bool improving_ = false;
  std::mutex mutex_;
  FleetResult result_;
};

}  // namespace

FleetResult solve(std::deque<Router>& routers, const Settings& settings, const Deadline& deadline) {
  FleetResult result = Stages(routers, settings, deadline).run();
  Stats& stats = result.stats;
  for (const Router& router : routers) add_work(router.work(), stats);
  stats.seed = settings.seed;
  return result;
}

}  // namespace kinostitch::fleet
