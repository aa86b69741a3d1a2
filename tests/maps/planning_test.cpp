#include <gtest/gtest.h>

#include "kinostitch/check.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/planner.hpp"
#include "refusal.hpp"

namespace kinostitch::test {
namespace {

/// A room of 8 by 7 m, and across it a wall one cell thick with a door from y = 0.5 to 1.5.
Problem two_rooms() {
  Grid map({{160, 140}, 0.05});
  map.fill({80, 0}, {1, 140}, true);
  map.fill({80, 10}, {1, 20}, false);
  return {built_in_robot("unicycle1_v0"), {map.min(), map.max(), {}, 0, map}, {1, 3.5, 0}, {{7, 3.5, 0}}};
}

/// The y at which a solved result passes the wall.
double crossing(const Result& result) {
  for (std::size_t k = 0; k < result.trajectory.states.size(); ++k) {
    if (result.trajectory.states[k][0] > 4) return result.trajectory.states[k][1];
  }
  throw std::logic_error("it never passes the wall: " + result.message);
}

TEST(MapPlanning, AKeptPlannerFollowsPatchesAndItsCopyDoesNot) {
  Problem problem = two_rooms();
  Planner planner(problem.robot);
  planner.set_environment(problem.environment);
  const auto plan_with = [&](Planner& chosen) {
    return chosen.plan(problem.start, problem.goal, {.timeout = 60});
  };
  const Result first = plan_with(planner);
  EXPECT_NEAR(crossing(first), 1, 0.5);
  EXPECT_TRUE(check(problem, first.trajectory).empty());

  Planner copy = planner;
  const auto set_door = [&](int y, std::uint8_t blocked) {
    planner.patch_map({80, y}, {1, 20}, std::vector(20, blocked));
    problem.environment.map.fill({80, y}, {1, 20}, blocked != 0);
  };
  set_door(10, 1);
  EXPECT_EQ(plan_with(planner).status, Status::kUnreachable);
  EXPECT_FALSE(check(problem, first.trajectory).empty());

  set_door(115, 0);
  const Result second = plan_with(planner);
  EXPECT_NEAR(crossing(second), 6.25, 0.5);
  EXPECT_TRUE(check(problem, second.trajectory).empty());
  EXPECT_NEAR(crossing(plan_with(copy)), 1, 0.5);

  EXPECT_TRUE(refuses([&] { set_door(130, 1); }, "does not fit"));
  EXPECT_NEAR(crossing(plan_with(planner)), 6.25, 0.5);
}

TEST(MapPlanning, ADiagonalLineOfCellsSeparates) {
  Problem problem = two_rooms();
  Grid& map = problem.environment.map;
  map.fill({}, map.layout().counts, false);
  for (int i = 0; i < 140; ++i) map.fill({10 + i, i}, {1, 1}, true);
  EXPECT_EQ(plan(problem, {.timeout = 60}).status, Status::kUnreachable);
}

TEST(MapPlanning, NamesTheCellThatTheStartIsOn) {
  Problem problem = two_rooms();
  problem.start = {3.9, 3.5, 0};
  const Result result = plan(problem);
  EXPECT_EQ(result.status, Status::kInvalidStart);
  EXPECT_TRUE(mentions(result.message, "the map's blocked cell at (4.000, 3.500)"));
}

TEST(MapPlanning, PicturesHaveTheMapBeneathTheTrajectory) {
  const Problem problem = two_rooms();
  const std::string figure = draw_svg(problem, plan(problem, {.timeout = 60}).trajectory);
  ASSERT_TRUE(mentions(figure, R"(class="path")"));
  EXPECT_LT(figure.find(R"(class="map")"), figure.find(R"(class="path")"));
  EXPECT_TRUE(mentions(draw_html(problem), R"("cells":[[)"));
}

}  // namespace
}  // namespace kinostitch::test
