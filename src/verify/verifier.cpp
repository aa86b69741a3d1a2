#include "verify/verifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "robots/arms/pose_goal.hpp"
#include "verify/goal.hpp"
#include "verify/motion.hpp"
#include "verify/reach.hpp"
#include "verify/recovery.hpp"
#include "verify/tolerances.hpp"
#include "verify/validate.hpp"

namespace kinostitch {

Verifier::Verifier(const Model& model, const Environment& environment)
    : Verifier(model, environment, reachable_map(model, environment).solids()) {}

Verifier::Verifier(const Model& model, const Environment& environment, std::vector<exact::Solid> cells)
    : model_(&model),
      mapped_(environment.map.dimensions() > 0 ? &environment : nullptr),
      reach_(allowed_states(model, environment)),
      steps_(model, environment),
      clearance_(model, environment, std::move(cells)),
      values_(model.step.nodes.size()) {
  for (int i = 0; i < count_of(model.limits) - count_of(model.keep_apart); ++i)
    crossings_.emplace_back(model, i);
  if (model.arm) arm_motion_.emplace(model);
}

void Verifier::set_environment(const Environment& environment, std::vector<exact::Solid> cells) {
  clearance_ = ExactClearance(*model_, environment, std::move(cells));
  mapped_ = environment.map.dimensions() > 0 ? &environment : nullptr;
  reach_ = allowed_states(*model_, environment);
  steps_.set_environment(environment);
}

void Verifier::reach_out_to(std::span<const double> start) {
  if (mapped_ == nullptr) return;
  bool grown = false;
  for (const int entry : clearance_.moving_entries()) {
    const double value = start[entry];
    tape::Interval& range = reach_[entry];
    if (!std::isfinite(value) || (value >= range.low && value <= range.high)) continue;
    // Twice as far, so that a robot which drifts outwards seldom needs more.
    (value < range.low ? range.low : range.high) = 2 * value - std::clamp(value, range.low, range.high);
    grown = true;
  }
  if (grown) clearance_.replace_cells(reachable_map(*model_, *mapped_, reach_).solids());
}

void Verifier::judge_ends(std::span<const double> start, const Goal& goal, const Rows& states,
                          Findings& findings) {
  const double from_start = model_->distance(states[0], start);
  findings.judge(Violation::Kind::kStart, 0, from_start, tolerance::kStart,
                 [&] { return fmt::format("the first state is {:.3g} from the start", from_start); });
  if (from_start <= tolerance::kStart)
    steps_.whole_turns().judge(Violation::Kind::kStart, 0, start, states[0], tolerance::kStart, findings);

  const std::size_t last = states.size() - 1;
  std::array<double, Model::kMaxStateSize> nearest{};
  nearest_goal_state(*model_, goal, states[last], nearest);
  const double from_goal = model_->distance(states[last], nearest);
  findings.judge(Violation::Kind::kGoal, last, from_goal, tolerance::kGoal,
                 [&] { return fmt::format("the last state is {:.3g} from the goal", from_goal); });
  if (!(from_goal <= tolerance::kGoal)) return;
  // A region may be wider than a turn, and hold the last state as it is written.
  for (int i = 0; i < model_->state_size(); ++i) {
    if (std::abs(states[last][i] - goal.state[i]) <= goal_slack(goal, i) + tolerance::kGoal &&
        model_->is_angle(i))
      nearest[i] = states[last][i];
  }
  steps_.whole_turns().judge(Violation::Kind::kGoal, last, nearest, states[last], tolerance::kGoal, findings);
}

void Verifier::judge_pose(const LinkPose& pose, const Rows& states, Findings& findings) const {
  const std::size_t last = states.size() - 1;
  const PoseMiss miss = pose_miss(*model_, pose, states[last]);
  findings.judge(Violation::Kind::kGoal, last, miss.distance,
                 std::max(pose.position_tolerance, kLeastPoseTolerance), [&] {
                   return fmt::format("the link '{}' ends {:.3g} from the goal's position", pose.link,
                                      miss.distance);
                 });
  findings.judge(Violation::Kind::kGoal, last, miss.angle,
                 std::max(pose.orientation_tolerance, kLeastPoseTolerance), [&] {
                   return fmt::format("the link '{}' ends turned by {:.3g} from the goal's orientation",
                                      pose.link, miss.angle);
                 });
}

void Verifier::judge_via(const Goal& goal, const Rows& states, Findings& findings) const {
  const double allowance = findings.allowance(tolerance::kGoal);
  std::size_t first = 0;
  for (std::size_t j = 0; j < goal.via.size() && !findings.done(); ++j) {
    const Approach nearest = approach_to(*model_, goal.via[j], states, first, allowance);
    findings.judge(Violation::Kind::kVia, nearest.step, nearest.distance, tolerance::kGoal, [&] {
      return fmt::format("via[{}] is missed: the nearest state{} is {:.3g} from it", j,
                         first > 0 ? fmt::format(" from step {} on", first) : "", nearest.distance);
    });
    if (nearest.distance <= allowance) first = nearest.step;
  }
}

/// The states alone suggest that an angle turned the short way. Where the dynamics turn it farther, that way
/// must be clear too.
void Verifier::judge_long_turns(const Trajectory& trajectory, std::size_t recovering, Findings& findings) {
  std::array<double, Model::kMaxStateSize + Model::kMaxControlSize + 1> inputs{};
  std::array<double, Model::kMaxStateSize> predicted{};
  for (std::size_t k = 0; k < trajectory.actions.size() && !findings.done(); ++k) {
    const auto controls = std::ranges::copy(trajectory.states[k], inputs.begin()).out;
    *std::ranges::copy(trajectory.actions[k], controls).out = model_->dt;
    tape::evaluate<double>(model_->step, inputs, predicted, values_);
    StraightStep step(*model_, trajectory.states, k);
    bool far = false;
    for (int i = 0; i < model_->state_size(); ++i) {
      const double turns = std::round((predicted[i] - step.to[i]) / (2 * kPi));
      if (!model_->is_angle(i) || !std::isfinite(turns) || turns == 0) continue;
      step.to[i] += 2 * kPi * turns;
      far = true;
    }
    if (!far) continue;
    for (LimitCrossing& crossing : crossings_) crossing.check(step, findings);
    // An arm's own check follows its velocities.
    if (arm_motion_) continue;
    std::optional<ExactClearance::WithoutMargin> relaxed;
    if (k < recovering) relaxed.emplace(clearance_);
    check_step(clearance_, step, findings);
  }
}

void Verifier::judge(std::span<const double> start, const Goal& goal, const Trajectory& trajectory,
                     double recover_within, Findings& findings) {
  const auto recovering = static_cast<std::size_t>(recovery_steps(recover_within, model_->dt));
  if (recovering > 0) reach_out_to(trajectory.states[0]);
  judge_ends(start, goal, trajectory.states, findings);
  if (goal.pose) judge_pose(*goal.pose, trajectory.states, findings);
  judge_via(goal, trajectory.states, findings);
  steps_.run(trajectory, recovering, findings);
  for (LimitCrossing& crossing : crossings_) crossing.run(trajectory.states, recovering, findings);
  if (findings.done()) return;
  if (arm_motion_) {
    arm_motion_->run(clearance_, trajectory.states, recovering, findings);
  } else {
    check_motion(*model_, clearance_, trajectory.states, recovering, findings);
  }
  if (steps_.turned_far()) judge_long_turns(trajectory, recovering, findings);
}

bool Verifier::valid(std::span<const double> start, const Goal& goal, const Trajectory& trajectory,
                     double recover_within) {
  const auto& [dt, states, actions] = trajectory;
  if (states.size() != actions.size() + 1 || states.width() != model_->state.size() ||
      (!actions.empty() && actions.width() != model_->control.size())) {
    return false;
  }
  Findings findings;
  judge(start, goal, trajectory, recover_within, findings);
  return findings.clean();
}

std::vector<Violation> Verifier::violations(std::span<const double> start, const Goal& goal,
                                            const Trajectory& trajectory, double recover_within) {
  std::vector<Violation> list;
  Findings findings(&list);
  judge(start, goal, trajectory, recover_within, findings);
  std::stable_sort(list.begin(), list.end(), [](const Violation& a, const Violation& b) {
    return std::tie(a.step, a.kind) < std::tie(b.step, b.kind);
  });
  return list;
}

std::vector<Violation> check(const Problem& problem, const Trajectory& trajectory) {
  validate_problem(problem);
  validate_trajectory(problem.robot.model(), trajectory);
  return Verifier(problem.robot.model(), problem.environment)
      .violations(problem.start, problem.goal, trajectory, problem.recover_within);
}

}  // namespace kinostitch
