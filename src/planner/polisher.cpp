#include "planner/polisher.hpp"

#include <algorithm>
#include <cmath>

#include "planner/direct_attempts.hpp"
#include "search/rest.hpp"
#include "task/gear_runs.hpp"
#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// Turning round takes two changes of gear.
constexpr int kUsualChanges = 2;
/// It takes about so many of the robot's sizes, so less than that in reverse is not worth it.
constexpr double kWayToTurnRound = 3;
/// A result that costs no more than so many times what the descent had reached is not worth another.
constexpr double kPromiseKept = 1.05;
/// A path is worth a try if it costs at most this share of the last, which it then can't be.
constexpr double kCheaper = 0.95;

/// A polish in a tight place stops some percent short of its optimum, which is more than a change of gear
/// costs. So each change beyond the usual counts as that much.
double rating(const RideMeasure& measure) {
  return measure.cost * (1 + 0.05 * std::max(0, measure.gear_changes - kUsualChanges));
}

/// Over the ground.
double way_of(const Trajectory& trajectory) {
  const Rows& states = trajectory.states;
  double way = 0;
  for (std::size_t k = 1; k < states.size(); ++k)
    way += std::hypot(states[k][0] - states[k - 1][0], states[k][1] - states[k - 1][1]);
  return way;
}

/// Sums the turns between yaws that are given one after another.
class Turning {
 public:
  explicit Turning(double yaw) : yaw_(yaw) {}
  void to(double yaw) { sum_ += std::abs(wrap_angle(yaw - std::exchange(yaw_, yaw))); }
  [[nodiscard]] double sum() const { return sum_; }

 private:
  double yaw_;
  double sum_ = 0;
};

}  // namespace

void Polisher::start(const Trajectory& trajectory) {
  best_ = trajectory;
  measure_ = optimiser_.measure(best_);
}

bool Polisher::optimise(const Trajectory& trajectory, const Deadline& deadline) {
  using enum RideOptimiser::Manner;
  other_ = trajectory;
  const bool better = !other_.actions.empty() && take(other_, kBold, deadline);
  if (other_.actions.empty() || !optimiser_.lost_feasibility()) return better;
  // What had to be repaired afterwards may have lost some of its ride.
  const auto kept_promise = [&] { return measure_.cost < kPromiseKept * optimiser_.promise(); };
  if (kept_promise()) return better;
  const bool gently_better = take(better ? best_ : other_, kGentle, deadline);
  if ((better || gently_better) && !kept_promise()) take(best_, kSameDuration, deadline);
  return better || gently_better;
}

void Polisher::optimise_while_shrinking(double share, const Deadline& deadline) {
  for (double before = kInfinity; best_.duration() < share * before;) {
    before = best_.duration();
    optimise(best_, deadline);
  }
}

bool Polisher::take(const Trajectory& trajectory, RideOptimiser::Manner manner, const Deadline& deadline) {
  if (!optimiser_.optimise(trajectory, rating(measure_), manner, deadline)) return false;
  const RideMeasure measure = optimiser_.measure(feasibility_.trajectory());
  if (!(rating(measure) < rating(measure_))) return false;
  best_ = feasibility_.trajectory();
  measure_ = measure;
  return true;
}

void Polisher::try_other_ways(const RoundPlan& plan, Random& random, const Deadline& deadline) {
  // Among traffic, a loop may be a way to wait.
  if (query_->task.traffic == nullptr && !deadline.passed()) {
    if (has_loop()) follow_guide(deadline);
    if (query_->task.via.empty() && shuffles()) turn_in_place(deadline);
    if (query_->task.via.empty() && goes_far_round()) search_unguided(plan, random, deadline);
  }
  if (measure_.gear_changes > kUsualChanges &&
      shunter_.with_fewer_changes(measure_.gear_changes, random, deadline))
    optimise(feasibility_.trajectory(), deadline);
  // Where strokes need many changes, primitives need more.
  if (shunter_.changes() > 2 * kUsualChanges) return;
  if (reverses_far()) search_for_less_reversing(plan, random, deadline);
  skip_runs(deadline);
}

bool Polisher::has_loop() const {
  const Dynamics& dynamics = finder_.space().dynamics();
  const Guide& guide = finder_.line();
  if (!dynamics.symmetry.turns || !guide.exists()) return false;
  const auto yaw_at = [&](std::size_t k) { return dynamics.symmetry.frame_of(best_.states[k]).yaw; };
  const std::size_t last = best_.actions.size();
  const auto stride = static_cast<std::size_t>(1 + dynamics.scales.time / dynamics.model.dt / 8);
  Turning taken(yaw_at(0));
  for (std::size_t k = stride; k < last + stride; k += stride) taken.to(yaw_at(std::min(k, last)));

  Turning needed(yaw_at(0));
  const double piece = dynamics.scales.size;
  for (double along = 0; query_->ride->has_gears && along < guide.length(); along += piece) {
    const Point from = guide.at(along);
    const Point to = guide.at(along + piece);
    needed.to(std::atan2(to[1] - from[1], to[0] - from[0]));
  }
  needed.to(yaw_at(last));
  return taken.sum() > needed.sum() + kPi;
}

void Polisher::follow_guide(const Deadline& deadline) {
  const Dynamics& dynamics = finder_.space().dynamics();
  const Guide& guide = finder_.line();
  const int pieces = static_cast<int>(std::ceil(guide.length() / dynamics.scales.size));
  // A slow guess is the easier to repair, and is shortened afterwards. But a robot that can't stop has only
  // its usual speed.
  constexpr double kSlower = 1.6;
  const bool stops = !resting_control_at_start().empty();
  write_waypoints(dynamics.model, guide, pieces,
                  best_.duration() * (stops ? 1 : guide.length() / way_of(best_)), other_);
  if (warm_start_.follow(query_->task, other_, stops ? kSlower : 1, deadline))
    optimise(feasibility_.trajectory(), deadline);
}

bool Polisher::shuffles() const {
  const Dynamics& dynamics = finder_.space().dynamics();
  if (!dynamics.symmetry.turns) return false;
  const std::span<const double> first = best_.states[0];
  const std::span<const double> last = best_.states.back();
  const double apart = std::hypot(last[0] - first[0], last[1] - first[1]);
  return apart < dynamics.scales.thickness && way_of(best_) > 2 * apart;
}

void Polisher::turn_in_place(const Deadline& deadline) {
  const Model& model = finder_.space().dynamics().model;
  const std::vector<double> control = resting_control_at_start();
  if (control.empty() || best_.actions.empty()) return;
  start_guess(model, best_.states[0], other_);
  append_line(model, best_.states.back(), count_of(best_.actions), control, other_);
  if (feasibility_.repair(other_, {.coarseness = 2}, deadline)) optimise(feasibility_.trajectory(), deadline);
}

std::vector<double> Polisher::resting_control_at_start() const {
  const SearchSpace& space = finder_.space();
  return resting_control(space.dynamics(), at_rest(space.dynamics(), query_->task.start),
                         space.primitives().mean_control());
}

bool Polisher::goes_far_round() const {
  constexpr double kFarLonger = 1.75;
  const Guide& guide = finder_.line();
  if (!query_->ride->has_gears || measure_.gear_changes > 0 || !guide.exists() ||
      guide.length() < kWayToTurnRound * finder_.space().dynamics().scales.size)
    return false;
  return way_of(best_) > kFarLonger * guide.length();
}

void Polisher::search_unguided(const RoundPlan& plan, Random& random, const Deadline& deadline) {
  Round round = plan.search;
  round.guided = false;
  for (int search = 0; search < query_->tuning.polish.searches && !deadline.passed(); ++search) {
    if (finder_.find(round, Algorithm::kIdbRrtConnect, random, deadline) &&
        feasibility_.repair(finder_.guess(), plan.care, deadline)) {
      optimise(feasibility_.trajectory(), deadline);
      return;
    }
  }
}

void Polisher::skip_runs(const Deadline& deadline) {
  constexpr int kShortestRuns = 8;
  for (int rank = 0; rank < kShortestRuns && measure_.gear_changes > kUsualChanges && !deadline.passed() &&
                     skip_run(finder_.space().dynamics(), best_, rank, other_);) {
    const int before = measure_.gear_changes;
    if (feasibility_.repair(other_, {.coarseness = 3, .patience = 2}, deadline))
      optimise(feasibility_.trajectory(), deadline);
    rank = measure_.gear_changes < before ? 0 : rank + 1;
  }
}

bool Polisher::reverses_far() const {
  const Dynamics& dynamics = finder_.space().dynamics();
  return measure_.of_gears > query_->tuning.polish.awkward_share * measure_.cost &&
         way_in_reverse(dynamics, best_) > kWayToTurnRound * dynamics.scales.size;
}

void Polisher::search_for_less_reversing(const RoundPlan& plan, Random& random, const Deadline& deadline) {
  const PolishTuning& tuning = query_->tuning.polish;
  Round round = plan.search;
  round.expansions = static_cast<int>(tuning.expansions * round.expansions);
  round.cost_weight = query_->tuning.ride_search.cost_weight;
  bool found = false;
  for (int search = 0; search < tuning.searches; ++search) {
    round.costliest = kCheaper * finder_.path_cost();
    found |= finder_.find(round, Algorithm::kIdbRrtConnect, random, deadline);
  }
  if (found && feasibility_.repair(finder_.guess(), plan.care, deadline))
    optimise(feasibility_.trajectory(), deadline);
}

}  // namespace kinostitch
