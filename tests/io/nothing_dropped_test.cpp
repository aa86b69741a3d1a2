// Whatever describes an obstacle or a limit in a problem is used or refused.

#include "io/loading.hpp"

namespace kinostitch::test {
namespace {

using NothingDropped = Loading;
using Cases = std::vector<std::pair<std::string, std::string>>;

std::string with_obstacle(const std::string& obstacle) {
  return replaced(kRoundBox, "robots:", "    - {type: " + obstacle + "}\nrobots:");
}

TEST_F(NothingDropped, AKeyAtTheWrongDepthIsToldWhereItBelongs) {
  for (const auto& [line, message] : Cases{
           {"obstacles: [{type: sphere, center: [1, 2], size: [1]}]",
            "problem.yaml:14: obstacles: belongs directly under 'environment'"},
           {"margin: 0.3", "margin: belongs directly under 'environment'"},
           {"    map: floor.yaml", "robots[0].map: belongs directly under 'environment'"},
           {"goal_tolerance: [1, 1, 1]", "goal_tolerance: belongs to the robot under 'robots'"},
           {"    max_vel: 0.1", "robots[0].max_vel: a robot's outline and limits belong in its own file"},
       }) {
    EXPECT_TRUE(refuses_problem(kRoundBox + line, message));
  }
  EXPECT_TRUE(refuses_problem(replaced(kRoundBox, "margin", "scale"), "applies only to a 'map'"));
  scratch.write("unicycle1_v0.yaml", "dynamics: unicycle1\nmargin: 0.2");
  EXPECT_TRUE(refuses_problem(kRoundBox, "margin: belongs in the problem"));
}

TEST_F(NothingDropped, FromAnObstacle) {
  for (const auto& [obstacle, message] : Cases{
           {"sphere, center: [3, 2.3], size: [0,8]", "'0,8' may be one number or two; write 0.8"},
           {"sphere, center: [3, 2], size: [1, 2]", "a sphere has one radius, but found 1, 2"},
           {"sphere, center: [3, 2,5], size: [1]", "center: '2,5' may be one number or two"},
           {"cylinder, center: [3, 2], size: [1,5]", "size: '1,5' may be"},
           {"cylinder, center: [3,2,1], size: [0,5]", "size: '0,5' may be"},
           {"cylinder, center: [3,2,5], size: [1]", "does not fit a center of 3"},
           {"box, center: [3,2], size: [1,5,2]", "size: has 3 numbers, which does not fit a center of 2"},
           {"box, center: [3,5, 2], size: [1,5, 2]", "center: '3,5' may be"},
           {"box, center: [3, 2], size: [1, 2], angle: 0,5", "decimal comma"},
           {"box, center: [3, 2], size: [1, 2], yaw: 1", "'angle' turns a box"},
           {"box, center: [3, 2], size: [1, 2], padding: 1", "padding: unknown key, which may describe"},
           {"sphere, center: [3, 2], size: [1], radius: 2",
            "radius: an obstacle has a 'center' and a 'size'"},
           {"box, center: [3, 2], size: [1, 2], velocity: [1]", "velocity: expected 2 numbers"},
           {"box, center: [3, 2], size: [1, 2], path: [[0, 1, 1]]", "path: it takes the place of 'center'"},
           {"box, size: [1, 2], path: [[1, 1, 1], [1, 2, 2]]", "path[1]: times must rise, but 1 follows 1"},
           {"box, size: [1, 2], path: [[0, 1, 1], [1, 2, 2, 0]]",
            "path[1]: has 4 numbers, but the first row has 3"},
           {"box, size: [1, 2], path: [[0, 1], [1, 2]]", "path[0]: expected 3 numbers (time, x, y,"},
           {"box, size: [1, 2], path: [[0, 1, 1], [1, 2,5, 2]]", "'2,5' may be one number or two"},
           {"box, size: [1, 2], angle: 1, path: [[0, 1, 1, 0]]", "angle: the path has angles of its own"},
           {"box, center: [3, 2], size: [1, 2], orientation: [1, 0, 0, 1]",
            "orientation: a robot in the plane takes only"},
           {"box, center: [3, 2], size: [1, 2], orientation: [0, 0, 1, 0], angle: 1", "but not both"},
           {"polygon, points: [[0, 0], [1, 0], [0, 1]], center: [3, 2]", "center: a polygon has none"},
           {"polygon, points: [[0, 0], [2, 2], [2, 0], [0, 2]]",
            "points: the polygon crosses or touches itself at (1, 1)"},
           {"polygon, points: []", "points: a polygon needs 3 or more"},
           {"box, center: [3, 2], size: [1, 2], points: [[0, 0], [1, 0], [0, 1]]",
            "points: only an obstacle of"},
       }) {
    EXPECT_TRUE(refuses_problem(with_obstacle(obstacle), message));
  }
}

TEST_F(NothingDropped, FromTheRestOfAProblem) {
  for (const auto& [line, message] : Cases{
           {"boundary: [[0, 0], [4, 0], [0, 3, 1]]", "boundary[2]: "},
           {"map: [a.yaml, b.yaml]", "map[0]: "},
           {"map:", "map: has no value"},
           {"walls: [{center: [1, 1], size: [1, 1]}]", "walls: unknown key, which may describe"},
       }) {
    EXPECT_TRUE(refuses_problem(replaced(kRoundBox, "margin: 0.05", line), message));
  }
  EXPECT_TRUE(refuses_problem(kRoundBox + "    via: [[1, 1, 0]]", "via[0]: expected a place"));
  EXPECT_TRUE(refuses_problem(replaced(kRoundBox, "[4, 3]", "[4,5,3]"), "max: has 3 numbers, but min has 2"));
}

TEST_F(NothingDropped, AndWhatHasOneMeaningStillLoads) {
  for (const char* obstacle :
       {"sphere, center: [3, 2], size: [0.3, 0.3, 0.3]", "sphere, center: [3,2,1], size: [1,0,0]",
        "box, center: [3, 2, 1], size: [1,2,3]", "box, center: [3,2], size: [1, 2], velocity: [0.0, 0]",
        "box, center: [3, 2], size: [1, 2], orientation: [0, 0, 0, 1.0]",
        "cylinder, center: [3, 2], size: [1, 5]", "cylinder, center: [3,2], size: [1,5]"}) {
    EXPECT_EQ(problem(with_obstacle(obstacle)).environment.obstacles.size(), 2);
  }
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(NothingDropped, AKeyThatOnlyHoldsAnchorsIsUsed) {
  const std::string shapes = "shapes: {crate: &crate {size: [1, 2]}}\n";
  const std::string crate = with_obstacle("box, center: [3, 2], <<: *crate");
  EXPECT_EQ(problem(shapes + crate).environment.obstacles[1].size[1], 2);
  EXPECT_TRUE(refuses_problem(shapes + crate + "more: [*crate]", "more: unknown key, which may"));
}

}  // namespace
}  // namespace kinostitch::test
