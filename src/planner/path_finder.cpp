#include "planner/path_finder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// A few states along the edge that leads to a node.
Rows edge_states(const Tree& tree, int node, SearchSpace& space) {
  space.checker().place(space.primitives(), tree[node].primitive, tree.placement(node));
  Rows rows;
  for (int i = 0; i <= 5; ++i) {
    const StateArray x = space.checker().state_at(i / 5.0);
    rows.push_back({x.data(), space.dynamics().model.state.size()});
  }
  return rows;
}

}  // namespace

PathFinder::PathFinder(const RobotData& data)
    : pool_(data),
      space_(data.dynamics, data.metric, data.primitives),
      guide_(data.dynamics),
      trees_{Tree(data.dynamics.model, data.metric, Direction::kForward),
             Tree(data.dynamics.model, data.metric, Direction::kBackward)},
      rrt_(space_, guide_.line(), trees_),
      astar_(space_, guide_, trees_),
      timed_(space_, guide_.line(), trees_),
      shortcut_(space_),
      guess_builder_(space_),
      legs_(data.ride) {
  if (data.dynamics.arm) arm_.emplace(data.dynamics);
}

void PathFinder::set_task(const Task& task, const GuideTuning& tuning) {
  space_.set_task(task);
  task_ = &task;
  set_guide(tuning);
  legs_.set_task(task);
  found_.assign(task.via.empty() ? 0 : legs_.count(), {});
  next_leg_ = 0;
  varied_ = false;
  paths_ = 0;
  furthest_ = -1;
}

void PathFinder::set_guide(const GuideTuning& tuning) {
  guide_tuning_ = &tuning;
  if (task_->via.empty()) guide_.set_task(*task_, tuning);
}

bool PathFinder::draw(const Deadline& deadline) {
  return task_->via.empty() ? guide_.draw(deadline) : legs_.draw(guide_, *guide_tuning_, deadline);
}

void PathFinder::vary(Random& random) {
  if (task_->via.empty()) guide_.vary(random);
  varied_ = true;
}

bool PathFinder::find(Round round, Algorithm algorithm, Random& random, const Deadline& deadline) {
  round.primitives = arm_ ? 0 : pool_.provide(round.primitives, deadline);
  if (task_->via.empty()) {
    if (!search(round, algorithm, 0, random, deadline, guess_)) return false;
    cost_ = path_.cost;
  } else if (!find_legs(round, algorithm, random, deadline)) {
    return false;
  }
  ++paths_;
  return true;
}

bool PathFinder::search(const Round& round, Algorithm algorithm, double time, Random& random,
                        const Deadline& deadline, Trajectory& guess) {
  if (arm_) {
    if (!arm_->search(space_.task(), round, time, random, deadline, guess)) return false;
    std::ranges::copy(guess.states.back(), path_.goal.begin());
    path_.cost = guess.duration();
    return true;
  }
  if (!search_still(round, algorithm, random, deadline)) return false;
  if (task_->traffic == nullptr) {
    guess_builder_.build(path_, guess);
  } else if (timed_.search(path_, time, random, deadline, guess)) {
    path_.cost = timed_.cost();
  } else {
    // What blocks the way may have come to stay.
    if (const auto along = timed_.frontier()) stuck_at(*along);
    return false;
  }
  return true;
}

bool PathFinder::search_still(const Round& round, Algorithm algorithm, Random& random,
                              const Deadline& deadline) {
  space_.set_round(pool_.primitives(), round);
  for (Tree& tree : trees_) tree.clear(round.tuning->robot_distance);

  if (algorithm == Algorithm::kIdbAStar) {
    if (!astar_.search(deadline, path_)) return false;
  } else if (!rrt_.search(algorithm == Algorithm::kIdbRrtConnect, random, deadline, path_)) {
    if (const auto along = rrt_.frontier()) stuck_at(*along);
    return false;
  }
  // A shortcut leaves less slack, which a query that has failed once cannot spare.
  if (paths_ == 0) shortcut_.apply(path_);
  return true;
}

bool PathFinder::find_legs(const Round& round, Algorithm algorithm, Random& random,
                           const Deadline& deadline) {
  const Model& model = space_.dynamics().model;
  // Legs that were found under other bounds may have used these up.
  if (round.longest < kInfinity || round.costliest < kInfinity) next_leg_ = 0;
  if (next_leg_ == 0) start_guess(model, task_->start, joined_);
  for (; next_leg_ < legs_.count(); ++next_leg_) {
    const Leg first{.end = task_->start, .avoided = {}};
    const Leg& before = next_leg_ > 0 ? found_[next_leg_ - 1] : first;
    Leg& leg = found_[next_leg_];
    joined_.states.resize(before.last_step + 1, model.state_size());
    joined_.actions.resize(before.last_step, model.control_size());
    leg.end = before.end;
    leg.cost = before.cost;
    if (!legs_.ends_at(next_leg_, before.end) || before.last_step == 0) {
      Round part = round;
      part.longest -= joined_.duration();
      part.costliest -= before.cost;
      // The detour that failed repairs ask for is needed in some leg, and not in all.
      if (random.chance(0.5)) part.shortest = std::min(part.shortest, model.dt / 2);
      const bool found = prepare_leg(before.end, random, deadline) &&
                         search(part, algorithm, joined_.duration(), random, deadline, leg_guess_);
      ++leg.searches;
      leg.failures = found ? 0 : leg.failures + 1;
      if (!found) {
        // The leg before may have ended in a state from which this one is hopeless.
        if (leg.failures % 2 == 0) next_leg_ = std::max(0, next_leg_ - 1 - random.below(leg.failures / 2));
        return false;
      }

      append_steps(leg_guess_, 0, count_of(leg_guess_.actions), joined_);
      leg.end = path_.goal;
      leg.cost += path_.cost;
    }
    leg.last_step = count_of(joined_.actions);
  }
  next_leg_ = 0;
  if (joined_.actions.empty()) return false;
  guess_ = joined_;
  cost_ = found_.back().cost;
  return true;
}

bool PathFinder::prepare_leg(const StateArray& from, Random& random, const Deadline& deadline) {
  constexpr int kAims = 8;
  const Leg& leg = found_[next_leg_];
  // Only the whole region is sure to hold a state that will do, such as one that is reached in reverse.
  const bool open = leg.searches > 0 && random.chance(leg.failures > 0 ? 0.5 : 0.5 / legs_.count());
  const Task* task = nullptr;
  for (int aim = 0; aim < kAims && !open && task == nullptr; ++aim) {
    task = &legs_.aimed(next_leg_, from, leg.searches + aim > 0 ? &random : nullptr);
    space_.set_task(*task);
    space_.checker().join(task->goal, task->goal);
    if (!space_.checker().free()) task = nullptr;
  }
  if (task == nullptr) task = &legs_.open(next_leg_, from);
  space_.set_task(*task);
  guide_.set_task(*task, *guide_tuning_);
  for (const Point& place : leg.avoided) guide_.avoid(place);
  if (!guide_.draw(deadline)) return false;
  if (!varied_ || random.chance(0.5)) return true;
  guide_.vary(random);
  return guide_.draw(deadline);
}

void PathFinder::stuck_at(double along) {
  const Guide& line = guide_.line();
  const double share = (next_leg_ + along / line.length()) / legs_.count();
  if (share > furthest_) furthest_place_ = line.at(along);
  furthest_ = std::max(furthest_, share);
  const Point place = line.at(along + space_.dynamics().scales.size);
  guide_.avoid(place);
  if (!found_.empty()) found_[next_leg_].avoided.push_back(place);
}

std::optional<double> PathFinder::guide_length() const {
  const Scales& scales = space_.dynamics().scales;
  if (!line().exists()) return std::nullopt;
  return line().length() / (scales.speed * scales.time);
}

std::string PathFinder::furthest() const {
  if (arm_ && !arm_->why_failed().empty()) return fmt::format("; {}", arm_->why_failed());
  if (furthest_ < 0) return {};
  const Point& at = furthest_place_;
  return fmt::format("; the furthest got {:.0f}% of the way, to about ({:.2f}, {:.2f}{})", 100 * furthest_,
                     at[0], at[1],
                     space_.dynamics().model.dimensions == 3 ? fmt::format(", {:.2f}", at[2]) : "");
}

void PathFinder::write_trace(bool has_path, Trace& trace) {
  constexpr int kMostEdges = 4000;
  for (const Tree& tree : trees_) {
    auto& edges = tree.forward() ? trace.forward_tree : trace.backward_tree;
    edges.clear();
    for (int node = 0; node < std::min(tree.size(), kMostEdges); ++node) {
      if (tree[node].parent >= 0 && tree[node].primitive >= 0)
        edges.push_back(edge_states(tree, node, space_));
    }
  }
  trace.path = has_path ? guess_.states : Rows();
}

}  // namespace kinostitch
