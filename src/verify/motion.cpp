// A stretch of the trajectory is enclosed in a box of states, and accepted if the whole box is clear.
// Otherwise it is halved: down to single steps, and then to parts of a step.

#include "verify/motion.hpp"

#include <algorithm>

#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

using Kind = Violation::Kind;

/// In steps. Each stretch that is clear makes the next one longer.
constexpr double kFirstStretch = 32;
constexpr double kGrowth = 1.4;

/// A step that cannot be decided within these, because a pose jumps or all but touches the tolerance, fails.
constexpr double kShortestPart = 0x1p-40;
constexpr int kMostParts = 1 << 20;

/// How many points of a failed step are tried, to report about the deepest.
constexpr int kDepthSamples = 64;

class StepHalving {
 public:
  StepHalving(ExactClearance& clearance, const StraightStep& step, Findings& findings)
      : clearance_(clearance), step_(step), findings_(findings) {}

  void run() {
    if (part_is_clear(0, 0.5) && part_is_clear(0.5, 1)) return;

    NearestPair deepest = contact_at(suspect_);
    for (int i = 1; i < kDepthSamples && findings_.listing(); ++i) {
      const NearestPair contact = contact_at(static_cast<double>(i) / kDepthSamples);
      if (contact.clearance < deepest.clearance) deepest = contact;
    }
    const bool undecided = -deepest.clearance <= findings_.allowance(tolerance::kPenetrationBetween);
    findings_.judge(Kind::kPenetrationBetween, step_.index, undecided ? kInfinity : -deepest.clearance,
                    tolerance::kPenetrationBetween, [&] {
                      return undecided ? "the motion cannot be shown to be clear of the obstacles"
                                       : clearance_.describe(deepest);
                    });
  }

 private:
  NearestPair contact_at(double fraction) {
    std::array<double, Model::kMaxStateSize> state{};
    for (const int entry : clearance_.moving_entries()) state[entry] = step_.along(entry, fraction);
    return clearance_.at(state, 0, step_.time_at(fraction));
  }

  /// Whether this part of the step is surely within the tolerance. If not, `suspect_` is where it failed.
  bool part_is_clear(double begin, double end) {
    const double least = -findings_.allowance(tolerance::kPenetrationBetween);
    step_.enclose(begin, end, clearance_.moving_entries(), box_);
    if (clearance_.surely_above(box_, least, {{step_.time_at(begin), step_.time_at(end)}})) return true;
    const double middle = 0.5 * (begin + end);
    suspect_ = middle;
    if (end - begin < kShortestPart || ++parts_ > kMostParts) return false;
    // A penetration ends the halving early. Most steps that get here have none, and need few halvings.
    if (end - begin < 0.2 && !(contact_at(middle).clearance >= least)) return false;
    return part_is_clear(begin, middle) && part_is_clear(middle, end);
  }

  ExactClearance& clearance_;
  const StraightStep& step_;
  Findings& findings_;
  StateBox box_;
  int parts_ = 0;
  double suspect_ = 0;
};

class MotionCheck {
 public:
  MotionCheck(const Model& model, ExactClearance& clearance, const Rows& states, Findings& findings)
      : model_(model), clearance_(clearance), states_(states), findings_(findings) {}

  /// Judges the states from `begin` to before `end`, and the steps that leave them.
  void run(std::size_t begin, std::size_t end) {
    if (begin == end) return;
    const std::size_t steps = std::min(end, states_.size() - 1);
    unchecked_ = begin;
    if (begin == steps) check_state(begin);
    double length = kFirstStretch;
    for (std::size_t first = begin; first < steps && !findings_.done();) {
      const std::size_t last = std::min(first + static_cast<std::size_t>(length), steps);
      enclose_steps(model_, states_, first, last, clearance_.moving_entries(), box_);
      if (clearance_.surely_above(box_, 0, {{time_of(first), time_of(last)}})) {
        unchecked_ = last + 1;
        first = last;
        length *= kGrowth;
      } else if (last - first > 1) {
        length = 0.5 * static_cast<double>(last - first);
      } else {
        check_state(first);
        if (last < end) check_state(last);
        if (!findings_.done()) check_step(clearance_, StraightStep(model_, states_, first), findings_);
        first = last;
        length = 1;
      }
    }
  }

 private:
  [[nodiscard]] double time_of(std::size_t step) const { return static_cast<double>(step) * model_.dt; }

  void check_state(std::size_t step) {
    if (step < unchecked_) return;
    const NearestPair contact = clearance_.at(states_[step], 0, time_of(step));
    findings_.judge(Kind::kPenetration, step, -contact.clearance, tolerance::kPenetration,
                    [&] { return clearance_.describe(contact); });
    unchecked_ = step + 1;
  }

  const Model& model_;
  ExactClearance& clearance_;
  const Rows& states_;
  Findings& findings_;
  StateBox box_;
  /// The first state that has not been judged.
  std::size_t unchecked_ = 0;
};

}  // namespace

void check_step(ExactClearance& clearance, const StraightStep& step, Findings& findings) {
  StepHalving(clearance, step, findings).run();
}

void check_motion(const Model& model, ExactClearance& clearance, const Rows& states, std::size_t recovering,
                  Findings& findings) {
  MotionCheck check(model, clearance, states, findings);
  const std::size_t early = std::min(recovering, states.size());
  {
    const ExactClearance::WithoutMargin relaxed(clearance);
    check.run(0, early);
  }
  check.run(early, states.size());
}

}  // namespace kinostitch
