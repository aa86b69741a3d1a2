#include <gtest/gtest.h>

#include "arms/arms.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/pose_goal.hpp"
#include "robots/integrator.hpp"
#include "text/yaml.hpp"

namespace kinostitch::test {
namespace {

std::vector<double> numbers_of(const Parameters& list) {
  return list.as_numbers(1, 100, Parameters::Range::kFinite);
}

TEST(ArmMechanics, EffortsAndPosesAreThoseOfPinocchio) {
  const Model& model = twisted_arm().model();
  const Parameters frozen = text::read_yaml(arm_file("pinocchio.json"), {});
  ASSERT_EQ(frozen.at("cases").as_list().size(), 6);
  for (const Parameters& expected : frozen.at("cases").as_list()) {
    const std::vector<double> inputs = numbers_of(expected.at("inputs"));
    const std::vector<double> efforts = tape::evaluate(model.control_limit_tape(), inputs);
    ASSERT_EQ(efforts.size(), 4);
    for (int i = 0; i < 4; ++i) EXPECT_NEAR(efforts[i], numbers_of(expected.at("efforts"))[i], 1e-9) << i;

    FramePlacements frames;
    place_frames(*model.arm, inputs, frames);
    for (const char* name : {"base", "tip", "feather"}) {
      const std::vector<double> pose = numbers_of(expected.at(name));
      const PoseMiss miss =
          pose_miss(model, {name, {pose.begin(), pose.begin() + 3}, {pose.begin() + 3, pose.end()}}, inputs);
      EXPECT_LT(miss.distance + miss.angle, 1e-10) << name;
      const Arm::Link& link = model.arm->links[find_link(*model.arm, name)];
      EXPECT_LT(norm(frames[link.frame](link.origin) - Vector3{pose[0], pose[1], pose[2]}), 1e-10) << name;
    }
  }
}

TEST(ArmMechanics, AStepOfAnyLengthIsExact) {
  const Model& model = twisted_arm().model();
  const std::vector<double> inputs{1, 0.2, -3, 0.5, 2, -1, 0, 0.25, 4, 8, -2, 0, 0.5};
  const State expected{2.5, 0.7, -3.25, 0.625, 4, 3, -1, 0.25};
  for (const tape::Tape& step : {model.step, step_tape(model, model.integrator)}) {
    const State next = tape::evaluate(step, inputs);
    for (int i = 0; i < 8; ++i) EXPECT_NEAR(next[i], expected[i], 1e-14) << i;
  }
}

TEST(ArmMechanics, TheDistanceSumsDifferencesAndWrapsAJointWithoutEnd) {
  EXPECT_NEAR(twisted_arm().distance(State(8), State{1, -0.5, 2 * kPi - 0.25, 0, 0, 0, 2, 0}), 3.75, 1e-12);
}

TEST(ArmMechanics, BodiesAndReachHoldEveryBall) {
  const Model& model = twisted_arm().model();
  const Arm::Ball reach = reach_of(*model.arm, std::vector{3.0, 0.5, kInfinity, 2.0});
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const State state = random_state(twisted_arm(), random);
    const std::vector<double> poses = tape::evaluate(model.body_poses, state);
    for (const Arm::Link& link : model.arm->links) {
      // Each frame of this arm has shapes, and so a body.
      const double* body = &poses[link.frame * model.pose_size];
      const Pose frame = frame_pose(*model.arm, link.frame, state);
      for (const Arm::Ball& ball : link.balls) {
        ASSERT_LE(norm(frame(ball.center) - Vector3{body[0], body[1], body[2]}) + ball.radius,
                  model.bodies[link.frame].radius + 1e-9);
        ASSERT_LE(norm(frame(ball.center) - reach.center) + ball.radius, reach.radius + 1e-9);
      }
    }
  }
}

LinkPose pose_at(const Robot& robot, const std::string& link, const State& state) {
  const Arm& arm = *robot.model().arm;
  const auto [origin, rotation] = link_pose(arm, find_link(arm, link), state);
  return {
      link, {origin.begin(), origin.end()}, {rotation.xyz[0], rotation.xyz[1], rotation.xyz[2], rotation.w}};
}

/// How many of the goals that `goal_at` makes from random states are solved from one of a few random seeds.
template <class GoalAt>
int count_solved(const Robot& robot, int goals, const GoalAt& goal_at) {
  const Model& model = robot.model();
  Random random(2);
  int solved = 0;
  for (int i = 0; i < goals; ++i) {
    const Goal goal = goal_at(random_state(robot, random));
    std::optional<State> state;
    for (int seed = 0; seed < 40 && !state; ++seed)
      state = solve_pose(model, goal, random_state(robot, random));
    if (!state) continue;
    ++solved;
    const PoseMiss miss = pose_miss(model, *goal.pose, *state);
    EXPECT_LE(miss.distance, goal.pose->position_tolerance + 1e-7);
    EXPECT_LE(miss.angle, goal.pose->orientation_tolerance + 1e-7);
    for (int entry = 0; entry < model.state_size(); ++entry) {
      EXPECT_EQ((*state)[entry], std::clamp((*state)[entry], model.state[entry].min, model.state[entry].max));
      EXPECT_LE(std::abs((*state)[entry] - goal.state[entry]), goal.tolerance[entry]);
    }
  }
  return solved;
}

TEST(InverseKinematics, MeetsPosesThatTheArmCanTake) {
  for (const auto& [robot, link] :
       {std::pair(rail_arm(), "tool"), {twisted_arm(), "tip"}, {twisted_arm(), "feather"}}) {
    const auto goal_at = [&, robot = robot, link = link](const State& state) {
      return pose_goal(robot, pose_at(robot, link, state));
    };
    EXPECT_GE(count_solved(robot, 100, goal_at), 99) << link;
  }
}

TEST(InverseKinematics, LeavesTheOrientationFreeAndKeepsToTheRegion) {
  const auto goal_at = [](const State& state) {
    Goal goal = pose_goal(rail_arm(), {"tool", pose_at(rail_arm(), "tool", state).position});
    goal.state[0] = state[0];
    goal.tolerance[0] = 0;
    return goal;
  };
  EXPECT_EQ(count_solved(rail_arm(), 50, goal_at), 50);
}

TEST(InverseKinematics, UsesTolerancesWhereTheArmHasTooFewJoints) {
  const auto shifted = [](double tolerance) {
    return [tolerance](const State& state) {
      LinkPose pose = pose_at(twisted_arm(), "tip", state);
      pose.position[2] += 0.02;
      pose.position_tolerance = tolerance;
      return pose_goal(twisted_arm(), pose);
    };
  };
  EXPECT_EQ(count_solved(twisted_arm(), 20, shifted(0)), 0);
  EXPECT_EQ(count_solved(twisted_arm(), 20, shifted(0.03)), 20);
}

}  // namespace
}  // namespace kinostitch::test
