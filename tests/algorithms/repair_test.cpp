// The optimiser's parts against known answers.

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "dynamics/sampling.hpp"
#include "fleet.hpp"
#include "repair/shooting.hpp"

namespace kinostitch::test {
namespace {

/// Those of [B A gap].
int columns_of(const Stages& stages) { return stages.unknowns() + 1; }
double& entry_of(Stages& stages, int stage, int row, int column) {
  return stages.dynamics[stage][row * stages.width + stages.v(column)];
}

bool solve(Stages& stages) {
  if (!KINOSTITCH_LANES(backward_pass)(stages)) return false;
  KINOSTITCH_LANES(forward_pass)(stages);
  return true;
}

/// x' = x + u from x = 1, at a cost of `weight` (x² + u²). A small weight makes the dynamics all but exact.
Stages regulator(int count, double weight) {
  Stages stages;
  stages.reshape(count, 1, 1, 0);
  for (int k = 0; k < count; ++k) {
    entry_of(stages, k, 0, 0) = entry_of(stages, k, 0, 1) = 1;
    entry_of(stages, k, 0, 2) = k == 0 ? 1 : 0;
    stages.curvature[0][k] = stages.curvature[1][k] = weight;
  }
  return stages;
}

TEST(Riccati, FindsTheRegulatorsGain) {
  // P = 1 + P - P² / (1 + P) makes P the golden ratio, and the gain its inverse.
  constexpr double kGain = 1 / std::numbers::phi;
  Stages stages = regulator(40, 1e-7);
  ASSERT_TRUE(solve(stages));
  for (int k = 0; k < 10; ++k) {
    EXPECT_NEAR(stages.step[0][k], std::pow(1 - kGain, k + 1), 1e-6);
    EXPECT_NEAR(stages.step[1][k], -kGain * std::pow(1 - kGain, k), 1e-6);
  }
}

TEST(Riccati, RefusesAProblemThatIsNotConvex) {
  for (const double curvature : {-5.0, std::nan("")}) {
    Stages stages = regulator(10, 0.1);
    stages.curvature[1][4] = curvature;
    EXPECT_FALSE(solve(stages));
  }
}

constexpr int kMostRows = 3;

void randomise(Stages& stages, Random& random) {
  for (int k = 0; k < stages.count; ++k) {
    std::fill_n(stages.dynamics[k], stages.states * stages.width, 0);
    for (int i = 0; i < stages.states; ++i) {
      for (int j = 0; j < columns_of(stages); ++j) entry_of(stages, k, i, j) = random.peaked();
    }
    for (int i = 0; i < stages.unknowns(); ++i) {
      stages.curvature[i][k] = random.uniform(0.01, 1);
      stages.gradient[i][k] = random.peaked();
    }
    stages.row_count[k] = random.below(kMostRows + 1);
    for (int j = 0; j < stages.row_count[k] * stages.width; ++j)
      stages.rows[k][j] = j % stages.width <= stages.one() ? random.peaked() : 0;
  }
}

/// Of the objective that `Stages` states, at its `step`.
std::vector<double> objective_gradient(Stages& stages) {
  const int n = stages.states;
  const int unknowns = stages.unknowns();
  std::vector<double> gradient(stages.count * unknowns);
  const auto add_square = [&](int k, const double* row) {
    const int past = k > 0 ? n : 0;
    double residual = row[unknowns + n];
    for (int j = 0; j < unknowns; ++j) residual += row[j] * stages.step[j][k];
    for (int j = 0; j < past; ++j) residual += row[unknowns + j] * stages.step[j][k - 1];
    for (int j = 0; j < unknowns; ++j) gradient[k * unknowns + j] += residual * row[j];
    for (int j = 0; j < past; ++j) gradient[(k - 1) * unknowns + j] += residual * row[unknowns + j];
  };
  for (int k = 0; k < stages.count; ++k) {
    for (int i = 0; i < n; ++i) {
      std::vector<double> row(stages.width);
      row[i] = -1;
      for (int j = 0; j < columns_of(stages); ++j) row[n + j] = entry_of(stages, k, i, j);
      add_square(k, row.data());
    }
    for (int row = 0; row < stages.row_count[k]; ++row) add_square(k, stages.rows[k] + row * stages.width);
    for (int j = 0; j < unknowns; ++j)
      gradient[k * unknowns + j] += stages.curvature[j][k] * stages.step[j][k] + stages.gradient[j][k];
  }
  return gradient;
}

TEST(Riccati, ReachesTheMinimumAtEverySize) {
  Random random(1);
  // One workspace for all, so that each size finds another's leavings.
  Stages stages;
  for (int states = 1; states <= Model::kMaxStateSize; ++states) {
    for (const int controls : {Model::kMaxControlSize + 1, 1, 2, 3, 4, 5}) {
      stages.reshape(1 + random.below(12), states, controls, kMostRows);
      randomise(stages, random);
      ASSERT_TRUE(solve(stages));
      for (const double slope : objective_gradient(stages))
        ASSERT_NEAR(slope, 0, 1e-9) << states << " states, " << controls << " controls";
    }
  }
}

/// `unknowns` are the controls, the time scale and the state, as in the columns of the stages' dynamics.
State end_of_interval(const Model& model, const std::vector<double>& unknowns, int steps) {
  const int m = model.control_size();
  State x(unknowns.begin() + m + 1, unknowns.end());
  for (int step = 0; step < steps; ++step) {
    x.insert(x.end(), unknowns.begin(), unknowns.begin() + m);
    x.push_back(unknowns[m] * model.dt);
    x = tape::evaluate(model.step, x);
  }
  return x;
}

void expect_linearisation_follows(const Model& model, Random& random) {
  constexpr int kIntervals = 11;
  constexpr double kStep = 1e-6;
  const int n = model.state_size();
  const int m = model.control_size();
  const Dynamics dynamics(model);
  Shooting shooting(dynamics);
  Iterate iterate;
  // Some intervals get two steps, and some three.
  shooting.lay_out(27, kIntervals, 1);
  shooting.make_room(iterate);
  const auto samples = sample_steps(model, kIntervals + 1);
  for (int k = 0; k <= kIntervals; ++k) {
    for (int i = 0; i < n; ++i) iterate.x[i][k] = samples[k][i];
    for (int j = 0; j <= m; ++j) iterate.u[j][k] = j < m ? samples[k][n + j] : random.uniform(0.5, 2);
  }
  std::vector<double> scale(m + 1 + n);
  for (double& value : scale) value = random.uniform(0.5, 2);
  Stages stages;
  stages.reshape(kIntervals, n, m + 1, 0);
  KINOSTITCH_LANES(evaluate)(shooting, iterate);
  KINOSTITCH_LANES(linearise)(shooting, iterate, shooting.steps_per_interval, scale.data(), stages);
  write_gaps(iterate, n, &scale[m + 1], stages);

  for (int k = 0; k < kIntervals; ++k) {
    const auto end_with = [&](int moved, double by) {
      std::vector<double> unknowns(scale.size());
      for (int j = 0; j < count_of(unknowns); ++j)
        unknowns[j] = j <= m ? iterate.u[j][k] : iterate.x[j - m - 1][k];
      unknowns[moved] += by * scale[moved];
      return end_of_interval(model, unknowns, shooting.first_step(k + 1) - shooting.first_step(k));
    };
    for (int j = 0; j < columns_of(stages); ++j) {
      const bool gap = j == count_of(scale);
      const State above = gap ? end_with(0, 0) : end_with(j, kStep);
      const State below = gap ? samples[k + 1] : end_with(j, -kStep);
      for (int i = 0; i < n; ++i) {
        const double expected = (above[i] - below[i]) / (gap ? 1 : 2 * kStep) / scale[m + 1 + i];
        ASSERT_NEAR(entry_of(stages, k, i, j), expected, (gap ? 1e-11 : 1e-6) * (1 + std::abs(expected)))
            << "interval " << k << ", row " << i << ", column " << j;
      }
    }
  }
}

TEST(Shooting, GapsAndSlopesFollowEveryRobotsSteps) {
  Random random(2);
  for (const std::string& name : fleet()) {
    SCOPED_TRACE(name);
    expect_linearisation_follows(fleet_robot(name).model(), random);
  }
}

TEST(Shooting, FewerStepsEstimateTheSlopes) {
  constexpr int kIntervals = 8;
  constexpr int kHold = 12;
  const Robot robot = built_in_robot("quad2d_v0");
  const Dynamics dynamics(robot.model());
  Shooting shooting(dynamics);
  Iterate iterate;
  shooting.lay_out(kIntervals * kHold - 3, kIntervals, 1);
  shooting.make_room(iterate);
  for (int k = 0; k <= kIntervals; ++k) {
    for (int i = 0; i < 6; ++i) iterate.x[i][k] = 0.1 * k;
    for (int j = 0; j < 3; ++j) iterate.u[j][k] = 1 + 0.03 * j * k;
  }
  KINOSTITCH_LANES(evaluate)(shooting, iterate);
  const std::vector<double> scale(9, 1);
  const auto slopes_in = [&](int steps) {
    Stages stages;
    stages.reshape(kIntervals, 6, 3, 0);
    KINOSTITCH_LANES(linearise)(shooting, iterate, steps, scale.data(), stages);
    std::vector<double> slopes;
    for (int k = 0; k < kIntervals; ++k)
      slopes.insert(slopes.end(), stages.dynamics[k], stages.dynamics[k] + 6 * stages.width);
    return slopes;
  };
  const std::vector<double> exact = slopes_in(kHold);
  const auto error_in = [&](int steps) {
    const std::vector<double> rough = slopes_in(steps);
    double error = 0;
    double size = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
      error += square(rough[i] - exact[i]);
      size += square(exact[i]);
    }
    return std::sqrt(error / size);
  };
  EXPECT_LT(error_in(4), 0.05);
  EXPECT_LT(error_in(6), error_in(4));
  EXPECT_LT(error_in(4), error_in(2));
}

}  // namespace
}  // namespace kinostitch::test
