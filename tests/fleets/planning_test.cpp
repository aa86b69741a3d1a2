#include "fleets/fleets.hpp"

namespace kinostitch::test {
namespace {

Settings unhurried(std::uint64_t seed = 1) { return {.seed = seed, .timeout = 60}; }

testing::AssertionResult is_solution(const FleetProblem& problem, const FleetResult& result) {
  if (!result.solved()) return testing::AssertionFailure() << result.message;
  const std::vector<FleetViolation> violations = check(problem, result.trajectories);
  if (violations.empty()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "false success: " << violations[0].message;
}

void expect_solutions(const FleetProblem& problem, int seeds = 3) {
  FleetPlanner planner;
  for (int seed = 1; seed <= seeds; ++seed)
    EXPECT_TRUE(is_solution(problem, planner.plan(problem, unhurried(seed)))) << "seed " << seed;
}

FleetProblem example(const std::string& name) {
  return load_fleet(KINOSTITCH_SOURCE_DIR "/examples/fleets/" + name + ".yaml");
}

/// Each crosses a circle to where the one opposite starts. The kinds take turns.
FleetProblem circle(const std::vector<Robot>& kinds, int robots, double radius) {
  FleetProblem problem{{}, {{-radius - 2, -radius - 2, 0}, {radius + 2, radius + 2, 2}}};
  for (int i = 0; i < robots; ++i) {
    const Robot& robot = kinds[i % kinds.size()];
    const double angle = 2 * kPi * i / robots;
    const double x = radius * std::cos(angle);
    const double y = radius * std::sin(angle);
    problem.robots.push_back({robot, standing(robot, -x, -y, angle), {standing(robot, x, y, angle)}});
  }
  return problem;
}

/// Too narrow for two abreast, and without a bay.
FleetProblem corridor(const Robot& robot, std::initializer_list<std::pair<double, double>> trips) {
  FleetProblem problem{{}, {{0, -0.25}, {6, 0.25}, {slab(-1, -1, 7, -0.22), slab(-1, 0.22, 7, 1)}}};
  for (const auto& [from, to] : trips)
    problem.robots.push_back({robot, standing(robot, from, 0), {standing(robot, to, 0)}});
  return problem;
}

FleetProblem with_bay(FleetProblem problem) {
  problem.environment.max[1] = 1.2;
  problem.environment.obstacles[1] = slab(-1, 0.22, 3.4, 2);
  problem.environment.obstacles.push_back(slab(4.8, 0.22, 7, 2));
  return problem;
}

TEST(Fleets, PlansTheExamples) {
  for (const char* name : {"crossing", "passing_bay"}) expect_solutions(example(name));
}

TEST(Fleets, KeepsNothingOfTheLastWorld) {
  const Robot robot = built_in_robot("unicycle1_v0");
  FleetPlanner planner;
  for (const FleetProblem& problem :
       {corridor(robot, {{1, 2}, {4, 5}}), circle({robot}, 2, 3), example("crossing")})
    EXPECT_TRUE(is_solution(problem, planner.plan(problem, unhurried())));
}

TEST(Fleets, PlansRobotsOfDifferentKindsAndSteps) {
  FleetProblem problem = circle({built_in_robot("unicycle1_v0"), robot_of("{dynamics: unicycle2, dt: 0.07}"),
                                 built_in_robot("car1_v0"), built_in_robot("unicycle1_v1"),
                                 robot_of("{dynamics: unicycle1, dt: 0.25, footprint: [[-0.2, -0.2], [0.4, "
                                          "-0.2], [0, 0], [0.4, 0.2], [-0.2, 0.2]]}")},
                                10, 4);
  problem.separation = 0.1;
  expect_solutions(problem);
}

TEST(Fleets, PlansBodiesThatTiltInSpace) {
  const Robot flat = load_robot(KINOSTITCH_SOURCE_DIR "/examples/shapes/flat_quadrotor.yaml");
  expect_solutions(circle({flat, built_in_robot("quad3d_v0")}, 4, 1.5), 1);
}

TEST(Fleets, HasARobotStepAsideWhereNoOrderWouldDo) {
  for (const char* name : {"unicycle1_v0", "unicycle2_v0"}) {
    SCOPED_TRACE(name);
    const Robot robot = built_in_robot(name);
    expect_solutions(with_bay(corridor(robot, {{0.5, 5.8}, {1.5, 5}})));
    expect_solutions(with_bay(corridor(robot, {{0.5, 5.8}, {2, 2}})));
  }
}

TEST(Fleets, EmptiesADeadEndToChangeTheOrderInIt) {
  const auto opening_into_a_hall = [](FleetProblem problem) {
    problem.environment = {{0, -1.5}, {7, 1.5}, {slab(-1, -2, 4, -0.25), slab(-1, 0.25, 4, 2)}};
    return problem;
  };
  const Robot robot = built_in_robot("unicycle1_v0");
  expect_solutions(opening_into_a_hall(corridor(robot, {{0.5, 6.5}, {1.5, 1.5}, {2.5, 2.5}, {3.5, 3.5}})), 2);
  expect_solutions(opening_into_a_hall(corridor(robot, {{0.5, 2.5}, {1.5, 1.5}, {2.5, 0.5}})), 2);
}

TEST(Fleets, MovesAQueueThatStartsNoseToTail) {
  const FleetProblem problem =
      corridor(built_in_robot("unicycle1_v0"), {{0.5, 3.5}, {1.01, 4.1}, {1.52, 4.7}, {2.03, 5.3}});
  const FleetResult result = plan(problem, unhurried());
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_LT(result.makespan(), 12);
}

TEST(Fleets, HonoursRegionsPlacesOnTheWayAndMovingObstacles) {
  FleetProblem problem = circle({built_in_robot("unicycle1_v0")}, 4, 2);
  for (const int i : {0, 1}) problem.robots[i].goal = {{3, 3, 0}, {0.7, 0.7, kInfinity}};
  problem.robots[2].goal.via = {{{0, -3, 0}, {0.3, 0.3, kInfinity}}};
  problem.environment.obstacles = {
      {.shape = Obstacle::Shape::kSphere, .center = {-1, 1}, .size = {0.3}, .velocity = {0.2, -0.2}}};
  expect_solutions(problem);
}

/// Both would take the nearer of two long aisles, each too narrow for two.
TEST(Fleets, SendsLongWaysThroughTheAisleThatIsFree) {
  for (const char* name : {"unicycle1_v0", "integrator2_2d_v0"}) {
    const Robot robot = built_in_robot(name);
    FleetProblem problem{
        {}, {{0, 0}, {40, 4}, {slab(4, -1, 36, 1), slab(4, 1.48, 36, 2.2), slab(4, 2.68, 36, 5)}}};
    problem.robots = {{robot, standing(robot, 2, 1.2), {standing(robot, 39, 1.2)}},
                      {robot, standing(robot, 38, 1.2, kPi), {standing(robot, 1, 1.2, kPi)}}};
    const FleetResult result = plan(problem, unhurried());
    ASSERT_TRUE(is_solution(problem, result)) << name;
    EXPECT_LT(result.makespan(), 1.2 * plan(problem.alone(0)).trajectory.duration()) << name;
  }
}

TEST(Fleets, LeavesRobotsAtTheirGoalsAlone) {
  const FleetProblem problem = corridor(built_in_robot("unicycle1_v0"), {{1, 1}, {3, 3}});
  const FleetResult result = plan(problem, {.improve = 60});
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_EQ(result.cost(), 0);
}

TEST(Fleets, GivesTheSameResultForASeed) {
  const FleetProblem problem = circle({built_in_robot("unicycle1_v0"), built_in_robot("unicycle2_v0")}, 8, 2);
  FleetPlanner planner;
  const FleetResult first = planner.plan(problem, unhurried(2));
  EXPECT_NE(planner.plan(problem, unhurried(3)).trajectories, first.trajectories);
  EXPECT_EQ(planner.plan(problem, unhurried(2)).trajectories, first.trajectories);
  EXPECT_EQ(plan(problem, unhurried(2)).trajectories, first.trajectories);
}

TEST(Fleets, PlansAndImprovesOnSeveralThreads) {
  const FleetProblem problem =
      circle({built_in_robot("unicycle1_v0"), built_in_robot("unicycle2_v0")}, 12, 3);
  const FleetResult result = plan(problem, {.timeout = 60, .threads = 3, .improve = 0.5});
  ASSERT_TRUE(is_solution(problem, result));
  const std::vector<Improvement>& found = result.stats.improvements;
  EXPECT_TRUE(std::ranges::is_sorted(found, std::greater(), &Improvement::cost));
  EXPECT_DOUBLE_EQ(found.back().cost, result.cost());
}

TEST(Fleets, NamesStartsAndGoalsThatOverlap) {
  const Robot robot = built_in_robot("unicycle1_v0");
  FleetResult result = plan(corridor(robot, {{1, 3}, {5, 5}, {1.4, 4}}));
  EXPECT_EQ(result.status, Status::kInvalidStart);
  EXPECT_EQ(result.message, "the starts of robots[0] and robots[2] overlap by 0.1");
  EXPECT_EQ(result.unplaced, (std::vector<std::size_t>{0, 2}));

  FleetProblem problem = corridor(robot, {{1, 4}, {2, 4.6}});
  problem.separation = 0.2;
  result = plan(problem);
  EXPECT_EQ(result.status, Status::kInvalidGoal);
  EXPECT_TRUE(
      mentions(result.message, "the goals of robots[0] and robots[1] are closer than the separation"));
  problem = corridor(robot, {{1, 4}, {2, 4}});
  problem.robots[0].goal.tolerance = {0, 0, kInfinity};
  EXPECT_EQ(plan(problem).status, Status::kInvalidGoal);

  problem.robots[1].start[1] = 0.2;
  result = plan(problem);
  EXPECT_EQ(result.status, Status::kInvalidStart);
  EXPECT_TRUE(mentions(result.message, "robots[1]: the start is in collision"));
}

TEST(Fleets, NamesTheRobotsThatCouldNotBePlaced) {
  const FleetProblem problem = corridor(built_in_robot("unicycle1_v0"), {{0.2, 0.2}, {2, 5}, {5, 2}});
  std::atomic<bool> cancel = false;
  int rounds = 0;
  Settings settings{.timeout = 60, .cancel = &cancel};
  settings.on_round = [&](const RoundReport& /*round*/) { cancel = ++rounds >= 20; };
  const FleetResult result = plan(problem, settings);
  EXPECT_EQ(result.status, Status::kCancelled);
  EXPECT_TRUE(result.trajectories.empty());
  ASSERT_EQ(result.unplaced.size(), 1U);
  EXPECT_TRUE(
      mentions(result.message, "robots[" + std::to_string(result.unplaced[0]) + "] could not be placed"));
  EXPECT_TRUE(mentions(result.message, "blocked by robots[" + std::to_string(3 - result.unplaced[0]) + "]"));
}

TEST(Fleets, SaysWhenARobotIsWalledOff) {
  FleetProblem problem = corridor(built_in_robot("unicycle1_v0"), {{0.5, 1}, {2, 5}});
  problem.environment.obstacles.push_back(slab(3, -2, 4, 2));
  const FleetResult result = plan(problem, unhurried());
  EXPECT_EQ(result.status, Status::kUnreachable);
  EXPECT_TRUE(mentions(result.message, "robots[1]: even without the others"));
}

TEST(Fleets, RefusesWhatDoesNotApply) {
  const FleetProblem problem = example("passing_bay");
  EXPECT_TRUE(
      refuses([&] { return plan(problem, {.cost = Cost::kEffort}); }, "cost: does not apply to a fleet"));
  EXPECT_TRUE(refuses([&] { return plan(problem, {.duration = 20}); }, "duration"));
  EXPECT_TRUE(refuses([&] { return plan(problem, {.timeout = 0}); }, "timeout"));
  EXPECT_TRUE(refuses([&] { return plan(FleetProblem()); }, "robots: there are none"));
}

TEST(Fleets, PassesOnWhatACallbackThrowsOnAnyThread) {
  Settings settings{.timeout = 60, .threads = 2};
  int rounds = 0;
  settings.on_round = [&](const RoundReport& /*round*/) {
    if (++rounds == 3) throw InputError("enough");
  };
  EXPECT_TRUE(refuses([&] { return plan(example("passing_bay"), settings); }, "enough"));
}

}  // namespace
}  // namespace kinostitch::test
