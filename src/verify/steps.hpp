#pragma once

#include <optional>

#include "kinostitch/trajectory.hpp"
#include "robots/model.hpp"
#include "verify/allowed_range.hpp"
#include "verify/block_tape.hpp"
#include "verify/findings.hpp"
#include "verify/whole_turns.hpp"

namespace kinostitch {

/// Checks a trajectory's dynamics and bounds, a block of steps at a time.
class StepCheck {
 public:
  StepCheck(const Model& model, const Environment& environment);

  void set_environment(const Environment& environment) { ranges_.bound_position(*model_, environment); }

  [[nodiscard]] const AllowedRanges& ranges() const { return ranges_; }
  /// The rows must fit the robot. The first `recovering` states may be as far past each bound as the first
  /// is.
  void run(const Trajectory& trajectory, std::size_t recovering, Findings& findings);
  /// Whether a step of the last run may have turned an angle by more than half a turn.
  [[nodiscard]] bool turned_far() const { return turned_far_; }
  [[nodiscard]] WholeTurns& whole_turns() { return whole_turns_; }

 private:
  void check_control_limits(std::size_t first, int count, Findings& findings);
  void check_turning(std::size_t first, int count, Findings& findings);
  void check_states(std::size_t first, int count, std::size_t recovering, Findings& findings);
  void check_dynamics(const Rows& states, std::size_t first, int count, Findings& findings);

  const Model* model_;
  AllowedRanges ranges_;
  /// The values of the entries and then of the limits, at the first state.
  std::vector<double> at_start_;
  BlockTape step_;
  BlockTape limits_;
  std::optional<BlockTape> control_limits_;
  /// The attitude's angular velocity, if a body or a limit depends on the attitude.
  std::optional<BlockTape> spin_;
  WholeTurns whole_turns_;
  bool turned_far_ = false;
  /// Times the entries' absolute differences and summed, these bound the robot's distance from above.
  std::vector<double> entry_weights_;
};

/// From a state to the values of the robot's limits.
[[nodiscard]] tape::Tape limit_tape(const Model& model);

}  // namespace kinostitch
