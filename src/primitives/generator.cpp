#include "primitives/generator.hpp"

#include <algorithm>
#include <cmath>

#include "dynamics/sampling.hpp"
#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// The chances that an end is at rest, that an angle or the attitude is uniform, and that the goal may be
/// anywhere.
constexpr double kRestChance = 0.2;
constexpr double kAnyAngleChance = 0.4;
constexpr double kAnyAttitudeChance = 0.2;
constexpr double kAnywhereChance = 0.2;
/// A problem's duration, in manoeuvre times; its greatest distance, in what the robot covers in that; and
/// the share of a half turn that a robot with an attitude yaws by.
constexpr double kShortestProblem = 2.5;
constexpr double kLongestProblem = 5;
constexpr double kProblemDistance = 1.2;
constexpr double kYawShare = 0.5;
/// Of the controls' range.
constexpr double kControlShare = 0.92;
/// Each control is held for so many times the usual steps.
constexpr double kCoarseness = 2;
/// A problem is given up after so many iterations without progress.
constexpr int kPatience = 3;
/// A solution is hurried with this weight on time, for so many iterations.
constexpr double kHurry = 0.001;
constexpr int kHurryIterations = 4;
/// In manoeuvre times. The longest is 1.
constexpr double kShortestPiece = 0.3;
/// The most problems and roll-outs that a brood tries.
constexpr int kMostProblems = 8;
constexpr int kMostRollOuts = 4096;
/// Once so many of its problems have failed, it is also cut from attempts that fall short of their goals.
constexpr int kMostFailures = 3;

}  // namespace

void Generator::draw_state(Random& random, StateArray& x) const {
  const Model& model = dynamics_.model;
  for (int attempt = 0; attempt < 200; ++attempt) {
    // Queries mostly start and end at rest, and pass through calm states more than through wild ones.
    const double spread = random.chance(kRestChance) ? 0 : random.uniform();
    sample_state(model, spread, random, x);
    for (int i = 0; i < model.state_size(); ++i) {
      if (model.is_angle(i) && random.chance(kAnyAngleChance)) x[i] = random.uniform(-kPi, kPi);
    }
    if (model.attitude >= 0 && random.chance(kAnyAttitudeChance)) {
      StateArray wild{};
      sample_state(model, 1, random, wild);
      std::copy_n(&wild[model.attitude], 4, &x[model.attitude]);
    }
    if (within_limits(model, x)) break;
  }
}

void Generator::draw_problem(Random& random) {
  const Model& model = dynamics_.model;
  const Scales& scales = dynamics_.scales;
  draw_state(random, task_.start);
  draw_state(random, task_.goal);
  const double duration = scales.time * random.uniform(kShortestProblem, kLongestProblem);
  const double yaw = random.uniform(-kPi, kPi) * (model.attitude >= 0 ? kYawShare : 1);
  dynamics_.symmetry.turn(yaw, std::cos(yaw), std::sin(yaw), task_.goal);
  const bool anywhere = random.chance(kAnywhereChance);
  for (int axis = 0; axis < model.positions; ++axis) {
    task_.start[axis] = 0;
    task_.goal[axis] = kProblemDistance * scales.speed * duration * random.peaked();
    task_.tolerance[axis] = anywhere ? kInfinity : 0;
  }
  for (const int i : dynamics_.symmetry.slides) {
    const double goal = task_.start[i] + kProblemDistance * scales.rate[i] * duration * random.peaked();
    task_.goal[i] = std::clamp(goal, model.typical[i].min, model.typical[i].max);
    task_.tolerance[i] = anywhere ? kInfinity : 0;
  }
  for (int i = 0; i < model.state_size(); ++i) {
    if (!scales.one_way[i]) continue;
    task_.goal[i] = task_.start[i] = random.uniform(model.typical[i].min, model.typical[i].max);
    task_.tolerance[i] = kInfinity;
  }

  trajectory_.states.resize(2, model.state_size());
  trajectory_.actions.resize(1, model.control_size());
  std::copy_n(task_.start.begin(), model.state_size(), trajectory_.states[0].begin());
  std::copy_n(task_.goal.begin(), model.state_size(), trajectory_.states[1].begin());
  for (int j = 0; j < model.control_size(); ++j) {
    trajectory_.actions[0][j] =
        std::lerp(model.control[j].min, model.control[j].max, 0.5 + 0.2 * random.peaked());
  }
  // The controls that the primitives leave unused are what the repair closes the jumps with.
  optimiser_.set_task(task_, kControlShare);
  const int steps = static_cast<int>(duration / model.dt);
  optimiser_.load(trajectory_, steps, optimiser_.usual_steps_per_interval(steps, kCoarseness));
}

PrimitiveSet Generator::make(int number, const Deadline& deadline) {
  PrimitiveSet brood(dynamics_.model);
  Random random(number);
  const auto wanted = [&] { return brood.size() < kBrood && !deadline.passed(); };
  for (int problems = 0, failures = 0; problems < kMostProblems && wanted(); ++problems) {
    if (solve(random, deadline) || (++failures > kMostFailures && std::isfinite(optimiser_.length()))) {
      put_on_steps(deadline);
      cut(random, brood);
    }
  }
  for (int tries = 0; tries < kMostRollOuts && wanted(); ++tries) roll_out(random, brood);
  return brood;
}

bool Generator::solve(Random& random, const Deadline& deadline) {
  draw_problem(random);
  if (!optimiser_.make_feasible({.patience = kPatience, .free_time = true}, deadline)) return false;
  optimiser_.loosen();
  optimiser_.descend({.time = kHurry, .free_time = true}, kHurryIterations, deadline);
  return true;
}

void Generator::put_on_steps(const Deadline& deadline) {
  optimiser_.extract(trajectory_);
  const int steps = std::max(1, static_cast<int>(std::ceil(optimiser_.length())));
  optimiser_.load(trajectory_, steps, optimiser_.usual_steps_per_interval(steps, kCoarseness));
  // Gaps that remain do no harm: each piece is rolled out from its own first state.
  optimiser_.descend({}, 4, deadline);
  optimiser_.extract(trajectory_);
}

void Generator::roll_out(Random& random, PrimitiveSet& brood) {
  const Model& model = dynamics_.model;
  draw_state(random, task_.start);
  start_guess(model, task_.start, trajectory_);
  const int steps =
      1 + static_cast<int>(dynamics_.scales.time / model.dt * random.uniform(kShortestPiece, 1));
  trajectory_.actions.resize(steps, model.control_size());
  // Each control moves steadily between two values, which are mild more often than not.
  const double spread = kControlShare * random.uniform();
  for (int j = 0; j < model.control_size(); ++j) {
    const double first = random.uniform(-spread, spread);
    const double last = random.uniform(-spread, spread);
    for (int step = 0; step < steps; ++step) {
      trajectory_.actions[step][j] = std::lerp(model.control[j].min, model.control[j].max,
                                               (1 + std::lerp(first, last, (step + 0.5) / steps)) / 2);
    }
  }
  const int kept = steps_within_bounds(0, steps);
  if (kept > 0) brood.add(trajectory_, 0, kept);
}

void Generator::cut(Random& random, PrimitiveSet& brood) {
  const Model& model = dynamics_.model;
  const double longest = dynamics_.scales.time / model.dt;
  const int length = count_of(trajectory_.actions);
  for (int step = 0; step < length; ++step) {
    for (int j = 0; j < model.control_size(); ++j) {
      trajectory_.actions[step][j] =
          std::clamp(trajectory_.actions[step][j], model.control[j].min, model.control[j].max);
    }
  }
  // The pieces overlap. They are spread evenly from end to end, and one that is lost has a second try
  // anywhere.
  const int count = kBrood - brood.size();
  for (int piece = 0; piece < 2 * count && brood.size() < kBrood; ++piece) {
    const int steps = std::min(length, 1 + static_cast<int>(longest * random.uniform(kShortestPiece, 1)));
    const double place = count > 1 && piece < count ? piece / (count - 1.0) : random.uniform();
    const int first = static_cast<int>(std::lround(place * (length - steps)));
    const int kept = steps_within_bounds(first, steps);
    if (kept == steps || kept > kShortestPiece * longest) brood.add(trajectory_, first, kept);
  }
}

int Generator::steps_within_bounds(int first, int steps) {
  const Model& model = dynamics_.model;
  const int n = model.state_size();
  // Rounded as it would be stored.
  PrimitiveSet piece(model);
  piece.add(trajectory_, first, steps);
  StateArray x{};
  std::copy_n(piece.start(0), n, x.begin());
  std::array<double, Model::kMaxStateSize + Model::kMaxControlSize + 1> inputs{};
  const std::span in(inputs.data(), model.step.inputs);
  in.back() = model.dt;
  for (int step = 0;; ++step) {
    for (int i = 0; i < n; ++i) {
      if (!(x[i] >= task_.low[i] && x[i] <= task_.high[i])) return step - 1;
    }
    if (!within_limits(model, x)) return step - 1;
    if (step == steps) return steps;
    std::copy_n(x.begin(), n, in.begin());
    piece.write_control(model, 0, step, in.subspan(n));
    if (!within_control_limits(model, in)) return step;
    tape::evaluate<double>(model.step, in, std::span(x.data(), n), scratch_);
  }
}

}  // namespace kinostitch
