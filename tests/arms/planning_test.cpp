#include "planner/planning.hpp"

#include "arms/arms.hpp"
#include "dynamics/arm_clearance.hpp"
#include "robots/arms/kinematics.hpp"
#include "search/arms/ramp.hpp"
#include "shapes/random_shapes.hpp"
#include "verify/clearance.hpp"

namespace kinostitch::test {
namespace {

Problem arm_example(const std::string& name) {
  return load_problem(KINOSTITCH_SOURCE_DIR "/examples/arms/" + name + ".yaml");
}

TEST(Ramps, JoinAnyTwoStatesWithinTheLimits) {
  Random random(3);
  const RampLimits limits{3, {1, 2, 0.5}, {4, 1, 9}};
  for (int round = 0; round < 500; ++round) {
    std::array<JointState, 2> ends;
    for (JointState& end : ends) {
      for (int j = 0; j < limits.joints; ++j) {
        end.position[j] = random.peaked();
        end.velocity[j] = round % 4 == 0 ? 0 : limits.speed[j] * random.uniform(-1, 1);
      }
    }
    const std::optional<Ramps> ramps = ramps_between(limits, ends[0], ends[1]);
    ASSERT_TRUE(ramps);
    if (round % 4 == 0) {
      EXPECT_LE(ramps->duration(),
                straight_ramps(limits, ends[0].position, ends[1].position).duration() + 1e-9);
    }
    for (int j = 0; j < limits.joints; ++j) {
      const JointState last = ramps->at(ramps->duration(), limits.joints);
      EXPECT_NEAR(last.position[j], ends[1].position[j], 1e-6);
      EXPECT_NEAR(last.velocity[j], ends[1].velocity[j], 1e-6);
      EXPECT_LE(std::abs(ramps->of[j].acceleration), 1.0001 * limits.acceleration[j]);
      double farthest = 0;
      for (int k = 0; k <= 100; ++k) {
        const JointState state = ramps->at(ramps->duration() * k / 100, limits.joints);
        EXPECT_LE(std::abs(state.velocity[j]), 1.0001 * limits.speed[j]);
        farthest = std::max(farthest, std::abs(state.position[j]));
      }
      if (std::abs(farthest - 1) > 0.01) {
        EXPECT_EQ(ramps->of[j].within(-1, 1, ramps->duration()), farthest < 1);
      }
    }
  }
}

/// The least distance of the part's balls, one pair at a time and in double.
double slow_distance(const ArmBalls& arm, int part, const Environment& environment, const State& x,
                     double time) {
  FramePlacements frames;
  place_frames(arm.arm, x, frames);
  const auto center = [&](const ArmBalls::Link& link, int ball) {
    const auto& [a, b, c] = arm.balls[ball].center;
    return frames[link.frame]({a, b, c});
  };
  const ArmBalls::Link& link = arm.links[arm.parts[part].link];
  std::vector<exact::Solid> solids;
  for (Obstacle obstacle : part < arm.world_parts ? environment.obstacles : std::vector<Obstacle>()) {
    for (std::size_t axis = 0; axis < obstacle.velocity.size(); ++axis)
      obstacle.center[axis] += time * obstacle.velocity[axis];
    solids.emplace_back(obstacle, 3);
  }
  double least = kInfinity;
  for (int ball = link.bound; ball < link.end; ++ball) {
    if (arm.is_bound(ball)) continue;
    for (const int index : arm.parts[part].others) {
      const ArmBalls::Link& other = arm.links[index];
      for (int second = other.bound; second < other.end; ++second) {
        if (arm.is_bound(second)) continue;
        least = std::min(least, norm(center(link, ball) - center(other, second)) - arm.balls[ball].radius -
                                    arm.balls[second].radius);
      }
    }
    const exact::Sweep sweep{.center = center(link, ball), .radius = arm.balls[ball].radius};
    for (const exact::Solid& solid : solids)
      least = std::min(least, exact::separation(sweep, solid, 9) - environment.margin);
  }
  return least;
}

/// Of 3 to 90 obstacles, which in some rounds include a polygon, and in others all move.
Environment clutter(int round, Random& random) {
  Environment environment{.min = {}, .max = {}, .margin = 0.01};
  for (int i = 0; i < (round == 0 ? 90 : 3); ++i) {
    Obstacle& obstacle =
        environment.obstacles.emplace_back(random_obstacle(random, round == 0 ? 1.5 : 0.6, 0.2));
    if (obstacle.angle == 0) obstacle.orientation = {random.peaked(), random.peaked(), random.peaked(), 1};
    if (round % 4 == 1) obstacle.velocity = {random.peaked(), random.peaked(), 0.1};
  }
  if (round % 4 == 2)
    environment.obstacles.push_back(polygon_obstacle(random_star(random, {0.3, 0}, 0.5, 6), {-1, 0.1}));
  return environment;
}

TEST(ArmKernels, GiveEachPartsDistanceAndItsGradient) {
  constexpr double kHorizon = 0.15;
  constexpr double kStep = 1e-5;
  Random random(4);
  int near = 0;
  for (int round = 0; round < 24; ++round) {
    const Robot& robot = round % 24 < 20 ? twisted_arm() : rail_arm();
    const int joints = robot.model().control_size();
    const ArmBalls arm(robot.model());
    const Environment environment = clutter(round, random);
    World world;
    world.build(environment, 3);
    const Traffic traffic = traffic_of(environment, 3);
    ArmClearance clearance(arm);
    clearance.set_world(world, &traffic);
    const State x = random_state(robot, random);
    const std::vector<double> times(simd::kGroup, 0.3);
    simd::Table<double> poses;
    poses.reshape(joints, simd::kGroup);
    for (int j = 0; j < joints; ++j) std::fill_n(poses[j], simd::kGroup, x[j]);
    clearance.set_poses(poses, simd::kGroup);
    const bool hit = clearance.collides() || clearance.meets_traffic(times.data());
    clearance.measure(kHorizon);
    if (!traffic.empty()) clearance.measure_traffic(times.data(), kHorizon);
    double least = kInfinity;
    for (int part = 0; part < count_of(arm.parts); ++part) {
      const auto moved = [&](int j, double by) {
        State y = x;
        y[j] += j < joints ? by : 0;
        return slow_distance(arm, part, environment, y, times[0] + (j < joints ? 0 : by));
      };
      const double distance = moved(0, 0);
      least = std::min(least, distance);
      if (distance < 0) continue;
      EXPECT_NEAR(clearance.distances(part)[5], std::min(distance, kHorizon), 1e-5) << round;
      if (distance > kHorizon) continue;
      ++near;
      std::vector<double> slopes(joints + 1);
      clearance.gradient(part, 5, traffic.empty() ? nullptr : times.data(), slopes);
      for (const int j : {random.below(joints), joints})
        EXPECT_NEAR(slopes[j], (moved(j, kStep) - moved(j, -kStep)) / (2 * kStep), 2e-3) << round;
    }
    EXPECT_EQ(hit, least < 0) << round;
  }
  EXPECT_GT(near, 24);
}

TEST(ArmPlanning, ReachesJointsAndPosesOnEverySeed) {
  for (const char* name : {"over_the_wall", "onto_the_shelf"}) {
    const Problem problem = arm_example(name);
    for (std::uint64_t seed = 1; seed <= 6; ++seed) {
      Settings settings = patient(seed);
      settings.polish = seed % 2 == 0;
      const Result result = solve(problem, settings);
      ASSERT_TRUE(is_solution(problem, result));
      EXPECT_LT(result.trajectory.duration(), 3);
      EXPECT_EQ(solve(problem, settings).trajectory, result.trajectory);
    }
  }
}

TEST(ArmPlanning, StartsAndEndsInMotion) {
  Problem problem = arm_example("over_the_wall");
  problem.start[6 + 2] = -0.8;
  problem.start[6] = 0.2;
  problem.goal.state[6 + 5] = 1;
  EXPECT_TRUE(solves(problem));
}

TEST(ArmPlanning, AJointWithoutEndGoesTheLongWayIfItMust) {
  const Scratch scratch;
  const Robot paddle = paddle_arm(scratch, collision("box size='1 0.1 0.1'", "0.5 0 0"));
  const Problem problem{
      paddle, {{}, {}, {{Obstacle::Shape::kSphere, {0.8, 0, 0}, {0.1}}}}, {-0.5, 0}, {{0.5, 0}}};
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_NEAR(result.trajectory.states.back()[0], 0.5 - 2 * kPi, 1e-3);
}

TEST(ArmPlanning, APoseThatIsFreeIsPlannedToThoughItsBallsAreNot) {
  const Scratch scratch;
  const Robot paddle = paddle_arm(scratch, collision("box size='1 0.1 0.1'", "0.5 0 0"));
  const Problem problem{
      paddle, {{}, {}, {{Obstacle::Shape::kBox, {0.7, 0.1502, 0}, {1, 0.2, 1}}}}, {-1.5, 0}, {{0, 0}}};
  EXPECT_TRUE(solves(problem));
}

TEST(ArmPlanning, TheWallMayBeAPolygonOrAPointCloud) {
  Problem problem = arm_example("over_the_wall");
  problem.environment.obstacles[1] =
      polygon_obstacle({{-0.02, 0.22}, {0.02, 0.22}, {0.02, 0.72}, {-0.02, 0.72}}, {0, 0.4});
  EXPECT_TRUE(solves(problem));
  const Trajectory heedless = solve({problem.robot, {}, problem.start, problem.goal}).trajectory;
  problem.environment.obstacles.pop_back();
  Random random(1);
  std::vector<double> points;
  for (int i = 0; i < 1500; ++i)
    points.insert(points.end(), {0.02 * random.peaked(), random.uniform(0.22, 0.72), random.uniform(0, 0.4)});
  problem.environment.map = Grid::from_points(points, 3, 0.01);
  EXPECT_FALSE(check(problem, heedless).empty());
  EXPECT_TRUE(solves(problem));
}

TEST(ArmPlanning, PassesPlacesOnTheWay) {
  Problem problem = arm_example("onto_the_shelf");
  Goal place{problem.start, State(12, kInfinity)};
  place.state[1] = -0.5;
  place.tolerance[1] = 0.05;
  problem.goal.via = {place};
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_EQ(result.via_steps.size(), 1);
}

TEST(ArmPlanning, WaitsForWhatMovesOrGetsOutOfItsWay) {
  Problem problem = arm_example("over_the_wall");
  const double alone = solve(problem).trajectory.duration();
  problem.environment.obstacles.push_back(
      {.center = {}, .size = {0.05, 3, 3}, .path = {{2, 0, 1.7, 0}, {2.5, 0, 4, 0}}});
  // Where the gripper starts, a little later.
  problem.environment.obstacles.push_back(
      {.shape = Obstacle::Shape::kSphere,
       .center = {},
       .size = {0.12},
       .path = {{0, -0.3, 1.8, 0.2}, {1.3, -0.3, 0.45, 0.2}, {2.6, -0.3, 1.8, 0.2}}});
  Problem standing = problem;
  standing.goal.state = problem.start;
  ASSERT_FALSE(check(standing, roll_out(problem.robot, problem.start, std::vector(200, State(6)))).empty());
  const Result result = solve(problem);
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_LT(result.trajectory.duration(), 3 + 2 * alone);
}

TEST(ArmPlanning, TakesADurationAndImprovesOnThreads) {
  const Problem problem = arm_example("over_the_wall");
  Settings settings = patient();
  const double polished = solve(problem, settings).trajectory.duration();
  settings.improve = 0.2;
  settings.threads = 2;
  const Result improved = solve(problem, settings);
  ASSERT_TRUE(is_solution(problem, improved));
  EXPECT_LT(improved.trajectory.duration(), 1.05 * polished);
  settings = patient();
  settings.duration = 4;
  const Result slow = solve(problem, settings);
  ASSERT_TRUE(is_solution(problem, slow));
  EXPECT_NEAR(slow.trajectory.duration(), 4, 1e-9);
}

TEST(ArmPlanning, ArrivesInALoopWithNoiseAndAGoalThatMoves) {
  Problem problem = arm_example("onto_the_shelf");
  problem.environment.margin = 0.005;
  problem.recover_within = 0.3;
  Planner planner = planner_for(problem);
  const Settings settings{.timeout = 60, .recover_within = problem.recover_within};
  Trajectory plan = planner.plan(problem.start, problem.goal, settings).trajectory;
  const double planned = plan.duration();
  ExactClearance truth(problem.robot.model(), problem.environment);
  Random random(2);
  State state = problem.start;
  double time = 0;
  int searches = 0;
  constexpr std::size_t kPeriod = 5;
  for (; plan.actions.size() > 2 * kPeriod; time += kPeriod * plan.dt) {
    ASSERT_LT(time, 1.5 * planned);
    for (std::size_t k = 0; k < kPeriod; ++k) state = problem.robot.step(state, plan.actions[k]);
    EXPECT_GT(truth.at(state, 1).clearance, -problem.environment.margin);
    problem.start = state;
    for (double& value : problem.start) value += 5e-4 * random.peaked();
    if (time < planned / 2) problem.goal.pose->position[0] += 0.004;
    const Result result = planner.replan(problem.start, problem.goal, plan, settings);
    ASSERT_TRUE(is_solution(problem, result)) << time;
    searches += result.stats.expansions > 0 ? 1 : 0;
    plan = result.trajectory;
  }
  EXPECT_LE(searches, 1);
}

TEST(ArmPlanning, AFailureSaysWhatWasLacking) {
  const Scratch scratch;
  const Robot paddle = paddle_arm(scratch, collision("box size='1 0.1 0.1'", "0.5 0 0"));
  Problem parted{paddle, {}, {-1.5, 0}, {{1.5, 0}}};
  parted.environment.obstacles = {{Obstacle::Shape::kSphere, {0.8, 0, 0}, {0.1}},
                                  {Obstacle::Shape::kSphere, {-0.8, 0, 0}, {0.1}}};
  const Result result = solve(parted, {.timeout = 0.3});
  EXPECT_TRUE(is_failure(result, {Status::kTimedOut}));
  EXPECT_TRUE(mentions(result.message, "no way from the start to the goal"));
}

TEST(ArmPlanning, RefusesWhatNeedsStoredPrimitives) {
  const Problem problem = arm_example("over_the_wall");
  EXPECT_TRUE(refuses([&] { return solve(problem, {.preset = Preset::kPaper}); }, "an arm is planned with"));
  EXPECT_TRUE(
      refuses([&] { return solve(problem, {.algorithm = Algorithm::kIdbAStar}); }, "an arm is planned with"));
  EXPECT_TRUE(refuses([&] { return Planner(problem.robot, {.motions = {solve(problem).trajectory}}); },
                      "closed form"));
}

}  // namespace
}  // namespace kinostitch::test
