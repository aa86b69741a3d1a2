#include "planner/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "support/knob.hpp"

namespace kinostitch {
namespace {

/// Bounds a round's trees, and so their memory.
constexpr double kMostExpansions = 50000;
constexpr double kMostPrimitives = 1 << 20;

int grown(int count, double rate, double most) { return static_cast<int>(std::max<double>(count, std::min(std::ceil(rate * count), most))); }

}  // namespace

Schedule::Schedule(const Stock& stock, const Settings& settings, double length)
    : care{.coarseness = KNOB(coarse, 2.06), .stretch = KNOB(stretch, 1.02)},
      greed(KNOB(a_greed, 2)),
      delta_rate_(settings.delta_rate.value_or(KNOB(delta_rate, 0.876))),
      manoeuvre_(stock.dynamics.scales.time),
      stored_(stock.library.size()) {
  // A larger key needs more primitives to cover it, and leaves wider gaps even so.
  const double keys = 1 + stock.metric.key_size();
  round.delta = KNOB(delta, 0.461) * std::pow(keys, KNOB(delta_power, 0.25));
  round.primitives = static_cast<int>(KNOB(count, 235) * std::pow(keys, KNOB(count_power, 0.792)));
  double expansions = KNOB(budget, 57.4) * (KNOB(budget_base, 10.8) + (length > 0 ? length : KNOB(blind_length, 18.6)));
  round.bridge = KNOB(bridge, 2.05);
  double reach = KNOB(reach, 1.32);
  if (settings.algorithm == Algorithm::kIdbAStar) {
    round.delta *= KNOB(a_delta, 1.3);
    round.primitives = static_cast<int>(KNOB(a_count, 0.3) * round.primitives);
    expansions *= KNOB(a_budget, 2);
    reach *= KNOB(a_reach, 1);
    round.bridge *= KNOB(a_bridge, 0.7);
    care.stretch = KNOB(a_stretch, 1);
  }
  if (settings.algorithm == Algorithm::kIdbRrtForward) reach *= KNOB(f_reach, 1.3);
  round.delta = settings.delta.value_or(round.delta);
  round.reach = reach * round.delta;
  round.primitives = settings.primitive_count.value_or(std::min(round.primitives, stored_));
  round.expansions = static_cast<int>(std::min(expansions, kMostExpansions));
  round.goal_bias = settings.goal_bias.value_or(KNOB(goal_bias, 0.033));
  round.strain = KNOB(strain, 0.22) * std::pow(keys / 6, KNOB(strain_power, 0.3));
  first_ = round;
  patience_ = KNOB(cycle, 10);
}

void Schedule::search_failed(int nodes) {
  // Trees that hardly grew were held back by the rule against nodes near each other.
  const bool crowded = nodes < round.expansions * KNOB(crowded, 0.05);
  round.delta *= std::pow(delta_rate_, crowded ? KNOB(crowded_rate, 3) : KNOB(fail_rate, 0.078));
  round.shortest /= 2;
  round.reach = std::min(round.reach * KNOB(fail_reach, 1.19), first_.reach * KNOB(reach_max, 1.13));
  // Making a primitive costs about as much as a hundred expansions.
  const double affordable = std::max(stored_, round.primitives + 1 + round.expansions / 100);
  round.primitives = grown(round.primitives, KNOB(count_rate, 1.24), std::min(affordable, kMostPrimitives));
  round.expansions = grown(round.expansions, KNOB(budget_rate, 1.75), kMostExpansions);
  greed = std::min(greed * KNOB(a_greed_rate, 1.4), 10.0);
}

void Schedule::repair_failed() {
  if (++failures_ > patience_) {
    // Start over and don't dig in, but go deeper each time.
    failures_ = 0;
    patience_ += patience_ / 2;
    round.delta = first_.delta;
    round.reach = first_.reach;
    round.bridge = first_.bridge;
    round.strain = first_.strain;
    round.caution = first_.caution;
    round.shortest = 0;
    care.patience = 2;
    return;
  }
  care.snug = failures_ >= KNOB(snug, 2) && failures_ % 2 == int(KNOB(snug, 2)) % 2;
  round.delta *= delta_rate_;
  // Near the goal, the same short path would come again, although the robot needs a detour.
  round.shortest += KNOB(detour, 0.7) * manoeuvre_;
  round.strain *= std::pow(delta_rate_, KNOB(strain_rate, 4));
  round.caution *= std::pow(delta_rate_, -KNOB(caution_rate, 3));
  round.reach *= std::pow(delta_rate_, KNOB(reach_rate, 0.62));
  round.bridge = std::min(round.bridge * KNOB(bridge_rate, 1.27), KNOB(bridge_max, 10.1));
  round.primitives = grown(round.primitives, KNOB(count_rate2, 1.21), stored_);
  care.coarseness = std::max(KNOB(coarse_min, 0.967), care.coarseness * KNOB(coarse_rate, 0.785));
}

}  // namespace kinostitch
