#include "repair/optimiser.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "repair/via_knots.hpp"
#include "support/work_counters.hpp"
#include "world/traffic.hpp"

namespace kinostitch {
namespace {

/// Controls are held for less than usual where there would be fewer intervals than this.
constexpr int kFewestIntervals = 5;
constexpr int kMostStepsPerInterval = 24;
/// Far from feasibility, each interval is linearised in so few steps.
constexpr int kFarSteps = 4;
/// Those steps, and steps that free time stretches, last at most so long, in the inverse of the stiffness.
constexpr double kLongestStep = 1.2;
/// A long step opens gaps that the next one closes. So on the way to feasibility the cost may rise this much.
constexpr double kSetback = 20;
/// Times the samples, after the verifier found a fault between them.
constexpr int kCloserLook = 3;

/// The arithmetic of linearising one step.
int work_of_a_step(const Dynamics& dynamics) { return count_of(dynamics.sensitivity.step.instructions); }

}  // namespace

Optimiser::Optimiser(const Dynamics& dynamics, const RepairTuning& tuning)
    : dynamics_(dynamics),
      tuning_(tuning),
      n_(dynamics.model.state_size()),
      m_(dynamics.model.control_size()),
      task_(dynamics.model),
      shooting_(dynamics),
      residuals_(dynamics, tuning) {}

void Optimiser::reserve(int intervals) {
  const Model& model = dynamics_.model;
  shooting_.constraints.resize(n_ + model.constraints.outputs.size() + model.bodies.size());
  const int steps_per_interval = usual_steps_per_interval(std::numeric_limits<int>::max(), 2);
  shooting_.lay_out(intervals * steps_per_interval, intervals, steps_per_interval);
  shooting_.make_room(current_);
  shooting_.make_room(trial_);
  stages_.reshape(intervals, n_, m_ + 1, 2 * count_of(model.bodies) + 3);
}

void Optimiser::set_task(const Task& task, double control_share) {
  task_ = task;
  residuals_.set_task(task, control_share, shooting_);
  ride_.set_task(task);
  set_ride(nullptr);
}

void Optimiser::set_ride(const RideCost* ride) {
  if (ride != nullptr) ride_.set_cost(*ride);
  ride_rows_ = ride != nullptr ? ride_.most_rows() : 0;
  shooting_.horizon = std::max(residuals_.horizon(), ride != nullptr ? ride->clearance : 0);
}

RideMeasure Optimiser::measure_ride() {
  ride_.find_room(shooting_, current_);
  const double smooth_part = ride_.cost(shooting_, current_);
  const int changes = ride_.gear_changes(shooting_);
  const double of_changes = ride_.ride().gear_change * changes;
  return {smooth_part + of_changes, ride_.reversing_cost(shooting_) + of_changes, changes};
}

double Optimiser::cost_of(const Iterate& iterate, const Objective& objective) {
  const double cost = residuals_.cost(shooting_, iterate, objective);
  return objective.ride > 0 ? cost + objective.ride * ride_.cost(shooting_, iterate) : cost;
}

int Optimiser::usual_steps_per_interval(int steps, double coarseness) const {
  const double steps_per_interval = coarseness * dynamics_.scales.time / dynamics_.model.dt / 6;
  return std::clamp(std::min(static_cast<int>(std::lround(steps_per_interval)), steps / kFewestIntervals), 1,
                    kMostStepsPerInterval);
}

void Optimiser::load(const Trajectory& guess, int steps, int steps_per_interval) {
  // The rest of the last group of lanes comes almost free.
  const int intervals =
      std::min(steps, round_up(round_up(steps, steps_per_interval) / steps_per_interval, simd::kGroup));
  shooting_.lay_out(steps, intervals, 1);
  take_guess(guess, false);
  loosen();
}

void Optimiser::resume(const Trajectory& guess, int steps, int steps_per_interval) {
  const int last = count_of(guess.actions);
  std::vector<int>& knots = shooting_.knots;
  knots.assign(1, 0);
  for (int step = 1; step <= last; ++step) {
    if (step < last && std::ranges::equal(guess.actions[step], guess.actions[step - 1])) continue;
    const int first = knots.back();
    const int count = static_cast<int>(std::lround(static_cast<double>(step) * steps / last)) - first;
    const int pieces = round_up(count, steps_per_interval) / steps_per_interval;
    for (int piece = 1; piece <= pieces; ++piece) knots.push_back(first + piece * count / pieces);
  }
  shooting_.lay_out(1);
  take_guess(guess, true);
  loosen();
  residuals_.trust(shooting_, current_);
}

void Optimiser::take_guess(const Trajectory& guess, bool keep_knots) {
  assert(!guess.actions.empty() && guess.states.size() == guess.actions.size() + 1);
  if (!task_.via.empty()) {
    place_via_knots(task_.via, task_.goal_region(), guess, keep_knots, shooting_);
    shooting_.lay_out(1);
  }
  const Model& model = dynamics_.model;
  const int steps = shooting_.steps;
  const int intervals = shooting_.intervals;
  shooting_.make_room(current_);
  shooting_.make_room(trial_);

  const int last = count_of(guess.actions);
  const double ratio = static_cast<double>(last) / steps;
  StateArray previous = task_.start;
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

  if (shooting_.arm) return take_ends_of_arm();
  // What moves may come from the other side, but is seldom as thin as a wall.
  if (shooting_.traffic != nullptr) {
    const double speed = std::min(top_speed(*shooting_.traffic), 4 * dynamics_.scales.speed);
    travel = std::max(travel, speed * steps * model.dt);
  }
  // No obstacle can pass between two samples unseen if they are half a body's thickness apart.
  const double longest = std::max(1.0 / intervals, (shooting_.steps_per_interval - 1.0) / steps);
  double samples = travel * longest / dynamics_.scales.thickness;
  if (ride_rows_ > 0) {
    // Obstacles are then felt from as far as the clearance.
    const Scales& scales = dynamics_.scales;
    samples /= std::max(1.0, std::min(ride_.ride().clearance, scales.size) / (1.5 * scales.thickness));
    // The ride's cost would draw a corner, or a peak of speed, into the room between fewer.
    samples = std::max(samples, std::min<double>(2, shooting_.steps_per_interval));
  }
  if (shooting_.world != nullptr && shooting_.world->prisms().empty() && shooting_.traffic == nullptr)
    samples = std::min<double>(samples, shooting_.steps_per_interval);
  // A guess may hold NaN, from a roll-out through states where the rates are undefined.
  set_samples(shooting_.world != nullptr && samples > 1 ? static_cast<int>(std::min(std::ceil(samples), 64.0))
                                                        : 1);
}

void Optimiser::take_ends_of_arm() {
  StateArray end{};
  for (int i = 0; i < n_; ++i) end[i] = current_.x[i][shooting_.intervals];
  task_.project_on_goal(dynamics_.model, end, 1);
  if (task_.posed != nullptr) {
    // Of the many states that have the pose, the guess has chosen one.
    Region goal = task_.goal_region();
    std::copy_n(end.begin(), m_, goal.center.begin());
    std::fill_n(goal.tolerance.begin(), m_, 0);
    residuals_.set_goal(goal);
  }
  shooting_.arm->forget_excuses();
  shooting_.arm->excuse(task_.start, shooting_.horizon);
  shooting_.arm->excuse(end, shooting_.horizon);
  set_samples(std::max(2, shooting_.steps_per_interval));
}

void Optimiser::set_samples(int samples) {
  shooting_.lay_out(samples);
  evaluate(current_);
  rated_ = false;
  moved_ = kInfinity;
}

void Optimiser::keep_margins(double share, double damping) {
  residuals_.reset(shooting_, current_, share);
  damping_ = damping;
}

void Optimiser::loosen() { keep_margins(1, tuning_.first_damping); }

void Optimiser::look_closer() {
  set_samples(std::min(round_up(kCloserLook * shooting_.samples, shooting_.steps_per_interval), 256));
  tighten();
}

void Optimiser::tighten() { keep_margins(tuning_.tight_margin, tuning_.tight_damping); }

void Optimiser::evaluate(Iterate& iterate) {
  const std::int64_t intervals = shooting_.intervals;
  work_counters.rolled_out +=
      intervals * shooting_.steps_per_interval * count_of(dynamics_.step.instructions);
  work_counters.sampled += intervals * shooting_.samples * count_of(dynamics_.model.bodies);
  KINOSTITCH_LANES(kinostitch::evaluate)(shooting_, iterate);
}

bool Optimiser::make_feasible(const Resolve& resolve, const Deadline& deadline) {
  const Objective objective{.free_time = resolve.free_time};
  double mark = kInfinity;
  for (int since_mark = 0; !residuals_.satisfied(shooting_, current_); ++since_mark) {
    cost_ = residuals_.cost(shooting_, current_, objective);
    if (resolve.free_time && cost_ < tuning_.rough_cost) break;
    if (cost_ < tuning_.progress * mark) {
      mark = cost_;
      since_mark = 0;
    }
    const bool diverges = cost_ > square(kSetback) * std::max(mark, 1.0);
    if (since_mark >= resolve.patience || diverges || deadline.passed()) return false;
    iterate(objective, kSetback);
    residuals_.yield(shooting_, current_);
  }
  return true;
}

void Optimiser::descend(const Objective& objective, int iterations, const Deadline& deadline) {
  cost_ = cost_of(current_, objective);
  for (int i = 0; i < iterations && !deadline.passed(); ++i) iterate(objective, 1);
}

Optimiser::RideStep Optimiser::improve_ride(Objective objective, double most_penalty) {
  ride_.find_room(shooting_, current_);
  if (most_penalty < kInfinity)
    objective.most_penalty =
        std::max(most_penalty * objective.ride, residuals_.cost(shooting_, current_, {}));
  const double before = cost_ = residuals_.cost(shooting_, current_, objective) +
                                objective.ride * (rated_ ? ride_.cost_in_new_room(shooting_, current_)
                                                         : ride_.cost(shooting_, current_));
  iterate(objective, 1);
  rated_ = cost_ < before;
  const double penalty = residuals_.cost(shooting_, current_, {});
  return {(cost_ - penalty) / objective.ride, penalty / objective.ride, (before - cost_) / objective.ride};
}

void Optimiser::update_dynamics(const Objective& objective) {
  const int controls = objective.free_time ? m_ + 1 : m_;
  // Stale Jacobians still close the gaps, but they move the ride's optimum, which leaves wiggles in a
  // straight.
  constexpr double kRideStaleMove = 0.08;
  const double stale_move = objective.ride == 0 ? tuning_.stale_move : kRideStaleMove;
  const int states = objective.free_time && shooting_.traffic != nullptr ? n_ + 1 : n_;
  if (controls != stages_.controls || moved_ > stale_move || shooting_.control_limit_horizon < kInfinity) {
    stages_.reshape(shooting_.intervals, states, controls, count_of(shooting_.constraints) + ride_rows_);
    const bool far = objective.time == 0 && objective.effort == 0 &&
                     (objective.ride == 0 ? cost_ > tuning_.far_cost : objective.rough);
    const double stable_steps =
        shooting_.steps_per_interval * dynamics_.model.dt * dynamics_.scales.stiffness;
    const int far_steps = std::max(kFarSteps, static_cast<int>(stable_steps / kLongestStep));
    const int steps = far ? std::min(shooting_.steps_per_interval, far_steps) : shooting_.steps_per_interval;
    work_counters.linearised += std::int64_t{shooting_.intervals} * steps * work_of_a_step(dynamics_);
    KINOSTITCH_LANES(linearise)(shooting_, current_, steps, residuals_.scale(), stages_);
    moved_ = steps == shooting_.steps_per_interval ? 0 : kInfinity;
  }
  write_gaps(current_, n_, residuals_.state_scale(), stages_);
}

void Optimiser::iterate(const Objective& objective, double setback) {
  ++iterations_;
  rated_ = false;
  work_counters.intervals += shooting_.intervals;
  work_counters.eliminated += std::int64_t{shooting_.intervals} * square(2 * n_ + m_ + 1);
  work_ += std::int64_t{shooting_.intervals} *
           (300 + 3 * square(2 * n_ + m_ + 1) + shooting_.steps_per_interval * work_of_a_step(dynamics_) / 2);
  update_dynamics(objective);
  const bool rides = objective.ride > 0;
  residuals_.model(shooting_, current_, objective,
                   rides ? &ride_.model_closeness(shooting_, current_, objective.ride) : nullptr, damping_,
                   stages_);
  if (rides) ride_.model(shooting_, current_, objective.ride, residuals_.scale(), stages_);

  if (KINOSTITCH_LANES(backward_pass)(stages_)) {
    KINOSTITCH_LANES(forward_pass)(stages_);
    double length = 1;
    for (int attempt = 0; attempt < 4; ++attempt, length /= 2) {
      take_step(length);
      const double cost = cost_of(trial_, objective);
      if (!(cost < setback * cost_)) continue;
      if (objective.most_penalty < kInfinity &&
          residuals_.cost(shooting_, trial_, {}) > objective.most_penalty)
        continue;
      const double change = attempt > 0          ? 2
                            : cost < 0.2 * cost_ ? square(tuning_.damping_rate)
                            : cost < cost_       ? tuning_.damping_rate
                                                 : 1;
      moved_ += length * stages_.largest_change;
      damping_ = std::clamp(damping_ * change, 1e-10, 1e3);
      std::swap(current_, trial_);
      cost_ = cost;
      return;
    }
  }
  damping_ = std::min(damping_ * (rides ? 8 : 30), 1e3);
  moved_ = moved_ > 0 ? kInfinity : 0;
}

void Optimiser::take_step(double length) {
  const int count = shooting_.intervals;
  const auto move = [&](const double* from, int unknown, double factor, double* to) {
    const double* step = stages_.step[unknown];
    for (int k = 0; k < count; ++k) to[k] = from[k] + factor * step[k];
  };
  for (int i = 0; i < n_; ++i) {
    const double factor = length * residuals_.state_scale()[i];
    trial_.x[i][0] = current_.x[i][0];
    move(current_.x[i] + 1, i, factor, trial_.x[i] + 1);
  }
  for (int j = 0; j < stages_.controls; ++j)
    move(current_.u[j], stages_.v(j), length * residuals_.scale()[j], trial_.u[j]);
  // Its bounds are only penalties, and time must not run backwards.
  const double longest =
      std::clamp(1.5 * kLongestStep / (dynamics_.model.dt * dynamics_.scales.stiffness), 1.5, 20.0);
  for (int k = 0; k < count; ++k)
    trial_.u[m_][k] = stages_.controls == m_ ? current_.u[m_][k] : std::clamp(trial_.u[m_][k], 0.05, longest);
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

double Optimiser::length() const {
  double sum = 0;
  for (int k = 0; k < shooting_.intervals; ++k) {
    sum += current_.u[m_][k] * shooting_.steps_in(k);
  }
  return sum;
}

void Optimiser::extract(Trajectory& trajectory, int steps) const {
  const double ratio = length() / steps;
  trajectory.dt = ratio * dynamics_.model.dt;
  trajectory.states.resize(steps + 1, n_);
  trajectory.actions.resize(steps, m_);
  // With every time scale at 1, `place` is a whole number and each row is copied exactly.
  int row = 0;
  double begin = 0;
  StateArray carried{};
  for (int k = 0; k < shooting_.intervals; ++k) {
    const int count = shooting_.steps_in(k);
    const double time_scale = current_.u[m_][k];
    for (; row < steps && (row * ratio < begin + time_scale * count || k + 1 == shooting_.intervals); ++row) {
      const double place = (row * ratio - begin) / time_scale;
      const int step = std::clamp(static_cast<int>(place), 0, count - 1);
      const int column = shooting_.inner_column(k, shooting_.slot(k, step));
      for (int i = 0; i < n_; ++i) {
        const double* inner = current_.inner[i] + column;
        trajectory.states[row][i] = inner[0] + (place - step) * (inner[simd::kGroup] - inner[0]) + carried[i];
      }
      // A step that straddles two intervals takes the control of the one that has more of it.
      const bool late = k + 1 < shooting_.intervals && (row + 0.5) * ratio > begin + time_scale * count;
      for (int j = 0; j < m_; ++j) trajectory.actions[row][j] = current_.u[j][late ? k + 1 : k];
    }
    begin += time_scale * count;
    for (int i = 0; i < n_; ++i)
      carried[i] += is_rounding(shooting_, current_, i, k) ? current_.gap[i][k] : 0;
  }
  for (int i = 0; i < n_; ++i) trajectory.states[steps][i] = current_.x[i][shooting_.intervals] + carried[i];
}

}  // namespace kinostitch
