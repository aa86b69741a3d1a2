// The gradients that both optimisers step along, against finite differences of their costs.

#include <gtest/gtest.h>

#include "problems.hpp"
#include "repair/fddp_penalties.hpp"
#include "repair/residuals.hpp"
#include "repair/ride_objective.hpp"

namespace kinostitch::test {
namespace {

/// A task that a motion through the middle of its world breaks in every way: the bodies meet an obstacle, and
/// the goal is a region in some entries, free in others, and exact in the rest.
struct Obstructed {
  explicit Obstructed(const std::string& name) : Obstructed(detour(name)) {}
  explicit Obstructed(Problem given) : problem(std::move(given)) {
    problem.environment.obstacles.push_back(wall(0.3, -0.2, 0.5, 0.5));
    world.build(problem.environment, model.dimensions);
    task = Task(model, problem.environment, world, problem.start, problem.goal);
    task.tolerance[0] = 0.1;
    task.tolerance[model.state_size() - 1] = kInfinity;
  }

  /// Near the obstacle. Each entry and control lies beyond its bounds a third of the time.
  void scatter(simd::Table<double>& x, simd::Table<double>& u, int count, Random& random) const {
    const auto stretched = [&](const std::vector<Entry>& entries) {
      std::vector<double> row = random_row(entries, random);
      for (int i = 0; i < count_of(row); ++i) {
        if (entries[i].kind == Entry::Kind::kBounded)
          row[i] += (row[i] - (entries[i].min + entries[i].max) / 2) / 2;
      }
      return row;
    };
    const State middle = roams(problem.robot) ? calm_state(problem.robot, 4, 3) : State(model.state_size());
    for (int k = 0; k <= count; ++k) {
      State state = stretched(model.state);
      model.normalise(state);
      for (int i = 0; i < model.positions; ++i)
        state[i] = middle[i] + 0.6 * unit_of(problem.robot) * random.uniform(-1, 1);
      const std::vector<double> control = stretched(model.control);
      for (int i = 0; i < model.state_size(); ++i) x[i][k] = state[i];
      for (int j = 0; j < model.control_size(); ++j) u[j][k] = control[j];
    }
  }

  Problem problem;
  const Model& model = problem.robot.model();
  Dynamics dynamics{model};
  World world;
  Task task{model};
};

/// The derivative of `cost` by `value`, in units of `scale`.
template <class Cost>
double central_difference(double& value, double scale, const Cost& cost) {
  constexpr double kStep = 1e-7;
  const double kept = value;
  value = kept + kStep * scale;
  const double above = cost();
  value = kept - kStep * scale;
  const double below = cost();
  value = kept;
  return (above - below) / (2 * kStep);
}

class Gradients : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, Gradients, testing::ValuesIn(fleet()),
                         [](const auto& info) { return info.param; });

void expect_penalties_follow_the_cost(const Obstructed& scene) {
  constexpr int kSteps = 19;
  const int n = scene.model.state_size();
  const int m = scene.model.control_size();
  Random random(1);
  Runner runner(scene.dynamics);
  FddpIterate iterate;
  iterate.reshape(scene.model, kSteps);
  scene.scatter(iterate.x, iterate.u, kSteps, random);
  const auto close_up = [&] {
    iterate.pad(scene.model);
    iterate.measure_gaps(scene.dynamics, runner, scene.task.start);
  };
  close_up();
  FddpPenalties penalties(scene.dynamics);
  penalties.set_task(scene.task);
  penalties.set_weights({.effort = 0.1, .goal = 0.01}, iterate);
  const auto cost = [&] {
    close_up();
    return penalties.cost(iterate);
  };

  cost();
  EXPECT_FALSE(penalties.satisfied());
  FddpModel model;
  model.linearise_dynamics(scene.dynamics, runner, iterate);
  penalties.linearise(iterate, model);
  ASSERT_GT(model.first_row[kSteps + 1], 0) << "no body met the obstacle";
  for (int k = 0; k <= kSteps; ++k) {
    for (int i = k < kSteps ? 0 : m; i < m + n; ++i) {
      double slope = model.gradient[k][i];
      for (int row = model.first_row[k]; row < model.first_row[k + 1]; ++row)
        slope += model.rows[row][i] * model.rows[row][m + n];
      const double scale = penalties.scale()[i];
      const double expected = central_difference(i < m ? iterate.u[i][k] : iterate.x[i - m][k], scale, cost);
      EXPECT_NEAR(slope * scale, expected, 1e-5 * (1 + std::abs(expected)))
          << "node " << k << ", entry " << i;
    }
  }
}

TEST_P(Gradients, OfFddpsPenaltiesFollowTheCost) { expect_penalties_follow_the_cost(Obstructed(GetParam())); }

/// Of the objective that `Stages` states, by one of stage k's unknowns, where all are zero.
double slope_at_rest(const Stages& stages, int k, int unknown) {
  const int n = stages.states;
  const int constant = stages.one();
  const auto by_column = [&](int stage, int column) {
    const auto entry = [&](int i, int j) { return stages.dynamics[stage][i * stages.width + j]; };
    double slope = column < n ? -entry(column, constant) : 0;
    for (int i = 0; i < n && column >= n; ++i) slope += entry(i, column) * entry(i, constant);
    const double* row = stages.rows[stage];
    for (int i = 0; i < stages.row_count[stage]; ++i, row += stages.width)
      slope += row[column] * row[constant];
    return slope;
  };
  const bool starts_next = unknown < n && k + 1 < stages.count;
  return stages.gradient[unknown][k] + by_column(k, unknown) +
         (starts_next ? by_column(k + 1, stages.unknowns() + unknown) : 0);
}

constexpr int kIntervals = 19;

void expect_residuals_follow_the_cost(const Obstructed& scene, int steps, double ride_weight = 0) {
  const int n = scene.model.state_size();
  const int m = scene.model.control_size();
  Random random(1);
  Shooting shooting(scene.dynamics);
  Residuals residuals(scene.dynamics);
  residuals.set_task(scene.task, 0.9, shooting);
  shooting.lay_out(steps, kIntervals, 1);
  Iterate iterate;
  shooting.make_room(iterate);
  scene.scatter(iterate.x, iterate.u, kIntervals, random);
  for (int k = 0; k < kIntervals; ++k) iterate.u[m][k] = random.uniform(0.2, 2.2);
  residuals.reset(shooting, iterate, 1);
  const Objective objective{.time = 0.3, .effort = 0.02, .free_time = true, .ride = ride_weight};
  const RideCost ride_cost(scene.dynamics, {.cost = "0.1 * " + scene.model.control[0].name + "^2"});
  RideObjective ride;
  ride.set_cost(ride_cost);
  ride.set_task(scene.task);
  shooting.horizon = std::max(shooting.horizon, ride_weight > 0 ? ride_cost.clearance : 0);
  KINOSTITCH_LANES(evaluate)(shooting, iterate);
  ride.find_room(shooting, iterate);
  const auto cost = [&] {
    KINOSTITCH_LANES(evaluate)(shooting, iterate);
    return residuals.cost(shooting, iterate, objective) +
           (ride_weight > 0 ? ride_weight * ride.cost(shooting, iterate) : 0);
  };

  // Rounding in the differences grows with the cost.
  const double tolerance = 1e-6 + 1e-8 * cost();
  const double* scale = residuals.scale();
  Stages stages;
  stages.reshape(kIntervals, n, m + 1, count_of(shooting.constraints) + ride.most_rows());
  KINOSTITCH_LANES(linearise)(shooting, iterate, shooting.steps_per_interval, scale, stages);
  write_gaps(iterate, n, residuals.state_scale(), stages);
  residuals.model(shooting, iterate, objective,
                  ride_weight > 0 ? &ride.model_closeness(shooting, iterate, ride_weight) : nullptr, 1e-3,
                  stages);
  if (ride_weight > 0) ride.model(shooting, iterate, ride_weight, scale, stages);
  ASSERT_GT(std::ranges::max(stages.row_count), 0) << "no body met the obstacle";
  for (int k = 0; k < kIntervals; ++k) {
    for (int i = 0; i < stages.unknowns(); ++i) {
      const double expected = i < n ? central_difference(iterate.x[i][k + 1], scale[m + 1 + i], cost)
                                    : central_difference(iterate.u[i - n][k], scale[i - n], cost);
      EXPECT_NEAR(slope_at_rest(stages, k, i), expected, tolerance * (1 + std::abs(expected)))
          << "interval " << k << ", unknown " << i;
    }
  }
}

// With one sample, at the end of each interval. The rows of samples inside an interval are estimates.
TEST_P(Gradients, OfTheShootingsResidualsFollowTheCost) {
  expect_residuals_follow_the_cost(Obstructed(GetParam()), 2 * kIntervals - 3);
}

TEST_P(Gradients, OfTheRideFollowItsCost) {
  expect_residuals_follow_the_cost(Obstructed(GetParam()), 2 * kIntervals - 3, 0.05);
}

TEST(ControlLimits, HaveGradientsThatFollowTheCost) {
  Problem problem = detour("unicycle2_v0");
  problem.robot = robot_of(
      "{dynamics: unicycle2, integrator: rk4, limits: [{value: acceleration*speed, max: 0.02}, "
      "{value: speed*turn_rate, min: -0.1}, {value: turn_acceleration + sin(x), min: -0.5, max: 0.5}]}");
  expect_residuals_follow_the_cost(Obstructed(problem), kIntervals);
  expect_penalties_follow_the_cost(Obstructed(problem));
}

}  // namespace
}  // namespace kinostitch::test
