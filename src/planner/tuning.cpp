#include "planner/tuning.hpp"

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

/// Algorithms 1 to 4 as they are printed.
constexpr Tuning paper_tuning() {
  Tuning paper;
  paper.geometric_schedule = true;
  paper.fddp = true;
  paper.shunts = false;

  SearchTuning& search = paper.search;
  search.robot_distance = true;
  search.every_step = true;
  search.test_jumps = false;
  search.guide.enabled = false;
  search.selector.ranks = false;
  search.selector.focused = false;
  search.expansion.widen_until = 0;
  search.expansion.tries = 0;
  search.expansion.spacing = 1;
  search.expansion.skip_known = false;
  search.path.shortcut_jump = 0;

  FirstRoundTuning& first = paper.first_round;
  first.closing = first.forward_closing = 1;
  first.primitives = 60;
  first.unguided_expansions = 800;
  first.expansions_per_node = 10;
  first.unguided_goal_bias = 0.1;
  first.penetration = 0;
  first.bridge_time = 0;
  return paper;
}

}  // namespace

const Tuning& tuning_of(Preset preset) {
  static constexpr Tuning kFast;
  static constexpr Tuning kPaper = paper_tuning();
  return preset == Preset::kPaper ? kPaper : kFast;
}

Tuning for_an_arm(Tuning tuning) {
  // These all stand on stored primitives.
  tuning.adaptive.paper_work = kInfinity;
  tuning.adaptive.direct_share = 0;
  tuning.adaptive.crowded = 0;
  tuning.shunts = false;
  // Its expansions are single lines, and its guesses all but valid and all but the quickest on their way.
  tuning.first_round.unguided_expansions = 4000;
  tuning.first_round.stretch = tuning.first_round.coarseness = 1;
  tuning.polish.from_guess = true;
  tuning.polish.coarseness = 2;
  tuning.polish.intervals = 8;
  tuning.polish.iterations = 3;
  tuning.polish.last_penalty_share = tuning.polish.penalty_share;
  // Its dynamics are linear, so long steps open no gaps.
  tuning.polish.damping = 0.1;
  tuning.improve.longest_path = 1.3;
  return tuning;
}

Tuning among_traffic(Tuning tuning) {
  // The paper's rounds know nothing of time, and a guess must keep the times that it was found with.
  tuning.adaptive.paper_work = kInfinity;
  tuning.first_round.stretch = 1;
  tuning.adaptive.slowing = 0;
  // The optimiser can't shorten a path that takes a later gap.
  tuning.improve.longest_path = 1.3;
  // Guesses that know nothing of the traffic seldom help.
  tuning.adaptive.direct_after *= 10;
  tuning.first_round.coarseness /= 2;

  return tuning;
}

}  // namespace kinostitch
