// Repairing a rough trajectory, and replanning from an old one.

#include "planner/planning.hpp"

namespace kinostitch::test {
namespace {

Result repair(const Problem& problem, const Trajectory& guess) {
  return planner_for(problem).repair(problem.start, problem.goal, guess, patient());
}

testing::AssertionResult needs_no_search(const Problem& problem, const Result& result) {
  if (result.stats.expansions == 0) return is_solution(problem, result);
  return testing::AssertionFailure() << problem.robot.name() + ": it searched";
}

/// Positions at `y` between the problem's ends.
Trajectory waypoints(const Problem& problem, double y) {
  Trajectory guess;
  for (const auto& [along, aside] : {std::pair(1.5, 3.0), {3.2, y}, {4.8, y}, {6.5, 3.0}}) {
    State state = calm_state(problem.robot, along, aside);
    state.resize(problem.robot.model().positions);
    guess.states.push_back(state);
  }
  return guess;
}

constexpr std::array kRobots{"unicycle1_v0", "unicycle2_v0", "car1_v0", "quad2d_v0", "quad3d_v0", "boat"};

TEST(Repair, KeepsAValidTrajectory) {
  const Problem problem = detour("car1_v0");
  const Trajectory valid = solve(problem).trajectory;
  EXPECT_TRUE(repair(problem, valid).trajectory == valid);
}

TEST(Repair, TakesABareListOfPositions) {
  for (const char* name : kRobots) {
    const Problem problem = detour(name);
    EXPECT_TRUE(needs_no_search(problem, repair(problem, waypoints(problem, 4)))) << "round the obstacle";
    EXPECT_TRUE(needs_no_search(problem, repair(problem, waypoints(problem, 3)))) << "through it";
  }
}

TEST(Repair, TakesJumpsNoActionsAndAWrongDuration) {
  Random random(1);
  for (const char* name : kRobots) {
    const Problem problem = detour(name);
    const Trajectory valid = solve(problem).trajectory;
    Trajectory guess = valid;
    for (std::size_t k = 0; k < guess.states.size(); ++k) {
      for (double& value : guess.states[k]) value += random.uniform(-0.02, 0.02);
      if (k > guess.states.size() / 2) guess.states[k][1] += 0.2;
    }
    EXPECT_TRUE(needs_no_search(problem, repair(problem, guess))) << "with jumps";
    for (const double stretch : {0.0, 0.5, 2.0}) {
      EXPECT_TRUE(needs_no_search(problem, repair(problem, {stretch * valid.dt, valid.states, {}})))
          << stretch;
    }
  }
}

TEST(Repair, SaysWhenItCannot) {
  const Problem problem = divided(open_problem("unicycle1_v0"), 0.05, 0);
  const Result result = repair(problem, waypoints(problem, 3));
  EXPECT_TRUE(is_failure(result, {Status::kRepairFailed}));
  EXPECT_EQ(result.stats.expansions, 0);
}

TEST(Repair, NamesWhatIsWrongWithAGuess) {
  const Problem problem = detour("unicycle1_v0");
  Trajectory undefined = waypoints(problem, 4);
  undefined.states[1][0] = kInfinity;
  EXPECT_TRUE(refuses([&] { return repair(problem, undefined); }, "infinity"));
  EXPECT_TRUE(refuses([&] { return repair(problem, {}); }, "no states"));
  EXPECT_TRUE(refuses([&] { return repair(problem, {0.1, Rows(2, 4), {}}); }, "4 numbers"));
  EXPECT_TRUE(refuses([&] { return repair(problem, {0.1, Rows(2, 3), Rows(1, 3)}); }, "action"));
  EXPECT_TRUE(refuses([&] { return repair(problem, {-1, Rows(2, 3), {}}); }, "dt"));
}

/// A robot that is on its way, with the planner that it set out with.
struct Journey {
  explicit Journey(const char* name)
      : problem(open_problem(name)),
        planner(planner_for(problem)),
        old(planner.plan(problem.start, problem.goal, patient()).trajectory),
        steps_done(old.actions.size() / 5) {
    problem.start.assign(old.states[steps_done].begin(), old.states[steps_done].end());
  }

  Result replan() {
    planner.set_environment(problem.environment);
    return planner.replan(problem.start, problem.goal, old, patient());
  }

  Problem problem;
  Planner planner;
  Trajectory old;
  std::size_t steps_done;
};

TEST(Replan, KeepsWhatIsLeftIfNothingChanged) {
  for (const char* name : kRobots) {
    Journey journey(name);
    const Result result = journey.replan();
    EXPECT_TRUE(needs_no_search(journey.problem, result));
    EXPECT_EQ(result.stats.repair_iterations, 0) << name;
    EXPECT_EQ(result.trajectory.actions.size(), journey.old.actions.size() - journey.steps_done) << name;
  }
}

TEST(Replan, FollowsAStartOrAGoalThatMovedALittle) {
  for (const char* name : kRobots) {
    Journey journey(name);
    journey.problem.start[1] += 0.05;
    EXPECT_TRUE(needs_no_search(journey.problem, journey.replan())) << "the start";
    journey.problem.goal.state[1] += 0.2;
    EXPECT_TRUE(needs_no_search(journey.problem, journey.replan())) << "and the goal";
  }
}

TEST(Replan, MostlyBendsRoundANewObstacle) {
  int searches = 0;
  for (const char* name : kRobots) {
    Journey journey(name);
    std::size_t k = 0;
    while (journey.old.states[k][0] < 4.7 * unit_of(journey.problem.robot)) ++k;
    const auto at = journey.old.states[k];
    journey.problem.environment.obstacles = {{Obstacle::Shape::kCylinder, {at[0], at[1], 0}, {0.1, 20}}};
    const Result result = journey.replan();
    EXPECT_TRUE(is_solution(journey.problem, result));
    searches += result.stats.expansions > 0 ? 1 : 0;
  }
  EXPECT_LT(searches, count_of(kRobots) / 2);
}

TEST(Replan, FindsAnotherWayIfTheOldOneIsShut) {
  Journey journey("unicycle1_v0");
  journey.problem.environment.obstacles = {wall(5, 0, 0.2, 40)};
  EXPECT_TRUE(is_failure(journey.replan(), {Status::kUnreachable}));
  // The goal now lies in a pocket that opens away from the robot.
  journey.problem.environment.obstacles = {wall(5.5, 3, 0.2, 2.2), wall(6.3, 2, 1.6, 0.2),
                                           wall(6.3, 4, 1.6, 0.2)};
  EXPECT_TRUE(is_solution(journey.problem, journey.replan()));
}

TEST(Replan, FromTheGoalOrFromFarAway) {
  Journey journey("unicycle2_v0");
  journey.problem.start = {7.5, 0.5, 2, 0, 0};
  EXPECT_TRUE(is_solution(journey.problem, journey.replan()));
  journey.problem.start = journey.problem.goal.state;
  EXPECT_TRUE(needs_no_search(journey.problem, journey.replan()));
  journey.problem.goal.state[0] -= 3;
  EXPECT_TRUE(is_solution(journey.problem, journey.replan()));
}

}  // namespace
}  // namespace kinostitch::test
