#include "draw/scene.hpp"

#include <gmock/gmock.h>

#include "draw/examples.hpp"
#include "draw/series.hpp"
#include "support/random.hpp"

namespace kinostitch::draw {
namespace {

using Shape = Obstacle::Shape;

MATCHER_P(IsAt, expected, "") { return norm(arg - expected) < 1e-9; }

TEST(Scene, PlacesATrailerOneHitchBehindItsCar) {
  const Stance stance = stance_at(built_in_robot("car1_v0").model(), State{2, 3, 1, kPi / 2});
  ASSERT_EQ(stance.size(), 2U);
  EXPECT_THAT(stance[0].place(Point{1}), IsAt(Point{2 + std::cos(1), 3 + std::sin(1)}));
  EXPECT_THAT(stance[1].center, IsAt(Point{2, 2.5}));
}

TEST(Scene, TurnsAQuadrotorByItsAttitude) {
  State state = hall().start;
  state[3] = state[6] = 3;  // A quarter turn about x, not of unit length.
  EXPECT_THAT(stance_at(hall().robot.model(), state)[0].place(Point{0, 0, 1}), IsAt(Point{1, 3, 1}));
}

TEST(Scene, FollowsTheLastLinkOfARobotWithNoPosition) {
  const Problem problem{built_in_robot("acrobot_v0"), {}, {0, 0, 0, 0}, {{kPi, 0, 0, 0}}};
  const Scene scene = make_scene(problem, straight(problem), {});
  EXPECT_THAT(scene.robots[0].path.front(), IsAt(Point{0, -1.5}));
  EXPECT_THAT(scene.robots[0].path.back(), IsAt(Point{0, 1.5}));
  EXPECT_FALSE(scene.bounds);
  EXPECT_GT(scene.view.max.x, 2);
}

TEST(Scene, CutsObstaclesDownToTheView) {
  Problem problem = room();
  problem.environment.obstacles = {
      {Shape::kBox, {5, 3}, {1e6, 0.5}, 0.1}, {Shape::kBox, {50, 3}, {1, 1}}, {Shape::kSphere, {50, 3}, {1}}};
  const Scene scene = make_scene(problem, {}, {});
  EXPECT_LT(scene.view.size().x, 11);
  ASSERT_EQ(scene.obstacles.size(), 1U);
  Box reach;
  for (const Point corner : scene.obstacles[0].corners()) reach.grow(corner);
  EXPECT_NEAR(reach.min.x, scene.view.min.x, 1e-6);
  EXPECT_NEAR(reach.max.y, 3 + (scene.view.max.x - 5) * std::tan(0.1) + 0.25 / std::cos(0.1), 1e-6);
}

TEST(Scene, ShowsAGoalRegionWithinTheBounds) {
  Problem problem = room();
  problem.goal = {{9, NAN, NAN}, {0.5, kInfinity, kInfinity}};
  const Scene scene = make_scene(problem, {0.1, rows({{1, 1, 0}, {9, 4, 0}}), {}}, {});
  EXPECT_FALSE(scene.robots[0].goal_is_exact);
  EXPECT_THAT(scene.robots[0].goal_region.value_or(Box{}).min, IsAt(Point{8.5, 0}));
  EXPECT_THAT(scene.robots[0].goal_region.value_or(Box{}).max, IsAt(Point{9.5, 5}));
  EXPECT_THAT(scene.robots[0].goal[0].center, IsAt(Point{9, 4}));
}

TEST(Scene, MarksWhereTheTreesCameNearestOnlyIfTheyNeverMet) {
  Trace trace;
  trace.forward_tree = {rows({{1, 1, 0}, {4, 3, 0}}), rows({{1, 1, 0}, {4.5, 1, 0}})};
  EXPECT_THAT(make_scene(room(), {}, trace).search.gap,
              testing::ElementsAre(IsAt(Point{4.5, 1}), IsAt(Point{9, 1})));
  trace.backward_tree = {rows({{5, 3, 0}, {9, 1, 0}})};
  EXPECT_THAT(make_scene(room(), {}, trace).search.gap,
              testing::ElementsAre(IsAt(Point{4, 3}), IsAt(Point{5, 3})));
  EXPECT_TRUE(make_scene(room(), straight(room()), trace).search.stuck.empty());
  trace.path = straight(room()).states;
  EXPECT_TRUE(make_scene(room(), {}, trace).search.stuck.empty());
}

TEST(Scene, TakesTheCeilingOffAMap) {
  const std::vector<Obstacle> cells{{Shape::kBox, {5, 2, 2.9}, {10, 4, 0.2}},
                                    {Shape::kBox, {5, 2, 1.5}, {0.2, 1, 3}},
                                    {Shape::kBox, {5, 2, 0.1}, {10, 4, 0.2}}};
  const Scene scene = make_scene(hall(), {}, {}, cells);
  ASSERT_EQ(scene.cells.size(), 2U);
  EXPECT_DOUBLE_EQ(scene.cells[0].top, 0.2);
  EXPECT_DOUBLE_EQ(scene.cells[1].top, 1);
}

TEST(Solid, HidesExactlyThePointsWhoseRayMeetsIt) {
  const Box view{{-9, -9, -9}, {9, 9, 9}};
  const std::vector<Obstacle> box{{Shape::kBox, {0, 0, 0}, {3, 1, 2}, 0.7}};
  const Solid solid = solids_within(view, box).at(0);
  const Point direction = (1 / std::sqrt(14)) * Point{1, -3, 2};
  const auto meets = [&](Point point, double slack) {
    for (int i = 0; i < 1000; ++i) {
      const Point local = upright_pose({}, -0.7).place(point + 0.01 * i * direction);
      if (std::max({std::abs(local.x) - 1.5, std::abs(local.y) - 0.5, std::abs(local.z) - 1}) < slack)
        return true;
    }
    return false;
  };
  Random random(1);
  int hidden = 0;
  for (int i = 0; i < 500; ++i) {
    const Point point{random.uniform(-3, 3), random.uniform(-3, 3), random.uniform(-3, 3)};
    const bool hides = solid.hides(point, direction);
    EXPECT_EQ(hides, meets(point, hides ? 0.01 : 0));
    hidden += hides ? 1 : 0;
  }
  EXPECT_GT(hidden, 20);
}

TEST(Series, UnwrapsAnglesAndTakesThePositionsBoundsFromTheWorld) {
  const std::vector<Series> series = series_of(room().robot.model(), room().environment,
                                               {0.1, rows({{1, 1, 3.1}, {1, 1, -3.1}}), rows({{0.2, 0.3}})});
  ASSERT_EQ(series.size(), 5U);
  EXPECT_EQ(series[1].max, 5);
  EXPECT_NEAR(series[2].values.at(1), 2 * kPi - 3.1, 1e-12);
  EXPECT_EQ(series[4].kind, "control");
  EXPECT_EQ(series[4].max, 0.5);
  EXPECT_THAT(series[4].values, testing::ElementsAre(0.3));
}

TEST(Series, GivesAnAttitudeAsRollPitchAndYaw) {
  // SciPy's Rotation.from_euler("ZYX", [yaw, 0.2, -0.4]), for yaws of 3 and 3.3.
  const std::vector<Series> series =
      series_of(hall().robot.model(), hall().environment,
                {0.01,
                 rows({{1, 1, 1, -0.111581, -0.190260, 0.974131, 0.049197, 0, 0, 0, 0, 0, 0},
                       {1, 1, 1, -0.081896, -0.204799, 0.970544, -0.096928, 0, 0, 0, 0, 0, 0}}),
                 {}});
  ASSERT_EQ(series.size(), 12U);
  EXPECT_EQ(series[3].name + series[4].name + series[5].name + series[6].name, "rollpitchyawvx");
  const auto near = [](double angle) { return testing::DoubleNear(angle, 1e-5); };
  EXPECT_THAT(series[3].values, testing::Each(near(-0.4)));
  EXPECT_THAT(series[4].values, testing::Each(near(0.2)));
  EXPECT_THAT(series[5].values, testing::ElementsAre(near(3), near(3.3)));
}

}  // namespace
}  // namespace kinostitch::draw
