// Problems that are awkward for a planner, and what a goal and a world may say.

#include "planner/planning.hpp"

namespace kinostitch::test {
namespace {

TEST(EdgeCases, AStartAtTheGoalIsSolvedWithNoWork) {
  for (const std::string& name : fleet()) {
    Problem problem = detour(name);
    problem.goal.state = problem.start;
    const Result result = solve(problem);
    EXPECT_TRUE(is_solution(problem, result));
    EXPECT_TRUE(result.trajectory.actions.empty()) << name;
    EXPECT_EQ(result.stats.expansions + result.stats.repair_iterations, 0) << name;
  }
}

TEST(EdgeCases, AGoalThreeMillimetresBesideTheStart) {
  for (const std::string& name : fleet()) {
    Problem problem = open_problem(name);
    problem.start = problem.goal.state = calm_state(problem.robot, 4, 3);
    problem.goal.state[roams(problem.robot) ? 1 : 0] += 0.003;
    // The acrobot's distance halves its angles.
    if (problem.robot.model().positions == 0) problem.goal.state[0] += 0.003;
    const Result result = solve(problem);
    EXPECT_TRUE(is_solution(problem, result));
    EXPECT_FALSE(result.trajectory.actions.empty()) << name;
  }
}

TEST(EdgeCases, AHeadingMayBeAnyNumber) {
  for (const char* name : {"unicycle1_v0", "car1_v0"}) {
    for (const auto& [from, to] : {std::pair(kPi, -kPi), {-kPi, kPi}, {-20.0, 0.0}, {0.0, -20.0}}) {
      Problem problem = detour(name);
      std::fill(problem.start.begin() + 2, problem.start.end(), from);
      std::fill(problem.goal.state.begin() + 2, problem.goal.state.end(), to);
      EXPECT_TRUE(solves(problem)) << from << " to " << to;
    }
  }
}

TEST(EdgeCases, WholeTurnsAreNotDriven) {
  Problem problem = open_problem("unicycle1_v0");
  problem.start[2] = -20 * kPi;
  problem.goal.state[2] = 20 * kPi;
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  double turned = 0;
  for (std::size_t k = 0; k < result.trajectory.actions.size(); ++k)
    turned += result.trajectory.actions[k][1] * result.trajectory.dt;
  EXPECT_LT(std::abs(turned), 3 * kPi);
}

TEST(EdgeCases, AStartAndAGoalOnTheBounds) {
  for (const std::string& name : fleet()) {
    Problem problem = open_problem(name);
    const int positions = problem.robot.model().positions;
    if (positions == 0) continue;
    problem.environment.min[0] = problem.start[0];
    problem.environment.min[positions - 1] = problem.start[positions - 1];
    if (roams(problem.robot)) problem.environment.max[0] = problem.goal.state[0];
    EXPECT_TRUE(solves(problem));
  }
}

TEST(EdgeCases, AStartAtFullSpeed) {
  for (const auto& [name, entry] : {std::pair("unicycle2_v0", 3),
                                    {"car2_v0", 3},
                                    {"integrator2_2d_v0", 2},
                                    {"quad2d_v0", 3},
                                    {"quad2dpole_v0", 4},
                                    {"quad3d_v0", 7},
                                    {"boat", 3},
                                    {"airplane", 6}}) {
    Problem problem = open_problem(name);
    problem.start[entry] = problem.robot.state()[entry].max;
    EXPECT_TRUE(solves(problem));
  }
}

TEST(EdgeCases, AGoalThatAllButTouchesAWall) {
  constexpr double kGap = 1e-4;
  for (const char* name : {"unicycle1_v0", "unicycle2_v0", "car1_v0", "car2_v0", "quad2d_v0", "quad3d_v0"}) {
    Problem problem = open_problem(name);
    const BodyShape& body = problem.robot.model().bodies[0];
    problem.environment.obstacles = {wall(7 + body.half_length + body.radius + kGap, 3, 1, 2)};
    EXPECT_TRUE(solves(problem)) << "ahead";
    problem.environment.obstacles = {wall(6.5, 2.5 - body.half_width - body.radius - kGap, 2, 1)};
    EXPECT_TRUE(solves(problem)) << "beside";
  }
}

TEST(EdgeCases, AForwardOnlyRobotTurnsRoundForAGoalBehindIt) {
  for (const char* name : {"unicycle1_v1", "unicycle1_v2"}) {
    Problem problem = open_problem(name);
    problem.start = {4, 3, 0};
    problem.goal.state = {3.5, 3, 0};
    const Result result = solve(problem);
    ASSERT_TRUE(is_solution(problem, result));
    for (std::size_t k = 0; k < result.trajectory.actions.size(); ++k)
      ASSERT_GT(result.trajectory.actions[k][0], 0) << name;
  }
}

TEST(EdgeCases, AQuaternionMayBeNegatedOrRounded) {
  using Quaternion = std::array<double, 4>;
  for (const auto& [from, to] : {std::pair<Quaternion, Quaternion>{{0, 0, 0, -1}, {0, 0, 0, 1}},
                                 {{0, 0, 0, 1}, {0, 0, 0, -1}},
                                 {{0, 0, 0.71, 0.71}, {0, 0, -0.38, -0.92}}}) {
    Problem problem = detour("quad3d_v0");
    std::ranges::copy(from, &problem.start[3]);
    std::ranges::copy(to, &problem.goal.state[3]);
    EXPECT_TRUE(solves(problem)) << from[3] << " to " << to[3];
  }
}

TEST(EdgeCases, TenThousandObstacles) {
  Random random(1);
  Environment forest{{0, 0, 0}, {150, 150, 3}};
  for (int row = 0; row < 100; ++row) {
    for (int column = 0; column < 100; ++column) {
      const auto near = [&](int place) { return 1.5 * place + 0.75 + random.uniform(-0.2, 0.2); };
      forest.obstacles.push_back({Obstacle::Shape::kCylinder, {near(column), near(row), 0}, {0.12, 20}});
    }
  }
  for (const char* name : {"unicycle1_v0", "quad3d_v0"}) {
    const Robot robot = fleet_robot(name);
    EXPECT_TRUE(solves({robot, forest, calm_state(robot, 60, 60), {calm_state(robot, 75, 69)}}));
  }
}

TEST(EdgeCases, AGapIsPassedOnlyIfItIsWiderThanTheRobot) {
  const Problem open = open_problem("unicycle1_v0");
  EXPECT_TRUE(solves(divided(open, 0.3, 0.3, 4)));
  for (const Algorithm algorithm : kAlgorithms) {
    const Result result = solve(divided(open, 0.3, 0.24), {.algorithm = algorithm, .timeout = 0.05});
    EXPECT_TRUE(is_failure(result, {Status::kTimedOut, Status::kUnreachable}));
  }
}

TEST(EdgeCases, ANarrowGapTakesFewExpansions) {
  // The rotor is 0.2 high.
  const Problem problem = divided(open_problem("quad2d_v0"), 0.3, 0.23, 4);
  Planner planner = planner_for(problem);
  constexpr int kSeeds = 20;
  std::int64_t expansions = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Result result = planner.plan(problem.start, problem.goal, patient(seed));
    EXPECT_TRUE(is_solution(problem, result));
    expansions += result.stats.expansions;
  }
  EXPECT_LT(expansions / kSeeds, 3000);
}

TEST(EdgeCases, ACarTurnsRoundRatherThanReverseAllTheWay) {
  Problem problem = open_problem("car1_v0");
  problem.environment.max[0] = 30;
  problem.start = {2, 3, kPi, kPi};
  problem.goal.state = {28, 3, kPi, kPi};
  Planner planner = planner_for(problem);
  // It reverses at 0.1 m/s, and drives at 0.5.
  for (int seed = 0; seed < 5; ++seed) {
    const Result result = planner.plan(problem.start, problem.goal, patient(seed));
    EXPECT_TRUE(is_solution(problem, result));
    EXPECT_LT(result.trajectory.duration(), 130);
  }
}

TEST(EdgeCases, ACertainCrashTimesOut) {
  for (const Algorithm algorithm : kAlgorithms) {
    const Result result = solve(certain_crash(), {.algorithm = algorithm, .timeout = 0.05});
    EXPECT_TRUE(is_failure(result, {Status::kTimedOut}));
    EXPECT_GE(result.stats.time_s, 0.05);
  }
}

TEST(Goals, EveryAlgorithmReachesARegionAndKeepsAMargin) {
  Problem car = open_problem("unicycle2_v0");
  car.environment.margin = 0.2;
  car.environment.obstacles = {{Obstacle::Shape::kBox, {3.5, 2.5}, {3, 0.3}, 1.0},
                               {Obstacle::Shape::kCylinder, {5.3, 4}, {0.5, 2}}};
  car.goal.tolerance = {0.2, 0, kInfinity, 0, 0};

  Problem drone = open_problem("quad3d_v0");
  drone.environment.margin = 0.2;
  drone.environment.obstacles = {{Obstacle::Shape::kCylinder, {3.5, 3, 1}, {0.7, 2}},
                                 {Obstacle::Shape::kSphere, {5, 4, 2}, {0.5}}};
  drone.goal.tolerance = {0, 0.4, 0.4};
  drone.goal.tolerance.resize(drone.start.size(), kInfinity);

  for (const Algorithm algorithm : kAlgorithms) {
    Settings settings = patient();
    settings.algorithm = algorithm;
    EXPECT_TRUE(solves(car, settings)) << static_cast<int>(algorithm);
    EXPECT_TRUE(solves(drone, settings)) << static_cast<int>(algorithm);
  }
}

TEST(Goals, ARegionNeedNotBeFreeInItsMiddle) {
  Problem problem = open_problem("unicycle1_v0");
  problem.environment.obstacles = {wall(6.5, 3, 1, 1)};
  problem.goal.tolerance = {1, 1, 0.1};
  EXPECT_TRUE(solves(problem));
  problem.goal = {{9, 3, 0}, {1.5, kInfinity, kInfinity}};
  EXPECT_TRUE(solves(problem)) << "out of bounds";
}

TEST(Goals, AStartInTheRegionStays) {
  Problem problem = open_problem("unicycle1_v0");
  problem.goal.tolerance = {kInfinity, 0.1, 0.1};
  const Result result = solve(problem);
  EXPECT_TRUE(is_solution(problem, result));
  EXPECT_TRUE(result.trajectory.actions.empty());
}

}  // namespace
}  // namespace kinostitch::test
