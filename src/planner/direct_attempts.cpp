#include "planner/direct_attempts.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// The durations that are tried in turn, in the least that the robot's top rates allow.
constexpr std::array kDurations{1.5, 0.3, 4.0, 0.8, 10.0, 2.5, 0.15, 6.0};
/// Bounds an attempt's time and memory.
constexpr double kMostGuessedSteps = 20000;
constexpr int kControlsDrawn = 8;
constexpr int kPlacesDrawn = 200;
/// At an unusual place, the squared difference of the rates is so many times its mean.
constexpr double kUnusual = 10;

}  // namespace

void write_waypoints(const Model& model, const Guide& guide, int pieces, double duration,
                     Trajectory& waypoints) {
  waypoints.states.resize(pieces + 1, model.positions);
  waypoints.actions.resize(0, model.control_size());
  waypoints.dt = duration / pieces;
  for (int k = 0; k <= pieces; ++k)
    std::copy_n(guide.at(guide.length() * k / pieces).begin(), model.positions, waypoints.states[k].begin());
}

bool DirectAttempts::attempt(const Guide& guide, Random& random, const Deadline& deadline) {
  const Dynamics& dynamics = space_.dynamics();
  const Task& task = space_.task();
  constexpr FeasibilitySolver::Care kCare{.coarseness = 3, .patience = 3};
  const bool placed = dynamics.model.rate.reads(0, dynamics.model.positions);
  if (const auto place = placed && guide.exists() && !detoured_ ? unusual_place(random) : std::nullopt) {
    detoured_ = true;
    return make_detour(*place, random, deadline) && feasibility_.repair(guess_, kCare, deadline);
  }
  detoured_ = false;
  double least = std::max(least_time(dynamics, task.start, task.goal), dynamics.scales.time / 2);
  if (guide.exists() && dynamics.scales.speed > 0)
    least = std::max(least, guide.length() / dynamics.scales.speed);
  const int turn = static_cast<int>(attempts_ / 2 % kDurations.size());
  // The top rates leave out what the position adds to them, which may get the robot there far sooner.
  const double duration =
      least * kDurations[placed && turn < 2 ? 1 - turn : turn] * random.uniform(0.8, 1.25);
  const int steps = static_cast<int>(std::clamp(duration / dynamics.model.dt, 4.0, kMostGuessedSteps));
  if (attempts_++ % 2 == 0) {
    follow_line(guide, steps);
  } else {
    coast(steps, kControlsDrawn, random);
  }
  return !guess_.actions.empty() && feasibility_.repair(guess_, kCare, deadline);
}

std::optional<Point> DirectAttempts::unusual_place(Random& random) {
  const Dynamics& dynamics = space_.dynamics();
  const Model& model = dynamics.model;
  const Task& task = space_.task();
  std::vector<double> in(task.start.begin(), task.start.begin() + model.state_size());
  std::ranges::copy(space_.primitives().mean_control(), std::back_inserter(in));
  in.resize(model.step.inputs, model.dt);
  const std::vector<double> usual = tape::evaluate(model.step, in);
  std::pair<double, Point> best{};
  double sum = 0;
  for (int draw = 0; draw < kPlacesDrawn; ++draw) {
    StateArray x = task.start;
    for (int axis = 0; axis < model.positions; ++axis)
      in[axis] = x[axis] = random.uniform(task.low[axis], task.high[axis]);
    const std::vector<double> next = tape::evaluate(model.step, in);
    double squared = 0;
    for (int i = 0; i < model.state_size(); ++i)
      squared += square((next[i] - x[i] - (usual[i] - task.start[i])) / dynamics.scales.state[i]);
    sum += std::isfinite(squared) ? squared : 0;
    if (!(squared > best.first)) continue;
    space_.checker().join(x, x);
    if (space_.checker().free()) best = {squared, {x[0], x[1], x[2]}};
  }
  if (best.first > kUnusual * sum / kPlacesDrawn) return best.second;
  return std::nullopt;
}

bool DirectAttempts::make_detour(const Point& place, Random& random, const Deadline& deadline) {
  const Dynamics& dynamics = space_.dynamics();
  const Model& model = dynamics.model;
  Task there = space_.task();
  Task back = there;
  for (int axis = 0; axis < model.positions; ++axis) {
    there.goal[axis] = back.start[axis] = place[axis];
    there.tolerance[axis] = 0;
  }
  // The waypoints are a manoeuvre's time apart.
  const double stride = random.uniform(0.3, 0.8) * dynamics.scales.speed * dynamics.scales.time;
  other_.dt = dynamics.scales.time;
  other_.states.resize(0, model.positions);
  other_.actions.resize(0, model.control_size());
  const auto add = [&](const Point& point) {
    std::copy_n(point.begin(), model.positions, append(other_.states).begin());
  };
  GridGuide& guide = detour_guide_ ? *detour_guide_ : detour_guide_.emplace(dynamics);
  for (const Task* leg : {&there, &back}) {
    guide.set_task(*leg, space_.tuning().guide);
    if (!guide.draw(deadline) || !guide.line().exists()) return false;
    const int pieces =
        static_cast<int>(std::clamp(guide.line().length() / stride, 1.0, kMostGuessedSteps / 100));
    for (int k = 0; k <= pieces; ++k) add(guide.line().at(guide.line().length() * k / pieces));
    for (int wait = leg == &there ? random.below(2 * pieces) : 0; wait > 0; --wait) add(place);
  }
  complete_guess(dynamics, space_.task(), other_, space_.primitives().mean_control(), guess_);
  return guess_.duration() < kMostGuessedSteps * model.dt;
}

void DirectAttempts::follow_line(const Guide& guide, int steps) {
  const Dynamics& dynamics = space_.dynamics();
  const Model& model = dynamics.model;
  const Task& task = space_.task();
  const std::vector<double>& control = space_.primitives().mean_control();
  if (!guide.exists()) {
    start_guess(model, task.start, guess_);
    return append_line(model, task.goal, steps, control, guess_);
  }
  write_waypoints(model, guide, std::min(steps, 64), steps * model.dt, other_);
  complete_guess(dynamics, task, other_, control, guess_);
}

void DirectAttempts::coast(int steps, int draws, Random& random) {
  const Model& model = space_.dynamics().model;
  std::vector<double> control = space_.primitives().mean_control();
  double least = roll_out(control, steps, guess_);
  for (int draw = 0; draw < draws; ++draw) {
    for (int j = 0; j < model.control_size(); ++j)
      control[j] = random.uniform(model.control[j].min, model.control[j].max);
    const double distance = roll_out(control, steps, other_);
    if (distance < least) std::swap(guess_, other_);
    least = std::min(least, distance);
  }
}

double DirectAttempts::roll_out(std::span<const double> control, int steps, Trajectory& trajectory) {
  const Dynamics& dynamics = space_.dynamics();
  const Model& model = dynamics.model;
  const Task& task = space_.task();
  const int n = model.state_size();
  std::array<double, Model::kMaxStateSize + Model::kMaxControlSize + 1> in{};
  std::ranges::copy(control, std::copy_n(task.start.begin(), n, in.begin()));
  in[model.step.inputs - 1] = model.dt;
  start_guess(model, task.start, trajectory);
  double least = kInfinity;
  int nearest = 0;
  for (int step = 1; step <= steps; ++step) {
    StateArray x{};
    tape::evaluate<double>(model.step, std::span(in.data(), model.step.inputs), std::span(x.data(), n),
                           scratch_);
    StateArray goal = x;
    task.project_on_goal(model, goal, 1);
    double squared = 0;
    for (int i = 0; i < n; ++i)
      squared += x[i] >= task.low[i] && x[i] <= task.high[i]
                     ? square((x[i] - goal[i]) / dynamics.scales.state[i])
                     : kInfinity;
    if (!(squared < kInfinity)) break;
    std::copy_n(x.begin(), n, in.begin());
    std::copy_n(x.begin(), n, append(trajectory.states).begin());
    std::ranges::copy(control, append(trajectory.actions).begin());
    if (2 * step > steps && squared >= least) continue;
    least = squared;
    nearest = step;
  }
  trajectory.states.resize(nearest + 1, n);
  trajectory.actions.resize(nearest, model.control_size());
  return least;
}

}  // namespace kinostitch
