#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "arms/arms.hpp"
#include "count_allocations.hpp"
#include "io/pose_reader.hpp"
#include "refusal.hpp"
#include "robots/arms/kinematics.hpp"
#include "text/yaml.hpp"
#include "verify/validate.hpp"
#include "verify/verifier.hpp"

namespace kinostitch::test {
namespace {

using Kind = Violation::Kind;
using Shape = Obstacle::Shape;

Problem problem_for(const Robot& robot, Environment world, const Trajectory& trajectory) {
  const auto state = [](auto row) { return State(row.begin(), row.end()); };
  return {robot, std::move(world), state(trajectory.states[0]), {state(trajectory.states.back())}};
}

/// The messages of that kind, run together.
std::string found(const Problem& problem, const Trajectory& trajectory, Kind kind) {
  std::string messages;
  for (const Violation& violation : check(problem, trajectory)) {
    if (violation.kind == kind) messages += violation.message + '\n';
  }
  return messages;
}

Environment random_arm_world(Random& random) {
  Environment world{.min = {}, .max = {}, .margin = random.chance(0.5) ? 0 : 0.02};
  // More than a tree of solids has at its top.
  for (int i = 0; i < 20; ++i) {
    const Vector3 center = random_vector(random, 1.1);
    const Rotation turn = random_rotation(random);
    Obstacle obstacle{std::array{Shape::kBox, Shape::kSphere, Shape::kCylinder, Shape::kCapsule}[i % 4],
                      {center.begin(), center.end()},
                      {0.3, 0.2, 0.002}};
    if (obstacle.shape != Shape::kBox) obstacle.size = {0.01, 0.3};
    if (obstacle.shape == Shape::kSphere) obstacle.size = {0.02};
    obstacle.orientation = {turn.xyz[0], turn.xyz[1], turn.xyz[2], turn.w};
    if (i < 2) obstacle.velocity = {random.uniform(-9, 9), random.uniform(-9, 9), 0};
    if (i == 4)
      obstacle.path = {{0, center[0], center[1], center[2], 0},
                       {0.03, center[1], center[0], 0.5, 2},
                       {0.07, center[0], center[1], center[2], 0}};
    if (i == 4) obstacle.center.clear();
    world.obstacles.push_back(obstacle);
  }
  world.obstacles.push_back(
      {Shape::kPolygon, {}, {}, 0, {{0.5, 0.3}, {0.9, 0.3}, {0.6, 0.4}, {0.5, 0.8}}, {0.3, 0.32}});
  return world;
}

/// The least clearance among many points of a step's parabola.
double sampled_clearance(Verifier& verifier, const Trajectory& trajectory, std::size_t step, int samples) {
  const auto from = trajectory.states[step];
  double least = 0.01;
  State positions(trajectory.actions.width());
  for (int i = 0; i <= samples; ++i) {
    const double time = trajectory.dt * i / samples;
    for (std::size_t j = 0; j < positions.size(); ++j)
      positions[j] = from[j] + time * (from[positions.size() + j] + time * trajectory.actions[step][j] / 2);
    least =
        verifier.clearance().at(positions, least, trajectory.dt * static_cast<double>(step) + time).clearance;
  }
  return least;
}

/// Four steps of the twisted arm, far past its limits.
Trajectory wild_motion(Random& random) {
  const Robot& robot = twisted_arm();
  State start = random_state(robot, random);
  std::vector<std::vector<double>> controls(4);
  for (int joint = 0; joint < 4; ++joint) {
    start[4 + joint] *= 4;
    for (auto& control : controls) control.push_back(random.uniform(-600, 600) * (joint == 1 ? 0.3 : 1));
  }
  return roll_out(robot, start, controls);
}

TEST(ArmValidity, AgreesWithDenseSamplingOfWildMotions) {
  const Robot& robot = twisted_arm();
  Random random(1);
  int clear = 0;
  int only_between = 0;
  for (int trial = 0; trial < 250; ++trial) {
    const Environment world = random_arm_world(random);
    const Trajectory trajectory = wild_motion(random);
    Verifier verifier(robot.model(), world);
    std::array<bool, 5> at_state{};
    std::array<bool, 4> between{};
    for (const Violation& violation : check(problem_for(robot, world, trajectory), trajectory)) {
      if (violation.kind == Kind::kPenetration) at_state[violation.step] = true;
      if (violation.kind == Kind::kPenetrationBetween) between[violation.step] = true;
    }
    for (std::size_t k = 0; k < at_state.size(); ++k)
      ASSERT_EQ(
          at_state[k],
          verifier.clearance().at(trajectory.states[k], 0, robot.dt() * static_cast<double>(k)).clearance <
              -1e-9)
          << trial;
    for (std::size_t k = 0; k < between.size(); ++k) {
      double least = sampled_clearance(verifier, trajectory, k, between[k] ? 4 : 60);
      for (int samples = 16; between[k] && least > -1e-3 && samples < 5000; samples *= 4)
        least = sampled_clearance(verifier, trajectory, k, samples);
      ASSERT_TRUE(between[k] ? least < -0.5e-3 : least >= -1e-3) << trial << ' ' << k << ": " << least;
      clear += between[k] ? 0 : 1;
      only_between += between[k] && !at_state[k] && !at_state[k + 1] ? 1 : 0;
    }
  }
  EXPECT_GT(clear, 200);
  EXPECT_GT(only_between, 30);
}

class Paddle : public testing::Test {
 protected:
  /// A thin wall across the ball's circle, at this angle.
  static Environment wall_at(double angle) {
    return {{}, {}, {{Shape::kBox, {std::cos(angle), std::sin(angle), 0}, {0.5, 1e-6, 0.5}, angle}}};
  }
  bool is_valid(const Environment& world, const Trajectory& trajectory, double recover_within = 0) {
    Problem problem = problem_for(robot, world, trajectory);
    problem.recover_within = recover_within;
    const bool valid = Verifier(robot.model(), problem.environment)
                           .valid(problem.start, problem.goal, trajectory, recover_within);
    EXPECT_EQ(check(problem, trajectory).empty(), valid);
    return valid;
  }

  Scratch scratch;
  Robot robot = paddle_arm(scratch, collision(R"(sphere radius="0.01")", "1 0 0"));
};

TEST_F(Paddle, IsJudgedOnTheParabolaAndNotOnTheLine) {
  // It goes out by 0.1 and comes back within one step.
  const Trajectory trajectory = roll_out(robot, {0, 20}, {{-2000}});
  ASSERT_NEAR(trajectory.states[1][0], 0, 1e-12);
  EXPECT_TRUE(is_valid(wall_at(0.1095), trajectory));
  EXPECT_FALSE(is_valid(wall_at(0.1085), trajectory));
  EXPECT_TRUE(
      mentions(found(problem_for(robot, wall_at(0.105), trajectory), trajectory, Kind::kPenetrationBetween),
               "the link 'paddle' overlaps environment.obstacles[0] by 0.005"));
}

TEST_F(Paddle, TurnsTheWayItsVelocitySays) {
  Trajectory trajectory = roll_out(robot, {0, 250}, {{0}});
  trajectory.states[1][0] -= 2 * kPi;
  EXPECT_FALSE(is_valid(wall_at(2), trajectory));
  EXPECT_TRUE(is_valid(wall_at(-0.5), trajectory));
}

TEST_F(Paddle, MeetsMapsAndBoundaries) {
  const Trajectory trajectory = roll_out(robot, {0, 20}, {{0}, {0}});
  const auto cloud_at = [](double z) {
    std::vector<double> points;
    for (int i = 0; i < 4000; ++i)
      points.insert(points.end(),
                    {0.6 + 0.021 * (i % 40), 0.021 * std::floor(i / 40.0), i % 3 == 0 ? z : z + 0.05});
    return Environment{.min = {}, .max = {}, .map = Grid::from_points(points, 3, 0.01)};
  };
  EXPECT_TRUE(is_valid(cloud_at(0.015), trajectory));
  EXPECT_FALSE(is_valid(cloud_at(0.005), trajectory));
  EXPECT_NEAR(*ride_stats(problem_for(robot, cloud_at(0.105), trajectory), trajectory).least_clearance, 0.09,
              0.002);

  const auto fenced = [](double y) {
    return Environment{.min = {}, .max = {}, .boundary = {{-2, -2}, {2, -2}, {2, y}, {-2, y}}};
  };
  EXPECT_TRUE(is_valid(fenced(0.73), trajectory));
  EXPECT_FALSE(is_valid(fenced(0.72), trajectory));
  const auto walled = [](double y) {
    return Environment{.min = {}, .max = {}, .map = Grid::from_points(std::vector{0.925, y}, 2, 0.01)};
  };
  EXPECT_TRUE(is_valid(walled(0.305), trajectory));
  EXPECT_FALSE(is_valid(walled(0.385), trajectory));
}

TEST_F(Paddle, MayLeaveTheMarginInItsTime) {
  Environment world = wall_at(-0.02);
  world.margin = 0.05;
  const Trajectory trajectory = roll_out(robot, {0, 0.75}, {{0}, {0}, {0}, {0}});
  EXPECT_FALSE(is_valid(world, trajectory));
  EXPECT_FALSE(is_valid(world, trajectory, 0.04));
  EXPECT_TRUE(is_valid(world, trajectory, 0.06));
}

TEST_F(Paddle, NeverPassesWithNumbersThatAreNotFinite) {
  for (const double bad : {std::nan(""), kInfinity, 1e200}) {
    for (const int entry : {0, 1}) {
      Trajectory trajectory = roll_out(robot, {0, 1}, {{0}, {0}, {0}});
      trajectory.states[1][entry] = bad;
      EXPECT_FALSE(is_valid(wall_at(2), trajectory));
    }
  }
}

TEST_F(Paddle, IsNotRefusedInTheHollowOfAMesh) {
  scratch.write("bracket.ply", contents(arm_file("bracket.ply")));
  robot = paddle_arm(scratch, collision(R"(mesh filename="bracket.ply" scale="0.01 0.01 0.01")"));
  const auto ball = [](double radius) {
    return Environment{{}, {}, {{Shape::kSphere, {0.5, 0.5, 0.3}, {radius}}}};
  };
  const Trajectory still = roll_out(robot, {0, 0}, {{0}});
  EXPECT_TRUE(is_valid(ball(0.1), still));
  EXPECT_FALSE(is_valid(ball(0.1 + 1e-8), still));
}

TEST(ArmValidity, HoldsTorquesWithThePayload) {
  const State stretched{0, 0, 1.5, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  const auto complaint = [&](double acceleration) {
    const Trajectory trajectory = roll_out(rail_arm(), stretched, {{0, 0, acceleration, 0, 0, 0}});
    return found(problem_for(rail_arm(), {}, trajectory), trajectory, Kind::kStateBounds);
  };
  EXPECT_EQ(complaint(0), "");
  EXPECT_TRUE(mentions(complaint(-8), "step 0: shoulder_torque is"));
}

TEST(ArmValidity, AllocatesNothing) {
  const State start{-0.3, 1.57, 0.8, 1.5, 0.84, 0, 0, 0, 0, 0, 0, 0};
  const Trajectory trajectory =
      roll_out(rail_arm(), start, std::vector(10, std::vector<double>{1, 1, -1, 1, 1, 1}));
  const Problem problem =
      problem_for(rail_arm(), {{}, {}, {{Shape::kBox, {0, 0, -0.5}, {3, 3, 1}}}}, trajectory);
  Verifier verifier(rail_arm().model(), problem.environment);
  EXPECT_EQ(count_allocations([&] { EXPECT_TRUE(verifier.valid(start, problem.goal, trajectory)); }), 0);
}

TEST(ArmEnds, FaultsNameTheLinks) {
  const Problem problem = load_problem(KINOSTITCH_SOURCE_DIR "/examples/arms/over_the_wall.yaml");
  Verifier verifier(problem.robot.model(), problem.environment);
  // The rail touches the table.
  EXPECT_EQ(start_fault(verifier, problem.start, 0), std::nullopt);
  EXPECT_EQ(goal_fault(verifier, problem.goal), std::nullopt);
  State state = problem.start;
  state[0] = 0;
  EXPECT_THAT(start_fault(verifier, state, 0).value(),
              testing::ContainsRegex("the link '.*' overlaps environment.obstacles.1. by"));
  Goal region{state, State(12, 1e-3)};
  EXPECT_TRUE(mentions(goal_fault(verifier, region).value(), "all of the goal region is in collision"));
  region.tolerance[0] = 0.3;
  EXPECT_EQ(goal_fault(verifier, region), std::nullopt);

  Verifier open(problem.robot.model(), {});
  EXPECT_THAT(start_fault(open, {0, 0, 0.7, 2.5, 1.2, 0, 0, 0, 0, 0, 0, 0}, 0).value_or(""),
              testing::ContainsRegex("the link '.*' overlaps the link '.*' by"));
}

TEST(PoseGoal, IsJudgedWithinItsTolerancesAndAtRest) {
  const State upright(12);
  Trajectory trajectory = roll_out(rail_arm(), upright, {});
  const auto complaint = [&](const LinkPose& pose) {
    return found({rail_arm(),
                  {},
                  State(trajectory.states[0].begin(), trajectory.states[0].end()),
                  pose_goal(rail_arm(), pose)},
                 trajectory, Kind::kGoal);
  };
  EXPECT_EQ(complaint({"tool", {0, 0.0009, 1.045}, {0, 0, 0, -2}}), "");
  EXPECT_TRUE(mentions(complaint({"tool", {0, 0.02, 1.045}, {}, 0.0195}), "the link 'tool' ends 0.02 from"));
  EXPECT_EQ(complaint({"tool", {0, 0.02, 1.045}, {}, 0.0205}), "");
  EXPECT_TRUE(mentions(complaint({"tool", {0, 0, 1.045}, {0, 0, std::sin(0.05), std::cos(0.05)}, 0, 0.09}),
                       "turned by 0.1 from"));
  EXPECT_EQ(complaint({"tool", {0, 0, 1.045}, {0, 0, std::sin(0.05), std::cos(0.05)}, 0, 0.11}), "");
  trajectory.states[0][7] = 0.01;
  EXPECT_TRUE(mentions(complaint({"tool", {0, 0, 1.045}}), "the last state is 0.01 from the goal"));
}

TEST(PoseGoal, IsRefusedOnlyWithAProof) {
  const Environment table{{}, {}, {{Shape::kBox, {0, 0, -0.5}, {3, 3, 1}}}};
  Verifier verifier(rail_arm().model(), table);
  const auto fault = [&](const LinkPose& pose) {
    return goal_fault(verifier, pose_goal(rail_arm(), pose)).value_or("");
  };
  EXPECT_TRUE(mentions(fault({"tool", {0, 2, 0.3}}), "out of reach: the link 'tool' stays at least"));
  EXPECT_EQ(fault({"tool", {1.2, 0, 0.23}}), "");
  EXPECT_TRUE(
      mentions(fault({"tool", {0, 0.4, 0.01}, {1, 0, 0, 0}}), "the goal is in collision: the link 'tool'"));
  EXPECT_EQ(fault({"tool", {0, 0.4, 0.01}, {1, 0, 0, 0}, 0.02}), "");
}

TEST(PoseGoal, IsReadAndValidated) {
  const auto read = [](const std::string& entry, const Robot& robot = rail_arm()) {
    Goal goal = io::read_pose_goal(text::parse_yaml(entry, "problem.yaml"), robot, State(12, 0.1));
    validate_goal(robot.model(), goal);
    return goal;
  };
  const Goal goal = read(
      "goal: {link: tool, position: [1, 2, 3], orientation: [0, 1, 0, 0], position_tolerance: 0.1, "
      "orientation_tolerance: 0.2}");
  EXPECT_EQ(goal.pose->position, (std::vector<double>{1, 2, 3}));
  EXPECT_EQ(goal.pose->orientation, (std::vector<double>{0, 1, 0, 0}));
  EXPECT_EQ(std::pair(goal.pose->position_tolerance, goal.pose->orientation_tolerance), std::pair(0.1, 0.2));
  for (const auto& [entry, message] : std::vector<std::pair<std::string, std::string>>{
           {"goal: {link: tol, position: [1, 2, 3]}", "did you mean 'tool'"},
           {"goal: {link: tool, position: [1, 2]}", "goal.position"},
           {"goal: {link: tool, position: [1, 2, 3], orientation: [0, 0, 0, 0]}", "is zero"},
           {"goal: {link: tool, position: [1, 2, 3], position_tolerance: -1}", "position_tolerance"},
           {"goal: {link: tool, position: [1, 2, 3], orientation_tolerance: 1}", "there is no orientation"},
           {"goal: {link: tool, position: [1, 2, 3]}\ngoal_tolerance: [1]", "a pose has its own"}}) {
    EXPECT_TRUE(refuses([&, entry = entry] { return read(entry); }, message));
  }
  EXPECT_TRUE(
      refuses([&] { return read("goal: {link: tool}", built_in_robot("unicycle1_v0")); }, "only an arm"));
  Goal nested = goal;
  nested.via = {goal};
  EXPECT_TRUE(refuses([&] { validate_goal(rail_arm().model(), nested); }, "only the goal may be a pose"));
  EXPECT_TRUE(refuses([&] { validate_goal(rail_arm().model(), {.state = {}, .pose = goal.pose}); },
                      "make it with pose_goal"));
}

}  // namespace
}  // namespace kinostitch::test
