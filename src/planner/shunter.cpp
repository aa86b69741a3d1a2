#include "planner/shunter.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// An end is tight if more than this share of its strokes are cut soon.
constexpr double kTight = 0.5;
/// The rounds that must fail first, unless all the strokes from an end are cut soon. Primitives give
/// the better ride where they fit.
constexpr int kFailuresFirst = 10;
/// The rounds that the first attempt gives the way between the ends.
constexpr int kMiddleRounds = 5;
/// Each attempt is so much finer than the last, until they start over.
constexpr double kRefinement = 1.4;
constexpr int kFinenesses = 7;
/// Ends within so many of the robot's sizes are likely to have no better place to turn between them.
constexpr double kNear = 3;

}  // namespace

void Shunter::set_query(const Query& query, const GuideTuning& guide) {
  query_ = &query;
  guide_ = &guide;
  failures_ = attempts_ = changes_ = 0;
  succeeded_ = false;
}

bool Shunter::applies() const { return query_->tuning.shunts && query_->task.via.empty(); }

double Shunter::tightness() {
  return std::max(escape_.tightness(query_->task, true), escape_.tightness(query_->task, false));
}

bool Shunter::after_failure(const Random& random, const Deadline& deadline) {
  if (!applies()) return false;
  if (++failures_ == 1) due_ = tightness() == 1 ? 1 : kFailuresFirst;
  if (failures_ < due_) return false;
  // Ever more rounds lie between two attempts, in case the trouble is elsewhere.
  due_ = std::max(failures_ + 1 + attempts_, failures_ + failures_ / 2);
  return find_ends(deadline) && find_middle(random, deadline) && join(deadline);
}

bool Shunter::with_fewer_changes(int changes, const Random& random, const Deadline& deadline) {
  if (!applies() || succeeded_) return false;
  attempts_ = 0;
  return find_ends(deadline) && changes_ + 1 < changes && find_middle(random, deadline) && join(deadline);
}

bool Shunter::find_ends(const Deadline& deadline) {
  const Dynamics& dynamics = data_.dynamics;
  const Task& task = query_->task;
  const int attempt = attempts_++;
  middle_ = task;
  start_guess(dynamics.model, task.start, way_out_);
  start_guess(dynamics.model, task.goal, way_in_);
  changes_ = 0;
  // Room to drive is not yet room to turn round.
  const bool near =
      std::hypot(task.goal[0] - task.start[0], task.goal[1] - task.start[1]) < kNear * dynamics.scales.size;
  bool turns =
      dynamics.symmetry.turns && (near ? attempt % 3 == 2 || tightness() <= kTight : attempt % 5 == 4);
  const double fineness = std::pow(kRefinement, attempt % kFinenesses);
  for (const bool leaves : {false, true}) {
    if (escape_.tightness(middle_, leaves) <= (turns ? 0 : kTight)) continue;
    if (!escape_.search(middle_, {leaves, turns, fineness}, deadline, leaves ? way_out_ : way_in_))
      return false;
    changes_ += escape_.strokes() - 1;
    turns = false;
    if (leaves) {
      std::ranges::copy(way_out_.states.back(), middle_.start.begin());
      middle_.recovery = {};
    } else {
      std::ranges::copy(way_in_.states[0], middle_.goal.begin());
      // The exit is one state, but for what can't be steered to a value, such as fuel.
      for (int i = 0; i < dynamics.model.state_size(); ++i)
        middle_.tolerance[i] = dynamics.scales.one_way[i] ? task.tolerance[i] : 0;
    }
  }
  return !way_out_.actions.empty() || !way_in_.actions.empty();
}

bool Shunter::find_middle(Random random, const Deadline& deadline) {
  PathFinder& finder = finder_ ? *finder_ : finder_.emplace(data_);
  finder.set_task(middle_, *guide_);
  if (!finder.draw(deadline)) return false;

  const auto state_of = [&](const StateArray& x) {
    return State(x.begin(), x.begin() + data_.dynamics.model.state_size());
  };
  const State start = state_of(middle_.start);
  const Goal goal =
      way_in_.actions.empty() ? query_->goal : Goal{state_of(middle_.goal), state_of(middle_.tolerance)};
  const Query query{start, goal, middle_, query_->settings, query_->tuning};
  feasibility_.set_query(query);
  Schedule schedule(data_, query.settings, query.tuning, finder.guide_length());
  bool solved = false;
  for (int i = 0; i < kMiddleRounds + attempts_ / 2 && !solved && !deadline.passed(); ++i) {
    Round round = schedule.plan().search;
    round.ride = query_->ride;
    round.cost_weight = std::ldexp(query.tuning.ride_search.cost_weight, -i);
    const bool found = finder.find(round, query.settings.algorithm, random, deadline);
    solved = found && feasibility_.repair(finder.guess(), schedule.plan().care, deadline);
    schedule.update({.primitives = finder.space().round().primitives,
                     .nodes = finder.nodes(),
                     .outcome = found ? RoundReport::Outcome::kRepairFailed : RoundReport::Outcome::kNoPath});
  }
  feasibility_.set_query(*query_);
  return solved;
}

bool Shunter::join(const Deadline& deadline) {
  const Trajectory& middle = feasibility_.trajectory();
  guess_ = way_out_;
  append_steps(middle, 0, count_of(middle.actions), guess_);
  append_steps(way_in_, 0, count_of(way_in_.actions), guess_);
  // The strokes keep a margin of their own, which is less than the repair would ask for.
  succeeded_ = feasibility_.repair(
      guess_, {.coarseness = 1.5, .patience = 3, .zero_margin = true, .resume = true}, deadline);
  return succeeded_;
}

}  // namespace kinostitch
