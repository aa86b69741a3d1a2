#include "planner/ride_optimiser.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

/// What the weight falls by at a time, and in all.
constexpr double kWeightFall = 0.4;
constexpr double kLeastWeight = 0.01;
/// The share of the usual margins that is kept. The ride has its own.
constexpr double kRideMargins = 0.2;
/// The intervals are laid out anew once the duration has fallen to this share.
constexpr double kShrunk = 0.7;
/// For a gentle descent: the share of the usual weight, and the most that the penalties may cost, in
/// manoeuvres.
constexpr double kGentleWeight = 0.3;
constexpr double kGentlePenalty = 0.1;

}  // namespace

RideMeasure RideOptimiser::measure(const Trajectory& trajectory) {
  const int steps = count_of(trajectory.actions);
  if (steps == 0) return {};
  optimiser_.set_ride(query_->ride);
  optimiser_.resume(trajectory, steps,
                    optimiser_.usual_steps_per_interval(steps, query_->tuning.polish.coarseness));
  const RideMeasure measure = optimiser_.measure_ride();
  optimiser_.set_ride(nullptr);
  return measure;
}

bool RideOptimiser::optimise(const Trajectory& trajectory, double cost_to_beat, Manner manner,
                             const Deadline& deadline) {
  lost_feasibility_ = false;
  if (deadline.passed()) return false;
  gently_ = manner != Manner::kBold && manner != Manner::kFromGuess;
  fixed_time_ = manner == Manner::kSameDuration || query_->settings.duration;
  weight_ = (gently_ ? kGentleWeight : 1) * query_->tuning.polish.weight;
  least_weight_ = kLeastWeight * weight_;
  draft_ = trajectory;
  optimiser_.set_ride(query_->ride);
  const Optimiser::RideStep last = descend(manner == Manner::kFromGuess, deadline);
  const bool promising = last.cost < cost_to_beat && !deadline.passed();
  if (promising) settle(last, deadline);
  optimiser_.set_ride(nullptr);
  return promising && make_feasible(deadline);
}

Optimiser::RideStep RideOptimiser::descend(bool from_guess, const Deadline& deadline) {
  const PolishTuning& tuning = query_->tuning.polish;
  const int patience = gently_ ? 2 : 1;
  lay_out(from_guess);
  Optimiser::RideStep last{};
  bool rough = !gently_;
  for (int i = 0, slow = 0; i < patience * tuning.iterations && slow < 2 * patience && !deadline.passed();
       ++i) {
    if (optimiser_.length() < kShrunk * count_of(draft_.actions)) {
      extract();
      lay_out(!gently_);
      step(true, rough);
    }
    last = step(true, rough);
    rough = rough && last.gain > tuning.rough_gain * last.cost;
    // A step that was refused shows only that the damping was too low.
    if (!(last.gain > 0)) continue;
    slow = last.gain < std::min(tuning.least_gain * dynamics_.scales.time, 0.01 * last.cost) ? slow + 1 : 0;
    if (last.penalty > tuning.penalty_share * last.cost && !lower_weight()) break;
  }
  return last;
}

void RideOptimiser::settle(Optimiser::RideStep last, const Deadline& deadline) {
  const PolishTuning& tuning = query_->tuning.polish;
  const auto is_open = [&] {
    return last.penalty > tuning.last_penalty_share * last.cost && !deadline.passed();
  };
  while (is_open() && lower_weight()) last = step(true, false);
  // Gaps are in proportion to the weight, and what they gain in clearance is lost when they close.
  while (weight_ > kWeightFall * tuning.weight) lower_weight();
  extract();
  lay_out(false);
  for (int i = 0; i == 0 || (i < 4 && is_open()); ++i) {
    last = step(false, false);
    if (last.gain < last.penalty) lower_weight();
  }
  promise_ = last.cost;
}

bool RideOptimiser::make_feasible(const Deadline& deadline) {
  constexpr int kPatience = 4;
  optimiser_.tighten();
  if (feasibility_.finish(kPatience, deadline)) return true;
  if (deadline.passed()) return false;
  lost_feasibility_ = true;
  const bool fixed_time = query_->settings.duration.has_value();
  optimiser_.extract(draft_);
  return feasibility_.repair(draft_,
                             {.coarseness = query_->tuning.polish.coarseness,
                              .stretch = fixed_time ? 1 : 1.03,
                              .resume = true,
                              .fixed_time = fixed_time},
                             deadline);
}

void RideOptimiser::lay_out(bool evenly) {
  const PolishTuning& tuning = query_->tuning.polish;
  const int steps = count_of(draft_.actions);
  const int usual = std::min(optimiser_.usual_steps_per_interval(steps, tuning.coarseness),
                             std::max(1, steps / tuning.intervals));
  if (evenly) {
    optimiser_.load(draft_, steps, usual);
  } else {
    // An interval that has grown a little is not worth splitting.
    optimiser_.resume(draft_, steps, usual + usual / 3);
  }
  optimiser_.keep_margins(kRideMargins, tuning.damping * weight_);
}

Optimiser::RideStep RideOptimiser::step(bool free_time, bool rough) {
  return optimiser_.improve_ride(
      {.free_time = free_time && !fixed_time_, .ride = weight_ / dynamics_.scales.time, .rough = rough},
      gently_ ? kGentlePenalty * dynamics_.scales.time : kInfinity);
}

bool RideOptimiser::lower_weight() {
  if (weight_ < least_weight_) return false;
  weight_ *= kWeightFall;
  optimiser_.scale_damping(kWeightFall);
  return true;
}

void RideOptimiser::extract() {
  optimiser_.extract(draft_, static_cast<int>(std::ceil(optimiser_.length())));
}

}  // namespace kinostitch
