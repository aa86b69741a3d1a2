#include "cli/process.hpp"

namespace kinostitch::test {
namespace {

TEST_F(Command, SaysWhatDoesNotSuitAnArmOrObstaclesThatMove) {
  const std::string arms = KINOSTITCH_SOURCE_DIR "/examples/arms/";
  EXPECT_TRUE(is_bad_input({"primitives", arms + "rail_arm.yaml"}, {"rail_arm is an arm"}));
  EXPECT_TRUE(is_bad_input({"plan", arms + "over_the_wall.yaml", "--planner", "sst"},
                           {"sst does not plan for arms"}));
  scratch.write("problem.yaml", replaced(kProblem, "1.5]}", "1.5], velocity: [0, 1]}"));
  EXPECT_TRUE(is_bad_input({"plan", "problem.yaml", "--planner", "kino-rrt"}, {"obstacles that move"}));
}

}  // namespace
}  // namespace kinostitch::test
