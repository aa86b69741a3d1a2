// Replanning at 10 Hz among things whose speeds and headings are always predicted a little wrong.

#include "moving/scenes.hpp"

#include "verify/clearance.hpp"

namespace kinostitch::test {
namespace {

struct Drive {
  bool arrived = false;
  double time = 0;
  double least_clearance = kInfinity;
  int replans = 0;
  int failures = 0;
};

/// Each is seen where it is. Its speed is misjudged by `bias`, and differently each time.
Environment predicted(Environment world, double time, double bias, Random& random) {
  world.margin = 0.1;
  for (Obstacle& obstacle : world.obstacles) {
    const double speed =
        obstacle.velocity.empty() ? 0 : std::hypot(obstacle.velocity[0], obstacle.velocity[1]);
    for (std::size_t axis = 0; axis < obstacle.velocity.size(); ++axis) {
      obstacle.center[axis] += time * obstacle.velocity[axis];
      obstacle.velocity[axis] *= 1 + bias + 0.03 * random.peaked();
      obstacle.velocity[axis] += 0.005 * speed * random.peaked();
    }
  }
  return world;
}

Drive drive_through(const Problem& problem, double bias, double most_time, std::uint64_t seed) {
  Random random(seed);
  Planner planner = planner_for(problem);
  ExactClearance truth(problem.robot.model(), problem.environment);
  const Goal goal{problem.goal.state, {0.2, 0.2, 0.2, 0.1, 0.2}};
  const Settings settings{.seed = seed, .timeout = 5, .recover_within = 1};
  State state = problem.start;
  Trajectory plan;
  Drive drive;
  for (std::size_t step = 0; drive.time < most_time; ++step, ++drive.replans) {
    planner.set_environment(predicted(problem.environment, drive.time, bias, random));
    State measured = state;
    for (double& value : measured) value += 0.01 * random.peaked();
    const Result result = plan.states.empty() ? planner.plan(measured, goal, settings)
                                              : planner.replan(measured, goal, plan, settings);
    if (result.solved()) {
      plan = result.trajectory;
      step = 0;
    }
    drive.failures += result.solved() ? 0 : 1;
    drive.arrived = step + 1 >= plan.actions.size();
    if (drive.arrived) break;
    state = problem.robot.step(state, plan.actions[step]);
    drive.time += plan.dt;
    drive.least_clearance = std::min(drive.least_clearance, truth.at(state, 1, drive.time).clearance);
  }
  drive.arrived &= std::hypot(state[0] - goal.state[0], state[1] - goal.state[1]) < 0.35;
  return drive;
}

TEST(Predictions, TheRobotStillArrivesAndTouchesNothing) {
  for (const Problem& problem : {level_crossing(), lay_by(), square_with_people()}) {
    const double knowing = solve(problem).trajectory.duration();
    for (const double bias : {-0.15, 0.15}) {
      const Drive drive = drive_through(problem, bias, 2 * knowing, 1);
      SCOPED_TRACE(testing::Message() << problem.environment.obstacles.size() << " obstacles, bias " << bias);
      EXPECT_TRUE(drive.arrived);
      EXPECT_LT(drive.time, 1.3 * knowing);
      EXPECT_GT(drive.least_clearance, 0);
      EXPECT_EQ(drive.failures, 0);
    }
  }
}

}  // namespace
}  // namespace kinostitch::test
