#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kinostitch/check.hpp"
#include "verify/arms/arm_motion.hpp"
#include "verify/clearance.hpp"
#include "verify/limit_crossing.hpp"
#include "verify/steps.hpp"

namespace kinostitch {

/// Judges trajectories of one robot in one environment, exactly and in double. The model must outlive it, and
/// so must an environment with a map if `recover_within` is used. All arguments must have passed
/// validate.hpp. Use it from one thread at a time: a copy is cheap, because it shares the obstacles.
class Verifier {
 public:
  Verifier(const Model& model, const Environment& environment);
  /// For a caller that already has the solids of `reachable_map`.
  Verifier(const Model& model, const Environment& environment, std::vector<exact::Solid> cells);

  /// Keeps what it has derived from the robot.
  void set_environment(const Environment& environment, std::vector<exact::Solid> cells);

  /// Allocates nothing, but for `reach_out_to`. Rows that don't fit the robot are simply not valid.
  [[nodiscard]] bool valid(std::span<const double> start, const Goal& goal, const Trajectory& trajectory,
                           double recover_within = 0);
  /// In order of step. Empty for every trajectory that is `valid`.
  [[nodiscard]] std::vector<Violation> violations(std::span<const double> start, const Goal& goal,
                                                  const Trajectory& trajectory, double recover_within = 0);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const AllowedRanges& ranges() const { return steps_.ranges(); }
  /// `clearance().at(state).clearance` is a state's signed distance from the obstacles, less the margin.
  [[nodiscard]] ExactClearance& clearance() { return clearance_; }
  /// Takes in the part of the map that only a start past the bounds can meet.
  void reach_out_to(std::span<const double> start);

 private:
  void judge_ends(std::span<const double> start, const Goal& goal, const Rows& states, Findings& findings);
  void judge_pose(const LinkPose& pose, const Rows& states, Findings& findings) const;
  void judge_via(const Goal& goal, const Rows& states, Findings& findings) const;
  void judge_long_turns(const Trajectory& trajectory, std::size_t recovering, Findings& findings);
  void judge(std::span<const double> start, const Goal& goal, const Trajectory& trajectory,
             double recover_within, Findings& findings);

  const Model* model_;
  /// Null without a map.
  const Environment* mapped_;
  /// The states from which `clearance_` knows all of the map that the robot can meet.
  StateBox reach_;
  StepCheck steps_;
  ExactClearance clearance_;
  std::vector<LimitCrossing> crossings_;
  std::optional<ArmMotionCheck> arm_motion_;
  /// Scratch space for `Model::step`.
  std::vector<double> values_;
};

}  // namespace kinostitch
