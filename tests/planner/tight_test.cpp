// Starts and goals with less room than primitives need.

#include "planner/engine.hpp"
#include "planner/planning.hpp"
#include "search/strokes.hpp"
#include "task/gear_runs.hpp"

namespace kinostitch::test {
namespace {

Robot van() {
  return robot_of(
      "{dynamics: car2, l: 2.6, size: [4.4, 1.8], offset: 1.3, min_vel: -2, max_vel: 3, max_acc_abs: 1.2,"
      " max_steering_abs: 0.62, max_steer_vel_abs: 0.6}");
}

/// Between two cars, with so much to spare in length, and 0.3 from the kerb.
Problem parallel_slot(double spare) {
  const double next = (4.4 + spare) / 2 + 4;
  return {van(),
          {{-20, -9},
           {20, 9},
           {wall(-next, 0, 8, 1.9), wall(next, 0, 8, 1.9), wall(0, -1.35, 40, 0.3), wall(0, 6, 40, 0.3)}},
          {-11, 3, 0, 0, 0},
          {{-1.3, 0, 0, 0, 0}}};
}

/// Of the sign of a car's speed.
int changes_of_gear(const Trajectory& trajectory) {
  int changes = 0;
  double gear = 0;
  for (std::size_t k = 0; k < trajectory.states.size(); ++k) {
    const double speed = trajectory.states[k][3];
    if (std::abs(speed) < 0.05) continue;
    changes += speed * gear < 0 ? 1 : 0;
    gear = speed;
  }
  return changes;
}

void expect_solved_within(const Problem& problem, int rounds, int changes) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Result result = solve(problem, patient(seed));
    ASSERT_TRUE(is_solution(problem, result));
    EXPECT_LE(result.stats.rounds, rounds);
    EXPECT_LE(changes_of_gear(result.trajectory), changes);
  }
}

TEST(TightPlaces, ACarParksInASlotLittleLongerThanItself) {
  expect_solved_within(parallel_slot(0.55), 8, 30);
}

TEST(TightPlaces, ACarLeavesSuchASlot) {
  Problem problem = parallel_slot(0.7);
  problem.start = problem.goal.state;
  problem.goal.state = {11, 3, 0, 0, 0};
  expect_solved_within(problem, 8, 14);
}

TEST(TightPlaces, TheSteeringMayBeFreeAtTheGoal) {
  Problem problem = parallel_slot(0.7);
  problem.goal.tolerance = {0, 0, 0, 0, kInfinity};
  expect_solved_within(problem, 8, 14);
}

TEST(TightPlaces, ACarTurnsRoundInAStreetLittleWiderThanItsDiagonal) {
  expect_solved_within({van(),
                        {{-15, -4}, {15, 4}, {wall(0, -3, 60, 1), wall(0, 3, 60, 1)}},
                        {0, -1, 0, 0, 0},
                        {{-6, 1, kPi, 0, 0}}},
                       25, 28);
}

TEST(TightPlaces, ACarParksItsTrailer) {
  const Problem problem{
      fleet_robot("car1_v0"),
      {{-4, -1}, {4, 2}, {wall(-1.575, 0, 2, 0.3), wall(1.575, 0, 2, 0.3), wall(0, -0.3, 8, 0.1)}},
      {-2, 0.8, 0, 0},
      {{0.25, 0, 0, 0}}};
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_LE(result.stats.rounds, 4);
}

TEST(TightPlaces, TheShortestRunIsSkippedFirst) {
  const Robot robot = fleet_robot("unicycle1_v0");
  const Dynamics dynamics(robot.model());
  Trajectory shunt;
  shunt.states.push_back(State(3));
  for (const auto& [steps, speed] : {std::pair{40, 0.5}, {6, -0.5}, {40, 0.5}, {20, -0.5}}) {
    for (int step = 0; step < steps; ++step) {
      shunt.states.push_back(State{shunt.states.back()[0] + speed * robot.dt(), 0, 0});
      shunt.actions.push_back(State{speed, 0});
    }
  }
  EXPECT_NEAR(way_in_reverse(dynamics, shunt), 0.3 + 1, 1e-9);
  Trajectory guess;
  for (const auto& [rank, left] : {std::pair{0, 1.0}, {1, 0.3}}) {
    ASSERT_TRUE(skip_run(dynamics, shunt, rank, guess));
    EXPECT_NEAR(way_in_reverse(dynamics, guess), left, 0.06);
    EXPECT_NEAR(guess.states.back()[0], shunt.states.back()[0], 1e-9);
  }
  EXPECT_FALSE(skip_run(dynamics, shunt, 3, guess));
}

TEST(TightPlaces, WithoutShuntsTheSameRoundsFindNothing) {
  const Problem problem = parallel_slot(0.55);
  Tuning tuning;
  tuning.shunts = false;
  Engine engine(problem.robot, {}, tuning);
  engine.set_environment(problem.environment);
  std::atomic<bool> cancel = false;
  Settings settings = patient();
  settings.cancel = &cancel;
  settings.on_round = [&](const RoundReport& report) { cancel = report.round >= 8; };
  EXPECT_EQ(engine.answer(problem.start, problem.goal, settings).status, Status::kCancelled);
}

TEST(TightPlaces, OnlyRobotsThatCanStandStillHaveStrokes) {
  for (const auto& [name, count] : std::initializer_list<std::pair<const char*, int>>{{"car1_v0", 6},
                                                                                      {"unicycle1_v0", 8},
                                                                                      {"unicycle2_v0", 8},
                                                                                      {"unicycle1_v1", 0},
                                                                                      {"quad2d_v0", 0},
                                                                                      {"quad3d_v0", 0},
                                                                                      {"acrobot_v0", 0}}) {
    const Robot robot = fleet_robot(name);
    EXPECT_EQ(Strokes(Dynamics(robot.model())).count(), count) << name;
  }
}

}  // namespace
}  // namespace kinostitch::test
