#include "repair/optimiser.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>

#include "support/knob.hpp"

namespace kinostitch {

Optimiser::Optimiser(const Dynamics& dynamics)
    : dynamics_(dynamics),
      n_(dynamics.model.state_size()),
      m_(dynamics.model.control_size()),
      shooting_(dynamics),
      residuals_(dynamics),
      scale_(m_ + 1 + n_) {}

void Optimiser::reserve(int intervals) {
  const Model& model = dynamics_.model;
  shooting_.constraints.resize(n_ + model.limits.size() + model.bodies.size());
  const int hold = usual_hold(std::numeric_limits<int>::max(), 2);
  shooting_.lay_out(intervals * hold, intervals, hold);
  shooting_.make_room(current_);
  shooting_.make_room(trial_);
  stages_.reshape(intervals, n_, m_ + 1, count_of(model.bodies) + 1);
}

void Optimiser::set_task(const Task& task, double control_share) {
  start_ = task.start;
  residuals_.set_task(task, control_share, shooting_);
}

int Optimiser::usual_hold(int steps, double coarseness) const {
  const double hold = coarseness * dynamics_.scales.time / dynamics_.model.dt / 6;
  return std::clamp(std::min(static_cast<int>(std::lround(hold)), static_cast<int>(steps / KNOB(least_nodes, 18.6))), 1, 32);
}

void Optimiser::load(const Trajectory& guess, int steps, int hold) {
  const Model& model = dynamics_.model;
  const int intervals = round_up(steps, hold) / hold;
  shooting_.lay_out(steps, intervals, 1);
  shooting_.make_room(current_);
  shooting_.make_room(trial_);
  WORK(steps * (100 + 25 * n_));

  const int last = count_of(guess.actions);
  const double ratio = static_cast<double>(last) / steps;
  StateArray previous = start_;
  StateArray before{};
  StateArray after{};
  double travel = 0;
  for (int k = 0; k <= intervals; ++k) {
    const double place = ratio * shooting_.first_step(k);
    const int index = std::min(static_cast<int>(place), last - 1);
    std::copy_n(guess.states[index].data(), n_, before.begin());
    std::copy_n(guess.states[index + 1].data(), n_, after.begin());
    model.align(before, previous);
    model.align(after, before);
    double moved = 0;
    for (int i = 0; i < n_ && k > 0; ++i) {
      const double value = before[i] + (place - index) * (after[i] - before[i]);
      if (i < model.positions) moved += square(value - previous[i]);
      if (model.positions == 0 && model.is_angle(i))
        moved += square((value - previous[i]) * dynamics_.scales.size / 2);
      previous[i] = value;
    }
    travel += std::sqrt(moved);
    model.normalise(previous);
    for (int i = 0; i < n_; ++i) current_.x[i][k] = previous[i];
    if (k == intervals) break;

    const int end =
        std::clamp(static_cast<int>(std::lround(ratio * shooting_.first_step(k + 1))), index + 1, last);
    for (int j = 0; j < m_; ++j) {
      double sum = 0;
      for (int step = index; step < end; ++step) sum += guess.actions[step][j];
      current_.u[j][k] = std::clamp(sum / (end - index), model.control[j].min, model.control[j].max);
    }
    current_.u[m_][k] = 1;
  }

  const double samples = KNOB(samples, 1.12) * travel / intervals / dynamics_.scales.thickness;
  set_samples(shooting_.world == nullptr ? 1 : static_cast<int>(std::clamp(std::ceil(samples), 1.0, 64.0)));
  loosen();
}

void Optimiser::set_samples(int samples) {
  shooting_.lay_out(shooting_.steps, shooting_.intervals, samples);
  evaluate(current_);
}

void Optimiser::keep_margins(double share, double damping) {
  residuals_.reset(shooting_, current_, share);
  damping_ = damping;
}

void Optimiser::loosen() { keep_margins(1, KNOB(damping, 0.00804)); }

void Optimiser::look_closer() {
  set_samples(std::min(round_up(4 * shooting_.samples, shooting_.hold), 256));
  tighten();
}

void Optimiser::tighten() { keep_margins(KNOB(closer_margin, 0.225), KNOB(closer_damping, 3.99e-05)); }

void Optimiser::evaluate(Iterate& iterate) { WORK(shooting_.intervals * (8 * n_ + shooting_.hold * 0.4 * dynamics_.step.instructions.size() + shooting_.samples * (n_ + 15 * dynamics_.model.bodies.size()))); KINOSTITCH_LANES(kinostitch::evaluate)(shooting_, iterate); }

bool Optimiser::make_feasible(const Resolve& resolve, const Deadline& deadline) {
  const Objective objective{.free_pace = resolve.free_pace};
  double mark = kInfinity;
  for (int since_mark = 0; !residuals_.satisfied(shooting_, current_); ++since_mark) {
    cost_ = residuals_.cost(shooting_, current_, objective);
    if (resolve.free_pace && cost_ < KNOB(rough, 1.39e-05)) break;
    if (cost_ < KNOB(progress, 0.58) * mark) {
      mark = cost_;
      since_mark = 0;
    }
    if (since_mark >= resolve.patience || deadline.passed()) return false;
    iterate(objective);
    residuals_.yield(shooting_, current_);
  }
  return true;
}

void Optimiser::descend(const Objective& objective, int iterations, const Deadline& deadline) {
  cost_ = residuals_.cost(shooting_, current_, objective);
  for (int i = 0; i < iterations && !deadline.passed(); ++i) iterate(objective);
}

bool Optimiser::iterate(const Objective& objective) {
  ++iterations_;
  const int for_each_step = count_of(dynamics_.step_slopes.instructions) + count_of(dynamics_.step_jacobian.column) * (n_ + m_) / 3;
  work_ += std::int64_t{shooting_.intervals} * (300 + 3 * square(2 * n_ + m_ + 1) + shooting_.hold * for_each_step / 2);
  WORK(shooting_.intervals * (150 + 2.6 * square(2 * n_ + m_ + 1) + shooting_.hold * 0.35 * (dynamics_.step_slopes.instructions.size() + dynamics_.step_jacobian.column.size() * (n_ + m_) / 3.0)));
  const int controls = objective.free_pace ? m_ + 1 : m_;
  stages_.reshape(shooting_.intervals, n_, controls, count_of(shooting_.constraints));
  std::ranges::copy(residuals_.state_scale(),
                    std::copy_n(residuals_.control_scale().begin(), controls, scale_.begin()));
  KINOSTITCH_LANES(linearise)(shooting_, current_, scale_.data(), stages_);
  residuals_.model(shooting_, current_, objective, damping_, stages_);

  if (KINOSTITCH_LANES(backward_pass)(stages_)) {
    KINOSTITCH_LANES(forward_pass)(stages_);
    double length = 1;
    for (int attempt = 0; attempt < 4; ++attempt, length *= KNOB(backtrack, 0.44)) {
      take_step(length);
      const double cost = residuals_.cost(shooting_, trial_, objective);
      if (KNOB(verbose, 0) > 1)
        std::printf("    N %d H %d Q %d damping %.1e length %.2f cost %.3e -> %.3e\n", shooting_.intervals,
                    shooting_.hold, shooting_.samples, damping_, length, cost_, cost);
      if (!(cost < cost_)) continue;
      const double change = attempt > 0 ? (attempt > 1 ? KNOB(up2, 3.6) : KNOB(up1, 1.67))
                                        : (cost < 0.2 * cost_ ? KNOB(down2, 0.0509) : KNOB(down1, 0.348));
      damping_ = std::clamp(damping_ * change, 1e-10, 1e3);
      std::swap(current_, trial_);
      cost_ = cost;
      return true;
    }
  }
  damping_ = std::min(damping_ * 30, 1e3);
  return false;
}

void Optimiser::take_step(double length) {
  const int count = shooting_.intervals;
  for (int i = 0; i < n_; ++i) {
    const double factor = length * residuals_.state_scale()[i];
    trial_.x[i][0] = current_.x[i][0];
    for (int k = 0; k < count; ++k) trial_.x[i][k + 1] = current_.x[i][k + 1] + factor * stages_.step[k][i];
  }
  for (int j = 0; j < stages_.controls; ++j) {
    const double factor = length * residuals_.control_scale()[j];
    for (int k = 0; k < count; ++k) trial_.u[j][k] = current_.u[j][k] + factor * stages_.step[k][n_ + j];
  }
  if (stages_.controls == m_) std::copy_n(current_.u[m_], count, trial_.u[m_]);
  if (const int q = dynamics_.model.attitude; q >= 0) {
    for (int k = 1; k <= count; ++k) {
      double norm = 0;
      for (int i = q; i < q + 4; ++i) norm += square(trial_.x[i][k]);
      const double factor = 1 / std::sqrt(norm);
      for (int i = q; i < q + 4; ++i) trial_.x[i][k] *= factor;
    }
  }
  evaluate(trial_);
}

double Optimiser::repair_cost(int entry) {
  stages_.reshape(shooting_.intervals, n_, m_, count_of(shooting_.constraints));
  std::ranges::copy(residuals_.state_scale(), std::copy_n(residuals_.control_scale().begin(), m_, scale_.begin()));
  KINOSTITCH_LANES(linearise)(shooting_, current_, scale_.data(), stages_);
  const int k = stages_.count / 2;
  for (int s = 0; s <= stages_.count; ++s) stages_.first_row[s] = 0;
  for (int s = 0; s < stages_.count; ++s) for (int i = 0; i < n_ + m_; ++i) {
    stages_.gradient[s][i] = 0; stages_.curvature[s][i] = i >= n_ ? 1e-4 : s + 1 == stages_.count ? 1 : 1e-4 * KNOB(l_state, 0.1);
    if (i < n_) stages_.dynamics(s / 8)[((i + 1) * stages_.columns() - 1) * 8 + s % 8] = s == k && i == entry;
  }
  KINOSTITCH_LANES(backward_pass)(stages_);
  KINOSTITCH_LANES(forward_pass)(stages_);
  double sum = 0;
  for (int s = 0; s < stages_.count; ++s) for (int i = 0; i < n_ + m_; ++i) sum += stages_.curvature[s][i] * square(stages_.step[s][i]);
  return std::sqrt(1e4 * sum / 6) / residuals_.state_scale()[entry];
}

double Optimiser::length() const {
  double sum = 0;
  for (int k = 0; k < shooting_.intervals; ++k) {
    sum += current_.u[m_][k] * (shooting_.first_step(k + 1) - shooting_.first_step(k));
  }
  return sum;
}

void Optimiser::extract(Trajectory& trajectory) const {
  const double ratio = length() / shooting_.steps;
  trajectory.dt = ratio * dynamics_.model.dt;
  trajectory.states.resize(shooting_.steps + 1, n_);
  trajectory.actions.resize(shooting_.steps, m_);
  // With every pace at 1, `place` is a whole number and each row is copied exactly.
  int row = 0;
  double begin = 0;
  for (int k = 0; k < shooting_.intervals; ++k) {
    const int count = shooting_.first_step(k + 1) - shooting_.first_step(k);
    const double pace = current_.u[m_][k];
    for (; row < shooting_.steps && (row * ratio < begin + pace * count || k + 1 == shooting_.intervals);
         ++row) {
      const double place = (row * ratio - begin) / pace;
      const int step = std::clamp(static_cast<int>(place), 0, count - 1);
      const int column = shooting_.inner_column(k, step);
      for (int i = 0; i < n_; ++i) {
        const double* inner = current_.inner[i] + column;
        trajectory.states[row][i] = inner[0] + (place - step) * (inner[simd::kGroup] - inner[0]);
      }
      for (int j = 0; j < m_; ++j) trajectory.actions[row][j] = current_.u[j][k];
    }
    begin += pace * count;
  }
  for (int i = 0; i < n_; ++i) trajectory.states[shooting_.steps][i] = current_.x[i][shooting_.intervals];
}

}  // namespace kinostitch
