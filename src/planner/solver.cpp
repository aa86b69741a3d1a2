#include "planner/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/knob.hpp"

namespace kinostitch {
namespace {

/// Bounds a round's trees, and so their memory.
constexpr int kMostExpansions = 200000;
constexpr int kMostPrimitives = 1 << 20;

}  // namespace

Solver::Solver(const Stock& stock)
    : stock_(stock),
      supply_(stock),
      expander_(stock.dynamics, stock.metric),
      guide_(stock.dynamics),
      rrt_(expander_, guide_),
      stitcher_(expander_),
      repairer_(stock.dynamics) {}

void Solver::begin(const Query& query, int stream) {
  query_ = &query;
  random_ = Random(query.settings.seed, stream);
  work_ = {};
  work_.expansions = -rrt_.expansions();
  work_.repair_iterations = -repairer_.optimiser().iterations();
  paths_ = 0;
  has_path_ = false;
  closest_ = kInfinity;
  rrt_.clear();
  expander_.set_task(query.task);
  guide_.set_task(query.task);
  repairer_.set_query(query);
  round_ = first_round();
}

Round Solver::first_round() const {
  const Settings& settings = query_->settings;
  const double dimensions = stock_.metric.key_size();
  const double delta =
      settings.delta.value_or(KNOB(delta, 0.4) * std::pow(1 + dimensions, KNOB(delta_power, 0.2)));
  const int count = static_cast<int>(KNOB(count, 256) * std::pow(1 + dimensions, KNOB(count_power, 1)));
  return {.delta = delta,
          .reach = KNOB(reach, 1.5) * delta,
          .primitives = settings.primitive_count.value_or(std::min(count, stock_.library.size())),
          .expansions = 0,
          .goal_bias = settings.goal_bias.value_or(KNOB(goal_bias, 0.05))};
}

Status Solver::solve(const Deadline& deadline) {
  const double rate = query_->settings.delta_rate.value_or(KNOB(delta_rate, 0.9));
  while (!deadline.passed()) {
    ++work_.rounds;
    const Stopwatch drawing;
    const bool connected = guide_.draw(deadline);
    work_.search_s += drawing.seconds();
    if (!connected) return Status::kUnreachable;

    if (search(deadline)) {
      if (repair(deadline)) return Status::kSolved;
      round_.delta *= rate;
      round_.reach *= rate;
    } else {
      round_.delta *= std::pow(rate, KNOB(fail_rate, 0.3));
      round_.primitives =
          std::min(static_cast<int>(KNOB(count_rate, 1.2) * round_.primitives) + 1, kMostPrimitives);
      round_.expansions =
          std::min(static_cast<int>(KNOB(budget_rate, 1.5) * round_.expansions), kMostExpansions);
      if (guide_.exists() && random_.chance(KNOB(avoid, 0.5))) {
        guide_.avoid(guide_.at(rrt_.frontier(Direction::kForward) + stock_.dynamics.scales.size));
      }
    }
  }
  return Status::kTimedOut;
}

void Solver::prepare_round(const Deadline& deadline) {
  const Scales& scales = stock_.dynamics.scales;
  const double primitives_long =
      guide_.exists() ? guide_.length() / (scales.speed * scales.time) : KNOB(blind_length, 20);
  const double needed = KNOB(budget, 30) * (KNOB(budget_base, 10) + primitives_long);
  round_.expansions =
      std::max(round_.expansions, static_cast<int>(std::min<double>(needed, kMostExpansions)));
  round_.primitives = supply_.provide(round_.primitives, deadline);
  expander_.set_round(supply_.library(), round_);

  // A bound so small that next to no primitive applies at a root would end the search before it began.
  const int enough = std::min(round_.primitives, static_cast<int>(KNOB(enough, 16)));
  for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
    const Waypoint root =
        expander_.waypoint_of(direction == Direction::kForward ? query_->task.start : query_->task.goal);
    for (int i = 0; i < 100 && expander_.count_applicable(root, direction, round_.delta) < enough; ++i)
      round_.delta *= 1.1;
  }
  round_.reach = std::max(round_.reach, KNOB(reach_floor, 0.7) * round_.delta);
  expander_.set_round(supply_.library(), round_);
}

bool Solver::search(const Deadline& deadline) {
  const Stopwatch watch;
  prepare_round(deadline);
  has_path_ = rrt_.search(query_->task, round_, query_->settings.algorithm == Algorithm::kIdbRrtConnect,
                          random_, deadline, path_);
  closest_ = std::min(closest_, rrt_.closest());
  if (has_path_) {
    ++paths_;
    if (KNOB(shortcut, 1) > 0) stitcher_.shortcut(path_, KNOB(shortcut, 1) * round_.delta);
    stitcher_.stitch(path_, round_.delta, guess_);
  }
  work_.search_s += watch.seconds();
  if (KNOB(verbose, 0))
    fmt::print(
        "round {} delta {:.2f} reach {:.2f} prims {} path {} segs {} steps {} closest {:.2f} nodes {} {} "
        "frontier {:.1f} {:.1f} of {:.1f} cell {:.2f} {:.0f} us\n",
        work_.rounds, round_.delta, round_.reach, round_.primitives, has_path_, path_.segments.size(),
        guess_.actions.size(), rrt_.closest(), rrt_.tree(Direction::kForward).size(),
        rrt_.tree(Direction::kBackward).size(), rrt_.frontier(Direction::kForward),
        rrt_.frontier(Direction::kBackward), guide_.length(), guide_.map().cell_size(),
        1e6 * watch.seconds());
  return has_path_;
}

bool Solver::repair(const Deadline& deadline) {
  const Stopwatch watch;
  const bool repaired = repairer_.repair(guess_, deadline);
  work_.repair_s += watch.seconds();
  if (KNOB(verbose, 0))
    fmt::print("  repair {} cost {:.1e} {:.0f} us\n", repaired, repairer_.optimiser().cost(),
               1e6 * watch.seconds());
  return repaired;
}

void Solver::add_work(Stats& stats) {
  stats.search_s += work_.search_s;
  stats.repair_s += work_.repair_s;
  stats.rounds += work_.rounds;
  stats.expansions += work_.expansions + rrt_.expansions();
  stats.repair_iterations += work_.repair_iterations + repairer_.optimiser().iterations();
}

std::string Solver::progress() const {
  if (work_.rounds == 0) return "there was no time for a search";
  if (paths_ > 0) {
    return fmt::format(
        "{} of {} searches found a path with jumps, but none could be repaired; the way may be too tight for "
        "the robot",
        paths_, work_.rounds);
  }
  const auto nodes = [&](Direction direction) { return rrt_.tree(direction).size(); };
  const std::string found = fmt::format(
      "{} searches found no path, and the last grew {} states from the start and {} from the goal",
      work_.rounds, nodes(Direction::kForward), nodes(Direction::kBackward));
  if (!guide_.exists()) return found;
  const double reached = rrt_.frontier(Direction::kForward);
  const Point at = guide_.at(reached);
  return found + fmt::format("; it got {:.0f}% of the way, to about ({:.2f}, {:.2f}{})",
                             100 * reached / guide_.length(), at[0], at[1],
                             stock_.dynamics.model.dimensions == 3 ? fmt::format(", {:.2f}", at[2]) : "");
}

Trace Solver::trace() {
  Trace trace;
  for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
    const Tree& tree = rrt_.tree(direction);
    auto& edges = direction == Direction::kForward ? trace.forward_tree : trace.backward_tree;
    for (int node = 0; node < tree.size(); ++node) {
      if (tree[node].parent >= 0) edges.push_back(edge_states(tree, node, expander_));
    }
  }
  if (has_path_) trace.path = guess_.states;
  return trace;
}

}  // namespace kinostitch
