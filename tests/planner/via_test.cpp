// Places on the way.

#include "kinostitch/error.hpp"
#include "planner/planning.hpp"
#include "verify/goal.hpp"

namespace kinostitch::test {
namespace {

/// Up to one side, down to the other, and on to the goal.
Problem slalom(const std::string& name) {
  Problem problem = detour(name);
  problem.goal.via = {place_at(problem, 3, 4.8), place_at(problem, 5.5, 1.5)};
  return problem;
}

testing::AssertionResult reports_its_places(const Problem& problem, const Result& result) {
  if (auto solved = is_solution(problem, result); !solved) return solved;
  if (result.via_steps.size() != problem.goal.via.size() || !std::ranges::is_sorted(result.via_steps))
    return testing::AssertionFailure() << "wrong steps";
  for (std::size_t j = 0; j < result.via_steps.size(); ++j) {
    const auto state = result.trajectory.states[result.via_steps[j]];
    if (distance_to_goal(problem.robot.model(), problem.goal.via[j], state) > 1e-3)
      return testing::AssertionFailure() << "not at place " << j;
  }
  return testing::AssertionSuccess();
}

double speed_at(const Trajectory& trajectory, std::size_t k) {
  const Rows& x = trajectory.states;
  return std::hypot(x[k + 1][0] - x[k][0], x[k + 1][1] - x[k][1]) / trajectory.dt;
}

TEST(Via, EveryKindOfRobotFlowsThroughALap) {
  for (const char* name : {"unicycle1_v0", "unicycle2_v0", "car1_v0", "car2_v0", "quad3d_v0"}) {
    const Problem problem = lap(name);
    const Result result = solve(problem);
    ASSERT_TRUE(reports_its_places(problem, result));
    double top = 0;
    for (std::size_t k = 0; k < result.trajectory.actions.size(); ++k)
      top = std::max(top, speed_at(result.trajectory, k));
    for (const std::size_t step : result.via_steps)
      EXPECT_GT(speed_at(result.trajectory, step), 0.3 * top) << name;
  }
}

TEST(Via, ARobotThatCannotStopFliesNoLoopToAPlaceOnItsWay) {
  Problem problem{fleet_robot("airplane"),
                  {{0, 0, 0}, {180, 154, 45}},
                  {48, 93, 22, 0.2, 0, 0, 16},
                  {{130, 76, 22, 0.2, 0, 0, 16}}};
  problem.goal.via = {
      {{111, 74.5, 22, 0, 0, 0, 16}, {0.6, 0.6, 0.6, kInfinity, kInfinity, kInfinity, kInfinity}}};
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const Result result = solve(problem, patient(seed));
    ASSERT_TRUE(is_solution(problem, result));
    EXPECT_LT(result.trajectory.duration(), 8) << seed;
  }
}

TEST(Via, HoldsWithEverySearchAndCost) {
  const Problem problem = slalom("unicycle2_v0");
  for (const Algorithm algorithm : kAlgorithms)
    EXPECT_TRUE(reports_its_places(problem, solve(problem, {.algorithm = algorithm, .timeout = 60})));
  for (const Cost cost : {Cost::kTime, Cost::kEffort, Cost::kRide})
    EXPECT_TRUE(reports_its_places(problem, solve(problem, {.timeout = 60, .improve = 0.02, .cost = cost})));
  const Result slow = solve(problem, {.timeout = 60, .duration = 50});
  EXPECT_TRUE(reports_its_places(problem, slow));
  EXPECT_NEAR(slow.trajectory.duration(), 50, 1e-9);
  EXPECT_THROW((void)solve(problem, {.preset = Preset::kPaper}), InputError);
}

TEST(Via, MayBeAStopAPointARepeatOrAnEnd) {
  Problem problem = open_problem("unicycle2_v0");
  const Goal stop{calm_state(problem.robot, 4, 4.5)};
  const Goal point = place_at(problem, 5, 2, 0);
  problem.goal.via = {{problem.start}, stop, stop, point, stop, {problem.goal.state}};
  const Result result = solve(problem);
  ASSERT_TRUE(reports_its_places(problem, result));
  EXPECT_EQ(result.via_steps[0], 0);
  EXPECT_EQ(result.via_steps[1], result.via_steps[2]);
  EXPECT_GT(result.via_steps[4], result.via_steps[3]);
}

TEST(Via, CheckNamesAPlaceThatIsMissedOrOutOfOrder) {
  Problem problem = slalom("unicycle1_v0");
  const Trajectory trajectory = solve(problem).trajectory;
  std::swap(problem.goal.via[0], problem.goal.via[1]);
  const std::vector<Violation> violations = check(problem, trajectory);
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0].kind, Violation::Kind::kVia);
  EXPECT_NE(violations[0].message.find("via[1]"), std::string::npos) << violations[0].message;
}

TEST(Via, APlaceThatCannotBeUsedIsNamed) {
  Problem problem = slalom("unicycle1_v0");
  problem.environment.obstacles.push_back(wall(1, 1, 1, 1));
  for (const Goal& place : {place_at(problem, 1, 1, 0.1), place_at(problem, 20, 1)}) {
    problem.goal.via[1] = place;
    const Result result = solve(problem);
    EXPECT_TRUE(is_failure(result, {Status::kInvalidGoal}));
    EXPECT_TRUE(result.message.starts_with("via[1]: ")) << result.message;
  }
  problem.goal.via[1].state.pop_back();
  EXPECT_THROW((void)solve(problem), InputError);

  Problem walled = divided(open_problem("unicycle1_v0"), 0.5, 0);
  walled.goal = {walled.start, {}, {place_at(walled, 2, 5), place_at(walled, 6, 3)}};
  EXPECT_TRUE(is_failure(solve(walled), {Status::kUnreachable}));
}

TEST(Via, RepairPullsAGuessThroughThePlaces) {
  Problem problem = open_problem("unicycle2_v0");
  const Trajectory straight = solve(problem).trajectory;
  problem.goal.via = {place_at(problem, 4, 3.8)};
  const Result result = planner_for(problem).repair(problem.start, problem.goal, straight, patient());
  EXPECT_TRUE(reports_its_places(problem, result));
}

TEST(Via, ReplanDropsOnlyThePlacesThatWerePassed) {
  Problem problem = slalom("unicycle2_v0");
  Planner planner = planner_for(problem);
  const Result first = planner.plan(problem.start, problem.goal, patient());
  ASSERT_TRUE(first.solved());
  const auto later = first.trajectory.states[first.via_steps[0] + 20];
  const State start(later.begin(), later.end());
  const Result second = planner.replan(start, problem.goal, first.trajectory, patient());
  EXPECT_EQ(second.via_passed, 1);
  EXPECT_EQ(second.via_steps, std::vector{first.via_steps[1] - first.via_steps[0] - 20});

  // The place that is left moves, so that the last plan goes through neither.
  problem.goal.via[1] = place_at(problem, 6.5, 5);
  const Result third = planner.replan(start, problem.goal, second.trajectory, patient());
  EXPECT_EQ(third.via_passed, 1);
  EXPECT_EQ(third.via_steps.size(), 1);
  // What a planner has not seen passed, it visits.
  const Result fresh = planner_for(problem).replan(start, problem.goal, second.trajectory, patient());
  EXPECT_EQ(fresh.via_passed, 0);
  EXPECT_EQ(fresh.via_steps.size(), 2);
  // Nor does the memory outlast a return to an earlier plan.
  EXPECT_EQ(
      planner.replan(problem.start, slalom("unicycle2_v0").goal, first.trajectory, patient()).via_passed, 0);
}

}  // namespace
}  // namespace kinostitch::test
