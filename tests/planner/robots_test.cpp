// Every kind of robot plans: the fleet, awkward ones given by equations, and Dynobench's problems.

#include <cstdlib>

#include "planner/planning.hpp"
#include "verify/random_world.hpp"

namespace kinostitch::test {
namespace {

class Fleet : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(, Fleet, testing::ValuesIn(fleet()), [](const auto& info) { return info.param; });

TEST_P(Fleet, PlansWithNoObstacles) { EXPECT_TRUE(solves(open_problem(GetParam()))); }

TEST_P(Fleet, PlansRoundAnObstacleWithEveryAlgorithm) {
  for (const Algorithm algorithm : kAlgorithms) {
    EXPECT_TRUE(solves(detour(GetParam()), {.algorithm = algorithm, .timeout = 60}))
        << static_cast<int>(algorithm);
  }
}

/// Obstacles of every shape, around a clear lane that bends no more than any robot of the fleet can.
Problem random_problem(const Robot& robot, Random& random) {
  Problem problem = open_problem(robot);
  const double unit = unit_of(robot);
  const double bend = random.uniform(-0.5, 0.5);
  const double lane = robot.name() == "quad2dpole_v0" ? 1.2 : 0.5;
  problem.environment.margin = random.chance(0.3) ? 0.03 * unit : 0;
  for (int i = 0; i < 40; ++i) {
    Obstacle obstacle = random_obstacle(random, 4 * unit, 0.7 * unit);
    const double x = (obstacle.center[0] += 4 * unit) / unit;
    const double y = (obstacle.center[1] += 3 * unit) / unit;
    obstacle.center[2] = random.uniform(1, 2) * unit;
    const double route = 3 + bend * (1 - std::cos(2 * kPi * std::clamp((x - 1.5) / 5, 0.0, 1.0)));
    // No obstacle reaches further than 0.5, and the lane is never steeper than 0.63.
    if (std::abs(y - route) > 1.2 * (lane + 0.5)) problem.environment.obstacles.push_back(obstacle);
  }
  if (random.chance(0.3)) {
    problem.goal.tolerance.resize(problem.start.size());
    problem.goal.tolerance[0] = problem.goal.tolerance[1] = 0.2 * unit;
  }
  return problem;
}

TEST(Soak, SolvesWhatCanBeSolvedAndNothingElse) {
  Random random(1);
  for (const std::string& name : fleet()) {
    const Robot robot = fleet_robot(name);
    for (std::uint64_t seed = 0; seed < 12 && roams(robot); ++seed) {
      SCOPED_TRACE(name + ", seed " + std::to_string(seed));
      const Problem problem = random_problem(robot, random);
      if (seed % 4 != 0) {
        EXPECT_TRUE(solves(problem, patient(seed)));
        continue;
      }
      // From a film to a slab, with a gap narrower than any of the robots.
      const double thickness = std::pow(10, random.uniform(-3, -0.5));
      const Result result =
          solve(divided(problem, thickness, random.uniform(0, 0.17)), {.seed = seed, .timeout = 0.01});
      EXPECT_TRUE(is_failure(result, {Status::kTimedOut, Status::kUnreachable}));
    }
  }
}

TEST(EquationRobots, AnArmHasNoPosition) {
  const Robot arm = robot_of(R"(
dynamics: equations
dt: 0.05
state: [{name: shoulder, kind: angle}, {name: elbow, min: -2.5, max: 2.5}]
control: [{name: a, min: -1, max: 1}, {name: b, min: -1, max: 1}]
rates: {shoulder: a, elbow: b}
define: {hand: shoulder + elbow}
bodies:
  - {type: box, size: [1, 0.1], center: [cos(shoulder)/2, sin(shoulder)/2], angle: shoulder}
  - {type: box, size: [1, 0.1], center: [cos(shoulder) + cos(hand)/2, sin(shoulder) + sin(hand)/2], angle: hand}
)");
  // It must fold to pass either obstacle.
  const Environment posts{{-3, -3}, {3, 3}, {wall(0, 2, 0.4, 1.2), wall(0, -2, 0.4, 1.2)}};
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    EXPECT_TRUE(solves({arm, posts, {0, 0}, {{3, 0}}}, patient(seed)));
}

TEST(EquationRobots, ACurrentMayDependOnThePosition) {
  // The river is still at its banks, and in its middle runs faster than the boat.
  const Robot ferry = robot_of(R"(
dynamics: equations
dt: 0.1
state: [{name: x, kind: position}, {name: y, kind: position}, {name: heading, kind: angle}]
control: [{name: v, min: 0, max: 0.5}, {name: w, min: -1, max: 1}]
rates: {x: v*cos(heading) - 0.8*exp(-(y - 3)^2), y: v*sin(heading), heading: w}
bodies: [{type: box, size: [0.5, 0.25], center: [x, y], angle: heading}]
)");
  const Environment river{{0, 0}, {8, 6}, {wall(4, 3, 0.6, 0.8)}};
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    EXPECT_TRUE(solves({ferry, river, {4, 0.5, 0}, {{4, 5.5, 0}}}, patient(seed))) << "across";
    EXPECT_TRUE(solves({ferry, river, {2, 3, 1.5}, {{7, 3.5, -1.5}}}, patient(seed))) << "upstream";
  }
}

TEST(EquationRobots, AnAirplaneCirclesBackSinceItCannotStop) {
  Problem problem = open_problem("airplane");
  problem.start = calm_state(problem.robot, 4, 3);
  problem.goal.state = calm_state(problem.robot, 3.5, 3);
  EXPECT_TRUE(solves(problem));
}

TEST(EquationRobots, StatesWithUndefinedRatesAreAvoided) {
  // Outside a disc of velocities the drag is NaN, though the bounds allow its corners.
  const Robot puck = robot_of(R"(
dynamics: equations
dt: 0.1
state:
  - {name: x, kind: position}
  - {name: y, kind: position}
  - {name: vx, min: -1, max: 1}
  - {name: vy, min: -1, max: 1}
control: [{name: ax, min: -1, max: 1}, {name: ay, min: -1, max: 1}]
define: {drag: 0.1*sqrt(0.5 - vx^2 - vy^2)}
rates: {x: vx, y: vy, vx: ax - drag*vx, vy: ay - drag*vy}
bodies: [{type: sphere, size: [0.2], center: [x, y]}]
)");
  Problem problem = detour(puck);
  for (std::uint64_t seed = 1; seed <= 5; ++seed) EXPECT_TRUE(solves(problem, patient(seed)));
  EXPECT_TRUE(solves(problem, {.timeout = 60, .improve = 0.05}));
  problem.start[2] = 0.9;
  EXPECT_TRUE(is_failure(solve(problem, {.timeout = 0.05}), {Status::kTimedOut, Status::kInvalidStart}));
}

class Benchmark : public testing::Test {
 protected:
  void SetUp() override {
    const char* directory = std::getenv("DYNOBENCH_DIR");
    if (directory == nullptr || *directory == 0) GTEST_SKIP() << "DYNOBENCH_DIR is not set";
    directory_ = directory;
  }

  [[nodiscard]] Problem load(const std::filesystem::path& file) const {
    return load_problem(directory_ / "envs" / file, {directory_ / "models"});
  }

  std::filesystem::path directory_;
};

TEST_F(Benchmark, EveryProblemIsSolved) {
  int count = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(directory_ / "envs")) {
    if (file.path().extension() != ".yaml") continue;
    EXPECT_TRUE(solves(load(file.path().lexically_relative(directory_ / "envs")))) << file.path();
    ++count;
  }
  EXPECT_GE(count, 30);
}

TEST_F(Benchmark, AllButOneOfThePublishedGuessesAreRepaired) {
  std::vector<std::string> failed;
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(directory_ / "guesses")) {
    std::string name = file.path().filename();
    name[name.find('-')] = '/';
    const Problem problem = load(name);
    const Trajectory guess = load_guess(file.path(), problem.robot);
    if (!is_solution(problem, planner_for(problem).repair(problem.start, problem.goal, guess, patient())))
      failed.push_back(name);
    ++count;
  }
  EXPECT_GE(count, 13);
  EXPECT_LE(failed.size(), 1) << testing::PrintToString(failed);
}

TEST_F(Benchmark, PublishedPrimitivesPlan) {
  const Problem problem = load("unicycle1_v0/bugtrap_0.yaml");
  Planner planner(problem.robot,
                  {.motions = load_primitives(directory_ / "motions/unicycle1_v0.msgpack", problem.robot)});
  planner.set_environment(problem.environment);
  EXPECT_TRUE(is_solution(problem, planner.plan(problem.start, problem.goal, patient())));
}

}  // namespace
}  // namespace kinostitch::test
