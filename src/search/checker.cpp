#include "search/checker.hpp"

#include <algorithm>

#include "verify/tolerances.hpp"
#include "world/traffic.hpp"

namespace kinostitch {

Checker::Checker(const Dynamics& dynamics) : dynamics_(dynamics), runner_(dynamics) {
  if (!dynamics.symmetry.shifts) drift_.emplace(dynamics);
  if (dynamics.arm) arm_.emplace(*dynamics.arm);
  states_.reshape(dynamics.model.state_size(), kSamples);
  controls_.reshape(dynamics.model.control_size(), kSamples);
  const int outputs =
      std::max(count_of(dynamics.model.poses.outputs), count_of(dynamics.model.control_limits));
  poses_.reshape(outputs, kSamples);
  for (int i = 0; i < dynamics.model.state_size(); ++i) runner_.inputs[i] = {states_[i]};
  for (int j = 0; j < dynamics.model.control_size(); ++j)
    runner_.inputs[dynamics.model.state_size() + j] = {controls_[j]};
  for (int i = 0; i < outputs; ++i) runner_.outputs[i] = {poses_[i]};
}

void Checker::set_task(const Task& task) {
  task_ = &task;
  penetration_ = 0;
  // With the verifier's tolerance, or a valid trajectory along a bound would seem to be blocked.
  const Model& model = dynamics_.model;
  for (int i = 0; i < model.state_size(); ++i) {
    usual_.low[i] = task.low[i] - tolerance::kStateBounds;
    usual_.high[i] = task.high[i] + tolerance::kStateBounds;
  }
  for (int i = 0; i < count_of(model.limits); ++i) {
    usual_.least[i] = model.limits[i].min - tolerance::kStateBounds;
    usual_.most[i] = model.limits[i].max + tolerance::kStateBounds;
  }
  recovering_ = usual_;
  if (arm_) {
    arm_->set_world(*task.world, task.traffic);
    arm_->excuse(task.start);
    if (!task.has_region()) arm_->excuse(task.goal);
  }
  if (task.recovery.steps > 0) widen_to_start(recovering_);
}

void Checker::widen_to_start(Rules& rules) {
  const Model& model = dynamics_.model;
  const auto cover = [](double value, double& low, double& high) {
    // Primitives are stored in float.
    const double rounding = 1e-6 * (1 + std::abs(value));
    low = value < low ? value - rounding : low;
    high = value > high ? value + rounding : high;
  };
  join(task_->start, task_->start);
  find_poses();
  for (int i = 0; i < model.state_size(); ++i) cover(task_->start[i], rules.low[i], rules.high[i]);
  const int first_limit = count_of(model.bodies) * model.pose_size;
  for (int i = 0; i < count_of(model.limits); ++i)
    cover(poses_[first_limit + i][0], rules.least[i], rules.most[i]);
  for (int body = 0; body < count_of(model.bodies); ++body)
    rules.depth = std::max(rules.depth, 1.001 * depth_of(dynamics_.body_batch(body, poses_, 0, kSamples)));
}

double Checker::depth_of(const BodyBatch& batch) const {
  alignas(64) std::array<double, kSamples> distances{};
  KINOSTITCH_LANES(signed_distance)(*task_->world, batch, 0, distances.data(), nullptr, 0);
  return -std::ranges::min(distances);
}

void Checker::place(const PrimitiveIndex& primitives, int primitive, const Frame& frame) {
  KINOSTITCH_LANES(place_samples)
  (dynamics_.symmetry, primitives.samples(primitive), dynamics_.model.state_size(),
   primitives.duration(primitive), frame, states_);
  if (drift_) drift_->bend(primitives, primitive, states_);
  // A primitive met these limits where it was made, but they may depend on what a frame changes.
  has_controls_ = !dynamics_.model.control_limits.empty();
  for (int sample = 0; sample < kSamples && has_controls_; ++sample) {
    const int steps = primitives.motions().steps(primitive);
    const float* control =
        primitives.motions().control(primitive, std::min(sample * steps / (kSamples - 1), steps - 1));
    for (int j = 0; j < dynamics_.model.control_size(); ++j) controls_[j][sample] = control[j];
  }
}

void Checker::join(std::span<const double> from, std::span<const double> to) {
  has_controls_ = false;
  StateArray end{};
  std::copy_n(to.begin(), dynamics_.model.state_size(), end.begin());
  dynamics_.model.align(end, from);
  for (int i = 0; i < dynamics_.model.state_size(); ++i) {
    const double step = (end[i] - from[i]) / (kSamples + 1);
    for (int sample = 0; sample < kSamples; ++sample) states_[i][sample] = from[i] + (sample + 1) * step;
  }
}

void Checker::take(const Rows& rows, int first, int last, const Point& offset) {
  has_controls_ = false;
  for (int sample = 0; sample < kSamples; ++sample) {
    const std::span<const double> x = rows[first + sample * (last - 1 - first) / (kSamples - 1)];
    for (int i = 0; i < count_of(x); ++i)
      states_[i][sample] = x[i] + (i < dynamics_.model.positions ? offset[i] : 0);
  }
}

void Checker::write_state(double share, std::span<double> x) const {
  const double place = share * (kSamples - 1);
  const int before = std::min(static_cast<int>(place), kSamples - 2);
  const double* row = states_[0] + before;
  for (double& value : x) {
    value = row[0] + (place - before) * (row[1] - row[0]);
    row += kSamples;
  }
}

StateArray Checker::state_at(double share) const {
  StateArray x{};
  write_state(share, {x.data(), dynamics_.model.state.size()});
  return x;
}

bool Checker::free(bool recovering) {
  const Model& model = dynamics_.model;
  const Rules& rules = recovering ? recovering_ : usual_;
  const auto within = KINOSTITCH_LANES(samples_within);
  if (!within(states_[0], model.state_size(), rules.low.data(), rules.high.data())) return false;
  if (has_controls_) {
    runner_.run(dynamics_.control_limits, kSamples / simd::kGroup);
    for (int i = 0; i < count_of(model.control_limits); ++i) {
      if (!within(poses_[i], 1, &model.control_limits[i].min, &model.control_limits[i].max)) return false;
    }
  }
  find_poses();
  const int first_limit = count_of(model.bodies) * model.pose_size;
  if (!within(poses_[first_limit], count_of(model.limits), rules.least.data(), rules.most.data()))
    return false;
  if (arm_) {
    arm_->set_poses(states_, kSamples);
    return !arm_->collides();
  }
  for (int body = 0; body < count_of(model.bodies); ++body) {
    BodyBatch batch = dynamics_.body_batch(body, poses_, 0, kSamples);
    batch.shrink(penetration_);
    if (rules.depth > 0 ? depth_of(batch) > rules.depth : KINOSTITCH_LANES(collides)(*task_->world, batch))
      return false;
  }
  return true;
}

bool Checker::clear(double time, double duration, bool recovering) {
  if (task_->traffic == nullptr) return true;
  std::array<double, kSamples> times{};
  for (int i = 0; i < kSamples; ++i) times[i] = time + duration * i / (kSamples - 1);
  for (int body = 0; body < count_of(dynamics_.model.bodies); ++body) {
    BodyBatch batch = dynamics_.body_batch(body, poses_, 0, kSamples);
    batch.shrink(penetration_);
    if (!recovering && collides(*task_->traffic, batch, times.data())) return false;
    if (!recovering) continue;
    std::array<double, kSamples> distances{};
    signed_distance(*task_->traffic, batch, times.data(), 0, distances.data(), nullptr, 0);
    if (std::ranges::min(distances) < -task_->recovery.depth) return false;
  }
  return true;
}

double Checker::clear_from(const Traffic& others) const {
  double time = 0;
  for (int body = 0; body < count_of(dynamics_.model.bodies); ++body)
    time = std::max(time, kinostitch::clear_from(others, dynamics_.body_batch(body, poses_, 0, kSamples)));
  return time;
}

}  // namespace kinostitch
