#include <gmock/gmock.h>

#include <set>

#include "draw/examples.hpp"
#include "draw/scene.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/error.hpp"
#include "kinostitch/fleet.hpp"

namespace kinostitch::draw {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Unicycles in lanes a metre apart.
FleetProblem lanes(int count) {
  FleetProblem problem{{}, {{0, 0}, {10, count + 1.0}}};
  const Robot robot = built_in_robot("unicycle1_v0");
  for (int i = 1; i <= count; ++i) problem.robots.push_back({robot, {1, 1.0 * i, 0}, {{9, 1.0 * i, 0}}});
  return problem;
}

std::vector<Trajectory> straight_lanes(const FleetProblem& problem, int steps) {
  std::vector<Trajectory> trajectories;
  for (std::size_t i = 0; i < problem.robots.size(); ++i)
    trajectories.push_back(straight(problem.alone(i), steps));
  return trajectories;
}

TEST(FleetPicture, RobotsOfDifferentKindsAndStepsShareAClock) {
  FleetProblem problem = lanes(2);
  problem.robots[1] = {built_in_robot("car1_v0"), {1, 2, 0, 0}, {{9, 2, 0, 0}}};
  std::vector<Trajectory> trajectories = straight_lanes(problem, 8);
  trajectories[1].dt = 0.4;
  const Scene scene = make_scene(problem, trajectories);
  EXPECT_DOUBLE_EQ(scene.duration, 3.2);
  EXPECT_NEAR(scene.robots[1].stance_after(1)[0].center.x, 3.5, 1e-12);
  EXPECT_NEAR(scene.robots[0].stance_after(1)[0].center.x, 9, 1e-12);

  const std::string figure = draw_svg(problem, trajectories);
  EXPECT_THAT(figure, HasSubstr(">1: car1_v0, 3.2 s<"));
  for (const Actor& robot : scene.robots)
    EXPECT_THAT(figure, HasSubstr("class=\"start\" fill=\"" + robot.colour));
}

TEST(FleetPicture, FiveHundredHaveTheirOwnColoursAndASmallPage) {
  const FleetProblem problem = lanes(500);
  std::set<std::string> colours;
  for (const Actor& robot : make_scene(problem, {}).robots) colours.insert(robot.colour);
  EXPECT_EQ(colours.size(), 500U);
  const std::string page = draw_html(problem, straight_lanes(problem, 401));
  EXPECT_EQ(count_in(page, "\"steps\":401,\"stride\":3,"), 500);
  EXPECT_LT(page.size(), 4'000'000U);
}

TEST(FleetPicture, NamesTheRobotWhoseTrajectoryDoesNotFit) {
  const FleetProblem problem = lanes(2);
  std::vector<Trajectory> trajectories{straight(room())};
  EXPECT_THAT([&] { (void)draw_svg(problem, trajectories); },
              ThrowsMessage<InputError>(HasSubstr("each of the 2 robots")));
  trajectories.push_back(straight(hall()));
  EXPECT_THAT([&] { (void)draw_html(problem, trajectories); },
              ThrowsMessage<InputError>(HasSubstr("robots[1]: the trajectory's states have 13")));
}

}  // namespace
}  // namespace kinostitch::draw
