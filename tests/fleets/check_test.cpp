#include <fmt/core.h>

#include "fleets/fleets.hpp"
#include "verify/fleet_verifier.hpp"
#include "verify/verifier.hpp"

namespace kinostitch::test {
namespace {

using Kind = Violation::Kind;

Robot disc(double radius, double dt) {
  return robot_of(fmt::format("{{dynamics: integrator1_2d, shape: sphere, radius: {}, dt: {}, max_vel: 10}}",
                              radius, dt));
}

class Steady : public testing::Test {
 protected:
  void add(const Robot& robot, const State& start, const std::vector<double>& control, int steps) {
    add_steady(robot, start, control, steps, problem, trajectories);
  }
  [[nodiscard]] std::vector<FleetViolation> violations() const { return check(problem, trajectories); }

  FleetProblem problem{{}, {{-50, -50}, {50, 50}}};
  std::vector<Trajectory> trajectories;
};

TEST_F(Steady, RobotsMayTouchAllTheWay) {
  add(disc(0.25, 0.1), {0, 0}, {1, 0}, 30);
  add(disc(0.25, 0.07), {0, 0.5}, {1, 0}, 50);
  EXPECT_TRUE(violations().empty());
  problem.separation = 1e-6;
  ASSERT_FALSE(violations().empty());
  EXPECT_TRUE(mentions(violations()[0].message, "robots[0] and robots[1] are closer than the separation"));
}

TEST_F(Steady, FindsRobotsThatPassThroughEachOtherWithinAStep) {
  add(disc(0.05, 0.1), {0, 0}, {10, 0}, 10);
  add(disc(0.05, 0.1), {9, 0}, {-10, 0}, 10);
  const std::vector<FleetViolation> found = violations();
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].kind, Kind::kPenetrationBetween);
  EXPECT_EQ(found[0].step, 4U);
  EXPECT_EQ(found[0].other, 1U);
}

TEST_F(Steady, HoldsStatesToTheStricterToleranceOnlyWhereBothAreAtOne) {
  // The two graze by 5e-4 at 0.3 s, which is a state of the second only if its step divides that.
  for (const double dt : {0.15, 0.2}) {
    problem.robots.clear();
    trajectories.clear();
    add(disc(0.25, 0.1), {-0.3, 0}, {1, 0}, 6);
    add(disc(0.25, dt), {0.3, 0.4995}, {-1, 0}, 4);
    EXPECT_EQ(violations().size(), dt == 0.15 ? 1U : 0U);
  }
}

TEST_F(Steady, ARobotThatHasArrivedIsStillInTheWay) {
  add(disc(0.25, 0.1), {5, 1}, {0, -1}, 10);
  add(disc(0.25, 0.1), {20, 0}, {0, 0}, 0);
  add(disc(0.25, 0.5), {0, 0}, {1, 0}, 60);
  const std::vector<FleetViolation> found = violations();
  ASSERT_EQ(found.size(), 2U);
  EXPECT_TRUE(mentions(found[0].message, "robots[0] and robots[2] overlap by 0.5 at 5 s"));
  EXPECT_TRUE(mentions(found[1].message, "robots[1] and robots[2] overlap by 0.5 at 20 s"));
}

TEST_F(Steady, KeepsTheMarginFromObstaclesOnlyAndNamesWhoBreaksIt) {
  add(disc(0.25, 0.1), {0, 0}, {1, 0}, 0);
  add(disc(0.25, 0.1), {0, 0.6}, {1, 0}, 0);
  problem.environment.margin = 0.5;
  EXPECT_TRUE(violations().empty());
  problem.environment.obstacles = {slab(-1, 1.2, 1, 2)};
  ASSERT_EQ(violations().size(), 1U);
  EXPECT_TRUE(violations()[0].message.starts_with("robots[1]: step 0"));
  EXPECT_FALSE(violations()[0].other);
}

TEST_F(Steady, JudgesTrailersAndTheHollowsOfFootprints) {
  const Robot fork = robot_of(
      "{dynamics: unicycle1, footprint: [[-1, -1], [1, -1], [1, -0.5], [0, -0.5], [0, 0.5], [1, 0.5], [1, "
      "1], [-1, 1]]}");
  add(fork, {0, 0, 0}, {0, 0}, 0);
  add(disc(0.25, 0.1), {3, 0}, {-1, 0}, 27);
  add(built_in_robot("car1_v0"), {10, 0, 0, 0}, {0, 0}, 0);
  add(disc(0.05, 0.1), {9.5, 1}, {0, -1}, 20);
  const std::vector<FleetViolation> found = violations();
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].robot, 2U);
  add(fork, {0, 5, 0}, {0, 0}, 0);
  add(disc(0.25, 0.1), {3, 5}, {-1, 0}, 28);
  EXPECT_EQ(violations().size(), 2U);
}

/// The deepest that `one` is in `other` at many times, by the single robot's verifier, with the other robot's
/// bodies as its obstacles.
double sampled_depth(const Passage& one, const Passage& other) {
  const auto state_at = [](const Passage& passage, double time) {
    const double progress = passage.progress(time);
    const int step = std::min(static_cast<int>(progress), passage.steps() - 1);
    const StraightStep line(passage.model(), passage.trajectory().states, step);
    State state(line.from.size());
    for (int i = 0; i < count_of(state); ++i) state[i] = line.along(i, progress - step);
    return state;
  };
  const Model& model = other.model();
  double deepest = -kInfinity;
  for (double time = 0; time < 1.3; time += 0.005) {
    const std::vector<double> poses = tape::evaluate(model.body_poses, state_at(other, time));
    Environment world;
    for (int body = 0; body < count_of(model.bodies); ++body) {
      const double* pose = &poses[body * model.pose_size];
      Obstacle& obstacle = world.obstacles.emplace_back(shape_of(model.bodies[body]));
      obstacle.center.assign(pose, pose + 3);
      if (model.bodies[body].half_height > 0) obstacle.orientation.assign(pose + 3, pose + 7);
      if (model.dimensions == 2) obstacle.angle = pose[3];
    }
    deepest = std::max(deepest, -ExactClearance(one.model(), world).at(state_at(one, time), 1).clearance);
  }
  return deepest;
}

TEST(FleetVerifierTest, AgreesWithDenseSamplesInThePlaneAndInSpace) {
  const std::string tumbler = R"(
dynamics: equations
state: [{name: x, kind: position}, {name: y, kind: position}, {name: z, kind: position}, {name: a, kind: angle}]
control: [{name: u, min: -1, max: 1}, {name: w, min: -2, max: 2}]
rates: {x: u*cos(a), y: u*sin(a), z: 0.3*u, a: w}
)";
  const std::array<std::array<Robot, 2>, 3> pairs{{
      {built_in_robot("car1_v0"),
       robot_of("{dynamics: unicycle1, dt: 0.13, offset: 0.2, max_angular_vel: 4}")},
      {robot_of(tumbler +
                "dt: 0.1\nbodies: [{type: box, size: [0.8, 0.4, 0.2], center: [x, y, z], rpy: [a, 0.5, a]}]"),
       robot_of(tumbler +
                "dt: 0.07\nbodies: [{type: capsule, size: [0.1, 0.6], center: [x, y, z], rpy: [1, a, 0]}]")},
      {robot_of(tumbler +
                "dt: 0.1\nbodies: [{type: box, size: [0.8, 0.4, 0.2], center: [x, y, z], rpy: [a, 0.5, a]}]"),
       robot_of(tumbler + "dt: 0.13\nbodies: [{type: sphere, size: [0.2], center: [x, y, z]}]")},
  }};
  Random random(1);
  for (const auto& robots : pairs) {
    FleetVerifier verifier(0);
    std::array<int, 2> verdicts{};
    for (int trial = 0; trial < 30; ++trial) {
      const auto draw = [&](const Robot& robot) {
        State start = random_state(robot, random);
        for (int axis = 0; axis < robot.model().positions; ++axis) start[axis] = random.uniform(-0.6, 0.6);
        return verifier.passage(robot.model(),
                                roll_out(robot, start, std::vector(10, random_row(robot.control(), random))));
      };
      const Passage one = draw(robots[trial % 2]);
      const Passage other = draw(robots[1 - trial % 2]);
      const double depth = sampled_depth(one, other);
      if (std::abs(depth) < 0.01) continue;
      EXPECT_EQ(verifier.first_conflict(one, other).has_value(), depth > 0) << trial;
      EXPECT_EQ(verifier.conflicts(other, one).empty(), depth < 0) << trial;
      ++verdicts[depth > 0 ? 1 : 0];
    }
    EXPECT_GE(std::ranges::min(verdicts), 3);
  }
}

}  // namespace
}  // namespace kinostitch::test
