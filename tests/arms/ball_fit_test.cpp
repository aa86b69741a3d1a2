#include "robots/arms/ball_fit.hpp"

#include <gtest/gtest.h>

#include "arms/arms.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/shapes.hpp"
#include "urdf/link_balls.hpp"
#include "verify/arms/link_separation.hpp"
#include "verify/clearance.hpp"

namespace kinostitch::test {
namespace {

/// Signed, as the verifier finds it.
double distance_from(const Arm::Link& link, const Vector3& point) {
  exact::Solid solid;
  solid.center = point;
  return exact::separation(link, {}, solid, exact::Effort::exact_below(10));
}

bool is_in_a_ball(const std::vector<Arm::Ball>& balls, const Vector3& point) {
  return std::ranges::any_of(
      balls, [&](const Arm::Ball& ball) { return norm(point - ball.center) <= ball.radius + 1e-12; });
}

TEST(BallFit, HoldsEveryKindOfShapeClosely) {
  Random random(1);
  for (const Arm::Link& link : twisted_arm().model().arm->links) {
    EXPECT_LE(link.balls.size(), 100) << link.name;
    for (const Arm::Ball& ball : link.balls)
      EXPECT_LT(ball.radius + distance_from(link, ball.center), 0.015) << link.name;
    for (const Arm::Shape& shape : link.shapes) {
      for (const auto& [a, b, c] : triangles_of(shape)) {
        for (int i = 0; i < 20; ++i) {
          const double along = i == 0 ? 0 : random.uniform();
          ASSERT_TRUE(is_in_a_ball(link.balls, a + along * (b - a + random.uniform() * (c - b))))
              << link.name;
        }
      }
      int inside = 0;
      for (int i = 0; i < 20'000 && inside < 100; ++i) {
        const Vector3 point = shape.bound.center + random_vector(random, shape.bound.radius);
        if (distance_from(link, point) > 0) continue;
        ++inside;
        ASSERT_TRUE(is_in_a_ball(link.balls, point)) << link.name;
      }
      EXPECT_GT(inside, 10) << link.name;
    }
  }
}

TEST(BallFit, KeepsSpheresAsTheyAre) {
  const Arm& arm = *twisted_arm().model().arm;
  const std::vector<Arm::Ball>& balls = arm.links[find_link(arm, "wing")].balls;
  ASSERT_EQ(balls.size(), 2);
  EXPECT_EQ(balls[0].radius, 0.04);
  EXPECT_EQ(balls[1].radius, 0.03);
}

TEST(BallFit, TakesShapesWithoutThickness) {
  for (const Vector3& half : {Vector3{0.1, 0.05, 0}, Vector3{0.1, 0, 0}, Vector3{}}) {
    const Arm::Shape shape{.kind = Arm::Shape::Kind::kBox, .half = half, .bound = {{}, norm(half)}};
    const std::vector<Arm::Ball> balls = fit_balls({&shape, 1}, 0.005);
    EXPECT_LE(balls.size(), 100);
    for (const double share : {-1.0, 0.0, 0.3, 1.0}) EXPECT_TRUE(is_in_a_ball(balls, share * half));
  }
}

/// A rod that swings about x, two joints from a post that stands `gap` beside its plane. The first joint can
/// tilt that plane by `tilt`.
Robot rod_beside_post(const Scratch& scratch, double gap, double tilt) {
  scratch.write(
      "rod.urdf",
      fmt::format(R"(<robot name="rod"><link name="post">{}</link><link name="hub"/><link name="rod">{}</link>
    <joint name="tilt" type="revolute"><parent link="post"/><child link="hub"/><axis xyz="0 0 1"/>
      <limit lower="-{}" upper="1e-4" velocity="1"/></joint>
    <joint name="swing" type="continuous"><parent link="hub"/><child link="rod"/><limit velocity="1"/></joint></robot>)",
                  collision(R"(cylinder radius="0.05" length="0.4")", fmt::format("{} 0 0", -0.08 - gap)),
                  collision(R"(cylinder radius="0.03" length="0.4")", "0 0 0.1"), tilt));
  return load_robot(scratch.write("rod.yaml", "{dynamics: urdf, urdf: rod.urdf, max_acc: 1}"));
}

TEST(BallFit, LeavesToTheVerifierAPairThatOnlyItsBallsMakeTouch) {
  const Scratch scratch;
  const Robot robot = rod_beside_post(scratch, 0.002, 1e-4);
  EXPECT_TRUE(robot.model().arm->pairs.empty());
  EXPECT_EQ(ExactClearance(robot.model(), {}).at(State{1.5, 1.5, 0, 0}, 0).other_body, 2);
}

TEST(BallFit, IsTighterWhereTwoLinksPassClosely) {
  const Scratch scratch;
  const Robot robot = rod_beside_post(scratch, 0.004, 0.6);
  const Arm& arm = *robot.model().arm;
  ASSERT_EQ(arm.pairs.size(), 1);
  Random random(1);
  int free = 0;
  int free_in_balls = 0;
  ExactClearance clearance(robot.model(), {});
  for (int i = 0; i < 200; ++i) {
    const State state = random_state(robot, random);
    const Pose rod = frame_pose(arm, 2, state);
    free += clearance.at(state, 0).body < 0 ? 1 : 0;
    free_in_balls +=
        std::ranges::all_of(arm.links[2].balls,
                            [&](const Arm::Ball& ball) {
                              const Vector3 center = rod(ball.center);
                              return std::ranges::all_of(arm.links[0].balls, [&](const Arm::Ball& other) {
                                return norm(center - other.center) >= ball.radius + other.radius;
                              });
                            })
            ? 1
            : 0;
  }
  EXPECT_GT(free_in_balls, free / 2);
  for (const Arm::Link& link : {arm.links[0], arm.links[2]}) {
    for (const auto& [a, b, c] : triangles_of(link.shapes[0]))
      ASSERT_TRUE(is_in_a_ball(link.balls, a + random.uniform() * (b - a + 0.5 * (c - b))));
  }
}

TEST(BallFit, IsTheSameFromTheCacheAndAfterDamageToIt) {
  const Scratch scratch;
  Arm arm = *paddle_arm(scratch, collision(R"(box size="0.1 0.02 0.02")", "1 0 0")).model().arm;
  const auto radii_with = [&](const std::filesystem::path& cache) {
    arm.links[1].balls.clear();
    arm.links[1].bound = {};
    urdf::add_balls(arm, {{.name = "turn"}}, cache);
    std::vector<double> radii;
    for (const Arm::Ball& ball : arm.links[1].balls) radii.push_back(ball.radius);
    return radii;
  };
  const std::vector<double> fitted = radii_with({});
  ASSERT_GT(fitted.size(), 1);
  EXPECT_EQ(radii_with(scratch / "cache"), fitted);
  const std::filesystem::path file = *std::filesystem::directory_iterator(scratch / "cache");
  const std::string whole = contents(file);
  const auto written = std::filesystem::last_write_time(file) - std::chrono::hours(1);
  std::filesystem::last_write_time(file, written);
  EXPECT_EQ(radii_with(scratch / "cache"), fitted);
  EXPECT_EQ(std::filesystem::last_write_time(file), written);
  for (const std::string& damaged :
       {std::string(), whole.substr(32), std::string(8, 'x') + whole.substr(8)}) {
    write_whole(file, damaged);
    EXPECT_EQ(radii_with(scratch / "cache"), fitted);
    EXPECT_EQ(contents(file), whole);
  }
  EXPECT_EQ(radii_with(file / "not a folder"), fitted);
}

}  // namespace
}  // namespace kinostitch::test
