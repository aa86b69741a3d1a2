#pragma once

#include <optional>

#include "planner/first_round.hpp"

namespace kinostitch {

/// A round's expansions and iterations as one number, in expansions.
[[nodiscard]] double work_of(const RoundReport& report);

/// The plan of each round of the outer loop, and how a failure changes it: geometrically as in the paper, or
/// adaptively.
///
/// Adaptive rounds give up the paper's conditions for completeness. So once they have failed for long, rounds
/// of the preset `paper` come between them, on a schedule of their own. The ratio of their work to the
/// adaptive rounds' grows in step with the latter, and is 1 at `AdaptiveTuning::paper_work`.
class Schedule {
 public:
  /// See `first_round`. The data and the tuning must outlive it.
  Schedule(const RobotData& data, const Settings& settings, const Tuning& tuning,
           std::optional<double> guide_length);

  /// Of the next round.
  [[nodiscard]] const RoundPlan& plan() const { return on_paper_ ? *paper_ : own_; }
  /// Moves on from the round of that plan.
  void update(const RoundReport& report);

 private:
  void add_primitives(double most);
  void after_failed_search(int nodes);
  void after_failed_repair();
  void restart();
  [[nodiscard]] bool paper_is_due() const;

  const RobotData* data_;
  Algorithm algorithm_;
  double delta_rate_;
  RoundPlan own_;
  Round first_;
  /// Of repairs since the last restart, and how many bring the next.
  int failures_ = 0;
  int restart_after_;

  /// Empty until the first of the paper's rounds is due.
  std::optional<RoundPlan> paper_;
  bool on_paper_ = false;
  double own_work_ = 0;
  double paper_work_ = 0;
};

}  // namespace kinostitch
