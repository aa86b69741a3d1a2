// What moves, against the same shapes standing still where they are at each time.

#include "moving/scenes.hpp"
#include "shapes/random_shapes.hpp"
#include "verify/clearance.hpp"
#include "world/traffic.hpp"

namespace kinostitch::test {
namespace {

/// On a path of three rows, with angles, from 0.1 s to 0.9 s.
Obstacle random_mover(Random& random, int dimensions) {
  Obstacle obstacle = random.chance(0.3) ? polygon_obstacle(random_star(random, {0.2, 0.1}, 1, 7))
                                         : random_obstacle(random, 0, 1);
  obstacle.center.clear();
  obstacle.angle = 0;
  if (obstacle.shape == Obstacle::Shape::kBox) obstacle.size.resize(dimensions);
  for (const double time : {0.1, random.uniform(0.2, 0.8), 0.9}) {
    std::vector<double>& row = obstacle.path.emplace_back(1, time);
    for (int i = 0; i <= dimensions; ++i) row.push_back(random.uniform(-2, 2));
  }
  return obstacle;
}

Obstacle frozen_at(Obstacle obstacle, double time) {
  const auto& path = obstacle.path;
  const int row = time < path[1][0] ? 0 : 1;
  const double share = std::clamp((time - path[row][0]) / (path[row + 1][0] - path[row][0]), 0.0, 1.0);
  for (std::size_t i = 1; i < path[0].size(); ++i)
    obstacle.center.push_back(std::lerp(path[row][i], path[row + 1][i], share));
  obstacle.angle = obstacle.center.back();
  obstacle.center.pop_back();
  obstacle.path.clear();
  if (obstacle.points.empty()) return obstacle;
  for (Vertex& point : obstacle.points) {
    const Vector3 turned = Rotation::about_vertical(obstacle.angle)({point[0], point[1], 0});
    point = {obstacle.center[0] + turned[0], obstacle.center[1] + turned[1]};
  }
  return polygon_obstacle(obstacle.points);
}

Environment world_of(const Obstacle& obstacle) { return {{-9, -9, -9}, {9, 9, 9}, {obstacle}, 0.05}; }

TEST(Movers, TheVerifierAgreesWithDenseSamplesBetweenSteps) {
  Random random(5);
  std::array<int, 2> verdicts{};
  for (int round = 0; round < 150; ++round) {
    const Robot robot = built_in_robot(round % 3 == 0 ? "integrator2_3d_v0" : "unicycle1_v0");
    const Model& model = robot.model();
    const Obstacle mover = random_mover(random, model.dimensions);
    State start = random_state(robot, random);
    for (double& value : start) value *= 0.4;
    const Trajectory motion = random_motion(robot, 10, random);
    std::vector<std::vector<double>> controls;
    for (std::size_t k = 0; k < 10; ++k)
      controls.emplace_back(motion.actions[k].begin(), motion.actions[k].end());
    const Trajectory trajectory = roll_out(robot, start, controls);
    double least = kInfinity;
    for (int sample = 0; sample <= 400; ++sample) {
      const int k = std::min(sample / 40, 9);
      State x(start.size());
      for (std::size_t i = 0; i < x.size(); ++i)
        x[i] = std::lerp(trajectory.states[k][i], trajectory.states[k + 1][i], sample / 40.0 - k);
      const double time = sample / 40.0 * robot.dt();
      const double still = ExactClearance(model, world_of(frozen_at(mover, time))).at(x, 1).clearance;
      if (sample % 40 == 7) {
        EXPECT_NEAR(ExactClearance(model, world_of(mover)).at(x, 1, time).clearance, still, 1e-9);
      }
      least = std::min(least, still);
    }
    // The samples are up to 5 cm apart.
    if (least > -2e-3 && least < 0.06) continue;
    const auto violations = check({robot, world_of(mover), start, {start}}, trajectory);
    const bool hit = std::ranges::any_of(violations, [](const Violation& each) {
      return each.kind == Violation::Kind::kPenetration || each.kind == Violation::Kind::kPenetrationBetween;
    });
    EXPECT_EQ(hit, least < 0) << round;
    ++verdicts[hit ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(verdicts), 15);
}

TEST(Movers, AThinFastOneIsCaughtBetweenTwoStates) {
  Problem problem = open_problem("unicycle1_v0");
  problem.goal.state = problem.start;
  problem.environment.obstacles = {block(1.49, 1.51, -47, -46.99, {0, 1000})};
  const auto violations = check(problem, roll_out(problem.robot, problem.start, {{0, 0}}));
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0].kind, Violation::Kind::kPenetrationBetween);
}

TEST(Movers, TheKernelsGiveTheFrozenDistanceAndItsDerivatives) {
  constexpr double kStep = 1e-6;
  constexpr int kLanes = simd::kGroup;
  Random random(6);
  int smooth = 0;
  for (int round = 0; round < 200; ++round) {
    const int dimensions = 2 + round % 2;
    const int rows = dimensions == 3 ? 7 : 4;
    const Obstacle mover = random_mover(random, dimensions);
    const Traffic traffic = traffic_of(world_of(mover), dimensions);
    // The pose and then the time, and the distance and then its gradient.
    std::array<double, 8> at{};
    for (int i = 0; i <= rows; ++i)
      at[i] = i == rows ? random.uniform() : i == 2 && dimensions == 2 ? 0 : random.uniform(-1, 1);
    simd::Table<double> in;
    simd::Table<double> out;
    in.reshape(8, kLanes);
    out.reshape(9, kLanes);
    const BodyBatch body{
        0.3, 0.2, 0, in[0], in[1], in[2], in[3], kLanes, nullptr, dimensions == 3 ? 0.1 : 0, kLanes};
    const auto measure = [&](int row, double change) {
      for (int i = 0; i <= rows; ++i) std::fill_n(in[i], kLanes, at[i] + (i == row ? change : 0));
      signed_distance(traffic, body, in[rows], 10, out[0], out[1], kLanes);
      return out[0][0];
    };
    const double distance = measure(0, 0);
    EXPECT_EQ(collides(traffic, body, in[rows]), distance < 0);
    World still;
    still.build(world_of(frozen_at(mover, at[rows])), dimensions);
    KINOSTITCH_LANES(signed_distance)(still, body, 10, out[0], nullptr, 0);
    if (distance < 0) continue;
    EXPECT_NEAR(distance, out[0][0], 1e-3);
    for (int row = 0; row <= rows && dimensions == 2; ++row) {
      if (row == 2) continue;
      const double slope = (measure(row, kStep) - measure(row, -kStep)) / (2 * kStep);
      EXPECT_NEAR(out[1 + row][0], slope, 1e-3 * (1 + std::abs(slope))) << round << " " << row;
    }
    const double by_time = (measure(rows, kStep) - measure(rows, -kStep)) / (2 * kStep);
    smooth += std::abs(out[1 + rows][0] - by_time) < 0.02 * (1 + std::abs(by_time)) ? 1 : -20;
  }
  // In space, the nearest points of round shapes are only approached.
  EXPECT_GT(smooth, 100);
}

}  // namespace
}  // namespace kinostitch::test
