#include "planner/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

using Outcome = RoundReport::Outcome;

// Work is counted and not timed, so that a seed always gives the same rounds. These are rough costs, in
// expansions: of an iteration of the optimiser and of making a primitive; and the factor for the paper's
// rounds.
constexpr double kIterationWork = 20;
constexpr int kPrimitiveWork = 100;
constexpr double kPaperWork = 10;

/// What a failed repair multiplies the coarseness by, and the least. A motion that needs all of the controls'
/// range needs them to switch at the right time, and no other path spares it that.
constexpr double kCoarsenessRate = 0.6;
constexpr double kFinestCoarseness = 1.5;

// Bounds that keep a long run of failures from absurd values. Memory bounds the primitives sooner.
constexpr double kMostPrimitives = 1 << 20;
constexpr double kMostBridgeTime = 10;
constexpr double kMostJumpWeight = 1000;
constexpr double kMostHeuristicWeight = 10;

int grown(int count, double rate, double most) {
  return static_cast<int>(std::max<double>(count, std::min(std::ceil(rate * count), most)));
}

/// The paper's DecreaseDelta and IncreasePrimitives.
void advance_geometrically(RoundPlan& plan, Outcome outcome, double delta_rate) {
  Round& round = plan.search;
  round.delta *= delta_rate;
  round.closing_delta *= delta_rate;
  if (outcome != Outcome::kNoPath) return;
  round.primitives = grown(round.primitives, plan.tuning->geometric.primitives_rate, kMostPrimitives);
  round.expansions = grown(round.expansions, plan.tuning->geometric.expansions_rate, kMostExpansions);
}

}  // namespace

double work_of(const RoundReport& report) {
  return static_cast<double>(report.expansions) +
         kIterationWork * static_cast<double>(report.repair_iterations);
}

Schedule::Schedule(const RobotData& data, const Settings& settings, const Tuning& tuning,
                   std::optional<double> guide_length)
    : data_(&data),
      algorithm_(settings.algorithm),
      delta_rate_(settings.delta_rate.value_or(tuning.geometric_schedule ? tuning.geometric.delta_rate
                                                                         : tuning.adaptive.delta_rate)),
      own_(first_round(data, settings, tuning, guide_length)),
      first_(own_.search),
      restart_after_(tuning.adaptive.restart_after) {}

void Schedule::update(const RoundReport& report) {
  if (report.outcome == Outcome::kInterrupted) return;
  Round& round = (on_paper_ ? *paper_ : own_).search;
  // There may have been no room for all the primitives that were asked for.
  round.primitives = report.primitives;
  if (own_.tuning->geometric_schedule) return advance_geometrically(own_, report.outcome, delta_rate_);

  if (on_paper_) {
    advance_geometrically(*paper_, report.outcome, paper_->tuning->geometric.delta_rate);
    const int to_make = round.primitives - std::max(report.primitives, data_->first.size());
    paper_work_ += kPaperWork * work_of(report) + kPrimitiveWork * std::max(0, to_make);
  } else {
    own_work_ += work_of(report);
    if (report.outcome == Outcome::kNoPath) after_failed_search(report.nodes);
    if (report.outcome == Outcome::kRepairFailed) after_failed_repair();
  }
  on_paper_ = paper_is_due();
  // The user's δ is in another distance than these rounds', so they take none of the user's values.
  if (on_paper_ && !paper_)
    paper_ = first_round(*data_, {.algorithm = algorithm_}, tuning_of(Preset::kPaper), {});
}

bool Schedule::paper_is_due() const {
  if (algorithm_ == Algorithm::kIdbAStar) return false;
  // The next one is charged in advance, as a long one, or the first would be due at once.
  constexpr double kLongSearch = 10000;
  return paper_work_ + kPaperWork * kLongSearch <= square(own_work_) / own_.tuning->adaptive.paper_work;
}

/// Those beyond the first may have to be made, which may take as long as the rounds have so far. That they
/// are cached must make no difference, or a seed would not fix the result.
void Schedule::add_primitives(double most) {
  const double affordable = std::max(first_.primitives, data_->first.size()) + own_work_ / kPrimitiveWork;
  int& count = own_.search.primitives;
  count = grown(count, own_.tuning->adaptive.primitives_rate, std::min(affordable, most));
}

void Schedule::after_failed_search(int nodes) {
  const AdaptiveTuning& tuning = own_.tuning->adaptive;
  Round& round = own_.search;
  if (nodes < round.expansions * tuning.crowded) round.delta /= 2;
  round.shortest = std::max(round.shortest / 2, first_.shortest);
  round.penetration = std::min(round.penetration + first_.penetration, 2 * first_.penetration);
  round.closing_delta = std::min(round.closing_delta / delta_rate_, first_.closing_delta);
  add_primitives(kMostPrimitives);
  round.expansions = grown(round.expansions, tuning.expansions_rate, kMostExpansions);
  round.heuristic_weight = std::min(round.heuristic_weight * tuning.expansions_rate, kMostHeuristicWeight);
}

void Schedule::after_failed_repair() {
  if (++failures_ > restart_after_ && restart_after_ > 0) return restart();
  const AdaptiveTuning& tuning = own_.tuning->adaptive;
  Round& round = own_.search;
  round.delta *= delta_rate_;
  round.closing_delta *= delta_rate_;
  round.jump_weight = std::min(round.jump_weight * tuning.jump_weight_rate, kMostJumpWeight);
  round.penetration *= tuning.penetration_rate;
  round.bridge_time = std::min(round.bridge_time / delta_rate_, kMostBridgeTime);
  add_primitives(PrimitiveStore::kMostCached);
  // Near the goal, the same short path would come again, although the robot needs a detour.
  round.shortest += tuning.detour * data_->dynamics.scales.time;
  // A guess may be too fast for the tyres or the room, by more than free time finds from nearby. But
  // a robot that can't stand still may have no slower way.
  if (data_->ride.rests)
    own_.care.stretch = own_.tuning->first_round.stretch + tuning.slowing * (failures_ % 3);
  own_.care.zero_margin = failures_ % 2 == 0;
  own_.care.coarseness =
      std::max(std::min(own_.care.coarseness, kFinestCoarseness), own_.care.coarseness * kCoarsenessRate);
}

/// Starts over and does not dig in, but goes deeper each time.
void Schedule::restart() {
  failures_ = 0;
  restart_after_ += (restart_after_ + 1) / 2;
  Round& round = own_.search;
  round.delta = first_.delta;
  round.closing_delta = first_.closing_delta;
  round.bridge_time = first_.bridge_time;
  round.jump_weight = first_.jump_weight;
  round.shortest = first_.shortest;
  own_.care.patience = 2;
}

}  // namespace kinostitch
