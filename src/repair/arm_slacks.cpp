#include "repair/arm_slacks.hpp"

#include <algorithm>

namespace kinostitch {
namespace {

void keep_nearest(Shooting& shooting, Iterate& iterate, int index, int first) {
  const Shooting::Constraint& constraint = shooting.constraints[index];
  const float* distances = shooting.arm->distances(constraint.index);
  const auto horizon = static_cast<float>(shooting.horizon);
  const int rows = shooting.first_normal(1);
  for (int lane = 0; lane < simd::kGroup && first + lane < shooting.intervals; ++lane) {
    const auto slack_at = [&](int column) {
      return distances[column] + constraint.early_below * shooting.early[0][column];
    };
    int worst = (shooting.samples - 1) * simd::kGroup + lane;
    for (int column = worst - simd::kGroup; column >= 0; column -= simd::kGroup)
      worst = slack_at(column) < slack_at(worst) ? column : worst;
    const int k = first + lane;
    const bool near = distances[worst] < horizon;
    iterate.slack[index][k] = near ? slack_at(worst) : shooting.horizon;
    const int samples_before = worst / simd::kGroup;
    iterate.when[index][k] = (samples_before + 1.0) / shooting.samples;
    if (!near) continue;
    std::array<double, Model::kMaxControlSize + 1> slopes{};
    shooting.arm->gradient(constraint.index, worst, constraint.moving ? shooting.times[0] + worst : nullptr,
                           slopes);
    for (int j = 0; j < rows; ++j) iterate.normal[shooting.first_normal(index) + j][k] = slopes[j];
  }
}

}  // namespace

void measure_arm(Shooting& shooting, Iterate& iterate, int first) {
  shooting.arm->set_poses(shooting.sampled, shooting.samples * simd::kGroup);
  shooting.arm->measure(shooting.horizon);
  bool moving = false;
  for (int index = 0; index < count_of(shooting.constraints); ++index) {
    const Shooting::Constraint& constraint = shooting.constraints[index];
    if (constraint.kind != Shooting::Constraint::Kind::kArmPart) continue;
    // Those of the traffic come last.
    if (constraint.moving && !std::exchange(moving, true))
      shooting.arm->measure_traffic(shooting.times[0], shooting.horizon);
    keep_nearest(shooting, iterate, index, first);
  }
}

}  // namespace kinostitch
