#include "moving/scenes.hpp"

namespace kinostitch::test {
namespace {

Problem without_traffic(Problem problem) {
  std::erase_if(problem.environment.obstacles,
                [](const Obstacle& each) { return !each.velocity.empty() || !each.path.empty(); });
  return problem;
}

TEST(Timing, TheRobotWaitsDucksOrWeaves) {
  for (const Problem& problem : {level_crossing(), lay_by(), square_with_people()}) {
    const Trajectory heedless = solve(without_traffic(problem)).trajectory;
    EXPECT_FALSE(check(problem, heedless).empty());
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const Result result = solve(problem, patient(seed));
      ASSERT_TRUE(is_solution(problem, result));
      EXPECT_LT(result.trajectory.duration(), 2.6 * heedless.duration());
      EXPECT_GT(ride_stats(problem, result.trajectory).least_clearance, 0.03);
    }
  }
}

TEST(Timing, EveryKindOfRobotWaitsForAGate) {
  for (const char* name :
       {"unicycle1_v0", "car1_v0", "integrator2_2d_v0", "quad2d_v0", "quad3d_v0", "boat"}) {
    const double alone = solve(open_problem(name)).trajectory.duration();
    const Problem problem = gated(name, 1.2 * alone);
    const Result result = solve(problem);
    ASSERT_TRUE(is_solution(problem, result));
    EXPECT_LT(result.trajectory.duration(), 2.3 * alone + 1) << name;
  }
}

TEST(Timing, OneThatCannotStopCircles) {
  Problem problem = gated("airplane", 15);
  problem.environment.min = {-100, -40, 0};
  problem.environment.max = {240, 200, 90};
  problem.environment.obstacles[0].size[1] = 300;
  problem.environment.obstacles[0].path[1][2] = 500;
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_GT(result.trajectory.duration(), 15);
}

TEST(Timing, ARobotWithoutAPositionWaitsToo) {
  Problem problem = open_problem("acrobot_v0");
  problem.environment.obstacles = {{.center = {}, .size = {6, 2}, .path = {{4, 0, 1.2}, {5, 0, 6}}}};
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_GT(result.trajectory.duration(), 4);
}

TEST(Timing, ARobotAtItsGoalNeedNotGetOutOfTheWay) {
  Problem problem = lay_by();
  problem.goal.state = problem.start;
  EXPECT_EQ(solve(problem).trajectory.actions.size(), 0);
}

TEST(Timing, PlacesOnTheWayAreKept) {
  Problem problem = square_with_people();
  problem.goal.via = {place_at(problem, 3, 6), place_at(problem, 7.3, 1.5)};
  EXPECT_TRUE(solves(problem));
}

TEST(Timing, TheOptimiserAloneMovesAGuessInTime) {
  const Problem problem = level_crossing();
  const Trajectory planned = solve(problem).trajectory;
  Problem later = problem;
  later.environment.obstacles[4].center[1] -= 1;
  ASSERT_FALSE(check(later, planned).empty());
  EXPECT_TRUE(is_solution(later, planner_for(later).repair(later.start, later.goal, planned, patient())));
}

TEST(Timing, ImprovingTakesUpTheSlack) {
  const Problem problem = level_crossing();
  Settings settings = patient();
  settings.polish = false;
  const double first = solve(problem, settings).trajectory.duration();
  settings.improve = 0.3;
  const Result improved = solve(problem, settings);
  ASSERT_TRUE(is_solution(problem, improved));
  EXPECT_LT(improved.trajectory.duration(), first);
}

TEST(Timing, AStartThatIsHitNamesTheObstacleAndAGoalThatIsHitOnlyForAWhileIsFine) {
  Problem problem = lay_by();
  problem.start[0] = 16;
  problem.environment.obstacles[4].center[0] = 16;
  const Result result = solve(problem);
  EXPECT_TRUE(is_failure(result, {Status::kInvalidStart}));
  EXPECT_TRUE(mentions(result.message, "environment.obstacles[4]"));
  problem.start[0] = 1;
  problem.goal.state[0] = 15.5;
  EXPECT_TRUE(solves(problem));
}

TEST(Timing, AWayThatNeverOpensTimesOutAndThePaperRefusesIt) {
  Problem problem = gated("unicycle1_v0", 1e6);
  EXPECT_TRUE(is_failure(solve(problem, {.timeout = 0.1}), {Status::kTimedOut}));
  EXPECT_TRUE(refuses([&] { return solve(problem, {.preset = Preset::kPaper}); }, "nothing moves"));
}

}  // namespace
}  // namespace kinostitch::test
