#include <gmock/gmock.h>

#include "draw/examples.hpp"
#include "draw/moments.hpp"
#include "kinostitch/draw.hpp"
#include "support/random.hpp"
#include "verify/clearance.hpp"

namespace kinostitch::draw {
namespace {

using testing::HasSubstr;
using Shape = Obstacle::Shape;

// The verifier says where an obstacle is, and a picture must agree.
TEST(Moving, EveryShapeIsDrawnWhereTheVerifierHasIt) {
  const std::vector<std::vector<double>> turning{{-1, 2, 1, 1, 0}, {1, 5, 3, 2, 1}, {3, 8, 2, 1, -2}};
  const std::vector<std::vector<double>> sliding{{0, 2, 1, 1}, {3, 8, 3, 2}};
  const std::vector<std::array<double, 2>> corner{{0, 0}, {2, 0}, {2, 0.5}, {0.5, 0.5}, {0.5, 1.5}, {0, 1.5}};
  const std::vector<double> tilt{0.3, 0.1, 0.2, 0.9};
  const std::vector<Obstacle> obstacles{
      {.shape = Shape::kBox, .center = {}, .size = {2, 0.5, 1}, .path = turning},
      {.shape = Shape::kBox, .center = {2, 2, 1}, .size = {2, 0.5, 1}, .angle = 1, .velocity = {2, 0, 0.3}},
      {.shape = Shape::kSphere, .center = {}, .size = {0.6}, .path = turning},
      {.shape = Shape::kCylinder, .center = {}, .size = {0.4, 1.5}, .orientation = tilt, .path = sliding},
      {.shape = Shape::kCapsule, .center = {}, .size = {0.3, 1.5}, .orientation = tilt, .path = sliding},
      {.shape = Shape::kPolygon, .center = {}, .size = {}, .points = corner, .path = turning},
      {.shape = Shape::kPolygon,
       .center = {},
       .size = {},
       .points = corner,
       .heights = {-0.5, 0.2},
       .path = turning},
      {.shape = Shape::kPolygon, .center = {}, .size = {}, .points = corner, .velocity = {2, 1, 0}}};
  Random random(1);
  for (const Obstacle& obstacle : obstacles) {
    SCOPED_TRACE(&obstacle - obstacles.data());
    Problem problem = hall();
    problem.environment.obstacles = {obstacle};
    const Scene scene = make_scene(problem, straight(problem), {});
    ASSERT_EQ(scene.passers.size(), 1U);
    const Passer& passer = scene.passers[0];
    const Model& model = problem.robot.model();
    ExactClearance clearance(model, problem.environment, {});
    // From a point, where the centre of the robot's ball is put.
    const auto gap_at = [&](Point point, double seconds) {
      State state = problem.start;
      for (int axis = 0; axis < 3; ++axis) state[axis] = point[axis];
      return clearance.at(state, kInfinity, seconds).clearance + model.bodies[0].radius;
    };
    for (int i = 0; i < 20; ++i) {
      const double seconds = random.uniform(0, 3.5);
      const Obstacle still = passer.obstacle_after(seconds);
      for (const Solid& solid : solids_within({{-20, -20, -20}, {20, 20, 20}}, {&still, 1})) {
        for (const Point point : solid.corners()) EXPECT_NEAR(gap_at(point, seconds), 0, 1e-6);
        if (!solid.is_ball()) continue;
        EXPECT_NEAR(gap_at(solid.center, seconds), -solid.radius, 1e-6);
      }
      for (const Solid& solid : passer.solids) {
        for (const Point point : solid.corners())
          EXPECT_NEAR(gap_at(passer.pose_after(seconds).place(point), seconds), 0, 1e-6);
      }
    }
  }
}

TEST(Moving, ASnapshotShowsTheWaitAndAnotherTheClosestPass) {
  Problem problem = room();
  problem.environment.obstacles = {
      {.shape = Shape::kSphere, .center = {7, -7}, .size = {0.3}, .velocity = {0, 1}}};
  // It stands at x = 3 from 2 s to 6 s, and is nearest to the ball at 9 s.
  Trajectory trajectory{0.1, {}, {}};
  for (int k = 0; k <= 120; ++k)
    trajectory.states.push_back(State{1 + 0.1 * (std::min(k, 20) + std::max(k - 60, 0)), 1, 0});
  const std::vector<double> times = telling_times(make_scene(problem, trajectory, {}), 4);
  ASSERT_EQ(times.size(), 4U);
  EXPECT_THAT(times, testing::Contains(testing::DoubleNear(4, 0.15)));
  EXPECT_THAT(times, testing::Contains(testing::DoubleNear(9, 0.15)));

  const std::string figure = draw_svg(problem, trajectory);
  EXPECT_EQ(count_in(figure, "class=\"snapshot\""), 4);
  EXPECT_THAT(figure, HasSubstr("s: the robot waits<"));
  EXPECT_THAT(group_in(figure, "tracks"), HasSubstr("<path"));
  EXPECT_EQ(group_in(figure, "obstacles"), "");
  EXPECT_EQ(count_in(draw_svg(room(), trajectory), "snapshot"), 0);
}

TEST(Moving, WithoutATrajectoryTimeRunsUntilNothingIsSeenToMove) {
  Problem problem = room();
  problem.environment.obstacles = {
      {.shape = Shape::kBox, .center = {}, .size = {1, 1}, .path = {{1, 2, 2}, {3, 8, 2}}}};
  EXPECT_EQ(make_scene(problem, {}, {}).duration, 3);
  problem.environment.obstacles.push_back(
      {.shape = Shape::kSphere, .center = {5, 3}, .size = {0.5}, .velocity = {1, 0}});
  const Scene scene = make_scene(problem, {}, {});
  EXPECT_NEAR(scene.duration, scene.view.max.x - 4.5, 1e-9);
}

TEST(Moving, ATrackIsCutWhereItLeavesTheView) {
  const std::vector<Polyline> stretches =
      stretches_within({{-1, 1}, {1, 1}, {1, 1}, {1, 3}, {1.5, 3}, {1.5, 1}}, {{0, 0}, {2, 2}});
  ASSERT_EQ(stretches.size(), 2U);
  EXPECT_EQ(stretches[0].size(), 3U);
  EXPECT_EQ(stretches[0].front().x, 0);
  EXPECT_EQ(stretches[0].back().y, 2);
  EXPECT_EQ(stretches[1].front().y, 2);
}

}  // namespace
}  // namespace kinostitch::draw
