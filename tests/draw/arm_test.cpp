#include <gmock/gmock.h>

#include "draw/examples.hpp"
#include "draw/panel.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/io.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/shapes.hpp"

namespace kinostitch::draw {
namespace {

using testing::HasSubstr;

Problem arm_problem(const std::string& name) {
  return load_problem(KINOSTITCH_SOURCE_DIR "/examples/arms/" + name + ".yaml");
}

Box box_round(const Part& part, const Pose& pose) {
  Box box;
  for (const Point vertex : pose.place(part.skin.vertices)) box.grow(vertex);
  return box;
}

TEST(ArmPicture, HasTheShapesOfTheUrdf) {
  Problem problem = arm_problem("over_the_wall");
  problem.start = {0.2, 0, kPi / 2, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  const Actor arm = make_scene(problem, {}, {}).robots[0];
  const auto near = [](Point a, Point b) { return norm(a - b) < 1e-9; };
  // The rail, the carriage on it, and the upper arm, which lies level.
  EXPECT_TRUE(arm.parts[0].is_fixed);
  EXPECT_TRUE(near(box_round(arm.parts[0], arm.start[0]).max, {0.5, 0.08, 0.04}));
  EXPECT_FALSE(arm.parts[1].is_fixed);
  EXPECT_TRUE(near(box_round(arm.parts[1], arm.start[1]).min, {0.11, -0.09, 0.04}));
  EXPECT_TRUE(near(box_round(arm.parts[3], arm.start[3]).max, {0.56, 0.07, 0.285}));
}

TEST(ArmPicture, FollowsTheTipAndShowsTheArmOnTheWay) {
  const Problem problem = arm_problem("over_the_wall");
  const Arm& arm = *problem.robot.model().arm;
  const Scene scene = make_scene(problem, straight(problem), {});
  const Point tool = point_of(link_pose(arm, find_link(arm, "tool"), problem.goal.state).origin);
  EXPECT_LT(norm(scene.robots[0].path.back() - tool), 1e-12);
  EXPECT_NEAR(scene.view.min.x, -0.7, 1e-9);

  const std::string figure = draw_svg(problem, straight(problem));
  for (const char* part : {"base", "start", "goal", "path", "robot"})
    EXPECT_THAT(group_in(figure, part), HasSubstr("<path")) << part;
  EXPECT_GE(count_in(figure, "class=\"snapshot\""), 3);
  EXPECT_EQ(group_in(figure, "target"), "");
}

TEST(ArmPicture, MarksAPoseAndShowsNoGoalThatMissesIt) {
  Problem problem = arm_problem("onto_the_shelf");
  const Trajectory idle{0.02, rows({problem.start}), {}};
  const Actor arm = make_scene(problem, idle, {}).robots[0];
  ASSERT_TRUE(arm.target);
  EXPECT_LT(norm(arm.target->center - Point{0.25, 0.6, 0.36}), 1e-12);
  const Point fingers = arm.target->axes.at(2) - arm.target->center;
  EXPECT_NEAR(fingers.y, norm(fingers), 1e-12);
  EXPECT_TRUE(arm.goal.empty());
  EXPECT_EQ(count_in(group_in(draw_svg(problem), "target"), "<path"), 4);

  problem.goal.pose = {"tool", {arm.path[0].x, arm.path[0].y, arm.path[0].z}};
  EXPECT_FALSE(make_scene(problem, idle, {}).robots[0].goal.empty());
  EXPECT_EQ(count_in(group_in(draw_svg(problem), "target"), "<path"), 1);
}

TEST(ArmPicture, AFineMeshIsCoarsenedAndKeepsItsHole) {
  // A flat ring between radii of 0.5 and 1.
  const auto corner = [](int round, int out) {
    const double angle = 2 * kPi * (round % 400) / 400;
    return (0.5 + out / 40.0) * Vector3{std::cos(angle), std::sin(angle), 0};
  };
  std::vector<Corners> triangles;
  for (int i = 0; i < 400; ++i) {
    for (int j = 0; j < 20; ++j) {
      triangles.push_back({corner(i, j), corner(i + 1, j), corner(i, j + 1)});
      triangles.push_back({corner(i + 1, j + 1), corner(i + 1, j), corner(i, j + 1)});
    }
  }
  Skin skin;
  skin.add({.kind = Arm::Shape::Kind::kMesh, .mesh = std::make_shared<Mesh>(triangles)});
  EXPECT_LE(skin.triangles.size(), 3000U);
  double area = 0;
  for (const auto& [a, b, c] : skin.triangles)
    area += norm(cross(skin.vertices[b] - skin.vertices[a], skin.vertices[c] - skin.vertices[a])) / 2;
  EXPECT_NEAR(area, 0.75 * kPi, 0.15);

  const Panel plan({{0, 0}, {3, 3}}, 0, kPi / 2, {3, 3});
  const Skin frame{{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {1, 1}, {2, 1}, {2, 2}, {1, 2}},
                   {{0, 1, 4}, {1, 4, 5}, {1, 2, 5}, {2, 5, 6}, {2, 3, 6}, {3, 6, 7}, {3, 0, 7}, {0, 7, 4}},
                   {}};
  EXPECT_EQ(plan.loops_round(frame), "M0 3v-3h3v3zM1 2h1v-1h-1z");
}

}  // namespace
}  // namespace kinostitch::draw
