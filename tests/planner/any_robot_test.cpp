// Robots as people write them: with a data sheet's bounds, tiny bodies, stiff equations or few ways to go.

#include <fmt/core.h>

#include "dynamics/dynamics.hpp"
#include "dynamics/paces.hpp"
#include "planner/planning.hpp"
#include "support/work_counters.hpp"
#include "task/ride_cost.hpp"

namespace kinostitch::test {
namespace {

/// Expansions, with an iteration worth twenty and a move of the guide a hundredth, as a geometric mean.
double usual_work(const Problem& problem) {
  constexpr int kSeeds = 12;
  Planner planner = planner_for(problem);
  double work = 1;
  for (int seed = 0; seed < kSeeds; ++seed) {
    Settings settings = patient(seed);
    settings.polish = false;
    const std::int64_t moves = work_counters.moves;
    const Result result = planner.plan(problem.start, problem.goal, settings);
    EXPECT_TRUE(is_solution(problem, result));
    work *= std::pow(
        result.stats.expansions + 20 * result.stats.repair_iterations + (work_counters.moves - moves) / 100,
        1.0 / kSeeds);
  }
  return work;
}

Robot cart(double top_speed, double length, const std::string& more = "") {
  return robot_of(fmt::format(
      "{{dynamics: equations, dt: 0.1, state: [{{name: x, kind: position}}, {{name: y, kind: position}},"
      " {{name: h, kind: angle}}, {{name: v, min: -{0}, max: {0}}}, {{name: w, min: -1.5, max: 1.5}}],"
      " control: [{{name: a, min: -1, max: 1}}, {{name: b, min: -3, max: 3}}],"
      " rates: {{x: v*cos(h), y: v*sin(h), h: w, v: a, w: b}},"
      " bodies: [{{type: box, size: [{1}, {2}], center: [x, y], angle: h}}]{3}}}",
      top_speed, length, 0.6 * length, more));
}

Robot puck(double top_speed, double radius) {
  return robot_of(fmt::format(
      "{{dynamics: equations, dt: 0.05, state: [{{name: x, kind: position}}, {{name: y, kind: position}},"
      " {{name: vx, min: -{0}, max: {0}}}, {{name: vy, min: -{0}, max: {0}}}],"
      " control: [{{name: ax, min: -1, max: 1}}, {{name: ay, min: -1, max: 1}}],"
      " rates: {{x: vx, y: vy, vx: ax, vy: ay}}, bodies: [{{type: sphere, size: [{1}], center: [x, y]}}]}}",
      top_speed, radius));
}

/// Up and down five lanes, each 1 m wide.
Problem lanes(const Robot& robot) {
  Problem problem{robot, {{0, 0}, {5, 3}}, calm_state(robot, 0.5, 0.5), {calm_state(robot, 4.5, 2.5)}};
  for (int x = 1; x < 5; ++x) problem.environment.obstacles.push_back(wall(x, x % 2 == 1 ? 0 : 3, 0.1, 4));
  return problem;
}

TEST(AnyRobot, ALooserBoundOrASmallerBodyMakesNoProblemMuchHarder) {
  const double of_cart = usual_work(lanes(cart(1, 0.5)));
  const double of_puck = usual_work(lanes(puck(1, 0.2)));
  for (const double top_speed : {1.0, 10.0, 1e6}) {
    for (const double shrunk : {1.0, 1e-3}) {
      SCOPED_TRACE(fmt::format("top speed {}, body times {}", top_speed, shrunk));
      EXPECT_LT(usual_work(lanes(cart(top_speed, 0.5 * shrunk))), 6 * of_cart);
      EXPECT_LT(usual_work(lanes(puck(top_speed, 0.2 * shrunk))), 6 * of_puck);
    }
  }
}

TEST(AnyRobot, OnlyAFastRobotHasSlowerPaces) {
  for (const std::string& name : built_in_robot_names())
    EXPECT_EQ(find_paces(fleet_robot(name).model()).size(), 1) << name;
  const Robot fast = cart(10, 0.5);
  const auto paces = find_paces(fast.model());
  ASSERT_GT(paces.size(), 2);
  EXPECT_FALSE(paces[0].has_value());
  EXPECT_LT(paces.back().value_or(fast.model()).state[3].max, 1.5);
}

TEST(AnyRobot, AFastStartIsPlannedFromAndRoundsAreNumberedInTurn) {
  Problem problem = lanes(cart(10, 0.5));
  problem.environment.min[0] = -60;
  problem.start = {-55, 0.5, 0, 9, 0};
  Settings settings = patient();
  int rounds = 0;
  settings.on_round = [&](const RoundReport& report) { EXPECT_EQ(report.round, ++rounds); };
  EXPECT_TRUE(solves(problem, settings));
}

TEST(AnyRobot, ASpeedZoneIsLittleWork) {
  const Robot zoned = cart(1.5, 0.5, ", limits: [{value: 'min(abs(v) - 0.3, min(x - 3, 5 - x))', max: 0}]");
  const auto corridor = [](const Robot& robot) {
    return Problem{robot, {{0, 0}, {8, 3}}, calm_state(robot, 1, 1.5), {calm_state(robot, 7, 1.5)}};
  };
  EXPECT_LT(usual_work(corridor(zoned)), 8 * usual_work(corridor(cart(1.5, 0.5))));
}

TEST(AnyRobot, IsSlowInASpeedZoneAndNowhereElse) {
  const Robot zoned = cart(1.5, 0.5, ", limits: [{value: 'min(abs(v) - 0.3, min(x - 14, 17 - x))', max: 0}]");
  Problem problem{zoned, {{0, 0}, {30, 3}}, calm_state(zoned, 1, 1.5), {calm_state(zoned, 29, 1.5)}};
  const double at_the_bounds = 3 / 0.3 + 25 / 1.5;
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    Settings settings = patient();
    settings.seed = seed;
    const Result result = plan(problem, settings);
    ASSERT_TRUE(is_solution(problem, result));
    EXPECT_LT(result.trajectory.duration(), 1.25 * at_the_bounds) << "seed " << seed;
  }
}

TEST(AnyRobot, ALimitOnThePositionIsAnObstacleToTheGuide) {
  const auto across = [](const Robot& robot, std::vector<Obstacle> obstacles) {
    return Problem{
        robot, {{0, 0}, {30, 30}, std::move(obstacles)}, calm_state(robot, 2, 4), {calm_state(robot, 28, 4)}};
  };
  const Robot fenced = cart(1, 0.5, ", limits: [{value: 'max(abs(x - 15) - 2, y - 25)', min: 0}]");
  EXPECT_LT(usual_work(across(fenced, {})), 3 * usual_work(across(cart(1, 0.5), {wall(15, 0, 4, 50)})));
}

TEST(AnyRobot, APointIsPolishedAsABallIs) {
  const auto median_duration = [](double radius) {
    const Problem problem = lanes(puck(1, radius));
    std::array<double, 15> durations{};
    for (int seed = 0; seed < count_of(durations); ++seed)
      durations[seed] = solve(problem, patient(seed)).trajectory.duration();
    std::ranges::sort(durations);
    return durations[durations.size() / 2];
  };
  EXPECT_LT(median_duration(1e-4), median_duration(0.05));
}

TEST(AnyRobot, IsNoMoreWorkWhereRoundingIsWiderThanTheTolerance) {
  const Problem near = lanes(cart(1, 0.5));
  Problem far = near;
  for (const int axis : {0, 1}) {
    constexpr double kFar = 9e9;
    for (double* value :
         {&far.environment.min[axis], &far.environment.max[axis], &far.start[axis], &far.goal.state[axis]})
      *value += kFar;
    for (Obstacle& obstacle : far.environment.obstacles) obstacle.center[axis] += kFar;
  }
  EXPECT_LT(usual_work(far), 1.5 * usual_work(near));
}

TEST(AnyRobot, GoesByAChargerThatLiesOffItsWay) {
  // Without the charger behind the wall, it has charge for 12 of the 20 seconds that the way takes.
  const Robot rover = robot_of(
      "{dynamics: equations, dt: 0.1, state: [{name: x, kind: position}, {name: y, kind: position},"
      " {name: h, kind: angle}, {name: charge, min: 0, max: 40}],"
      " control: [{name: v, min: -1, max: 1}, {name: w, min: -2, max: 2}],"
      " rates: {x: v*cos(h), y: v*sin(h), h: w, charge: '-1 + 5*exp(-((x - 7)^2 + (y - 9)^2)/2)'},"
      " bodies: [{type: sphere, size: [0.3], center: [x, y]}]}");
  const Problem problem{
      rover, {{0, 0}, {22, 12}, {wall(9, 6, 8, 0.3)}}, {1, 2, 0, 12}, {{21, 2, 0, 0}, {0, 0, 0, kInfinity}}};
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Result result = solve(problem, patient(seed));
    EXPECT_TRUE(is_solution(problem, result));
    EXPECT_LT(result.stats.rounds, 40);
  }
}

TEST(AnyRobot, ANarrowGateInALargeSiteNeedsNoFineMap) {
  const Robot robot = cart(1, 0.5);
  const Problem problem{robot,
                        {{0, 0}, {400, 400}, {wall(200.3, 100, 0.2, 240), wall(200.3, 320.9, 0.2, 200)}},
                        calm_state(robot, 180, 200),
                        {calm_state(robot, 220, 200)}};
  Settings settings = patient();
  settings.polish = false;
  const std::int64_t cells = work_counters.cells;
  EXPECT_TRUE(solves(problem, settings));
  EXPECT_LT(work_counters.cells - cells, 20000);
}

TEST(AnyRobot, FastMotorCurrentsDoNotStopAPlan) {
  const Robot robot = robot_of(
      "{dynamics: equations, dt: 0.004, state: [{name: x, kind: position}, {name: v, min: -1, max: 1},"
      " {name: i, min: -6, max: 6}], control: [{name: u, min: -12, max: 12}],"
      " rates: {x: v, v: 0.5*i, i: (u - 2*i - 5*v)/0.008}, bodies: [{type: sphere, size: [0.2], center: [x, "
      "0]}]}");
  EXPECT_NEAR(Dynamics(robot.model()).scales.stiffness, 250, 50);
  EXPECT_TRUE(solves({robot, {{0, -1}, {5, 1}}, {1, 0, 0}, {{4, 0, 0}}}));
}

TEST(AnyRobot, DragGivesAHovercraftNoGears) {
  const Robot robot = robot_of(
      "{dynamics: equations, dt: 0.05, state: [{name: x, kind: position}, {name: y, kind: position},"
      " {name: h, kind: angle}, {name: vx, min: -2, max: 2}, {name: vy, min: -2, max: 2}],"
      " control: [{name: f, min: 0, max: 2}, {name: w, min: -2, max: 2}],"
      " rates: {x: vx, y: vy, h: w, vx: f*cos(h) - 0.1*vx, vy: f*sin(h) - 0.1*vy},"
      " bodies: [{type: sphere, size: [0.4], center: [x, y]}]}");
  const Dynamics dynamics(robot.model());
  EXPECT_FALSE(RideCost(dynamics, {}).has_gears);
}

/// It can't be steered between random states, so its primitives are roll-outs.
TEST(AnyRobot, AGliderPerches) {
  const Robot robot = fleet_robot("glider");
  EXPECT_TRUE(solves({robot,
                      {{-4, -1}, {1, 1.5}},
                      {-3.5, 0.1, 0, 0, 7, 0, 0},
                      {{0, 0, 1, 0, 1, -1, 0}, {0.02, 0.02, 0.55, kInfinity, 1, 1, kInfinity}}}));
}

}  // namespace
}  // namespace kinostitch::test
