#include <cmath>
#include <cstdlib>

#include "io/loading.hpp"
#include "io/problem_reader.hpp"
#include "support/numbers.hpp"
#include "text/yaml.hpp"

namespace kinostitch::test {
namespace {

namespace fs = std::filesystem;
using ProblemFile = Loading;
using Numbers = std::vector<double>;

std::string quadrotor(const std::string& start_attitude, const std::string& goal_attitude) {
  return "environment: {min: [0, 0, 0], max: [3, 3, 3]}\nrobots:\n- type: quad3d_v0\n  start: [1, 1, 1, " +
         start_attitude + ", 0, 0, 0, 0, 0, 0]\n  goal: [2, 2, 2, " + goal_attitude + ", 0, 0, 0, 0, 0, 0]\n";
}

TEST_F(ProblemFile, ReadsTurnedBoxesSpheresAndCylinders) {
  const Problem loaded = problem(replaced(kRoundBox, "robots:", R"(      angle: -0.5
    - {type: sphere, center: [1, 2], size: 0.25}
    - {type: cylinder, center: [3, 2, 1], size: [0.3, 2]}
robots:)"));
  const std::vector<Obstacle>& obstacles = loaded.environment.obstacles;
  ASSERT_EQ(obstacles.size(), 3);
  EXPECT_EQ(obstacles[0].shape, Obstacle::Shape::kBox);
  EXPECT_EQ(obstacles[0].angle, -0.5);
  EXPECT_EQ(obstacles[1].shape, Obstacle::Shape::kSphere);
  EXPECT_EQ(obstacles[1].size, Numbers{0.25});
  EXPECT_EQ(obstacles[2].shape, Obstacle::Shape::kCylinder);
  EXPECT_EQ(obstacles[2].center, (Numbers{3, 2, 1}));
  EXPECT_TRUE(loaded.goal.tolerance.empty());
}

TEST_F(ProblemFile, ANullLeavesAGoalEntryFree) {
  EXPECT_EQ(problem(replaced(kRoundBox, "0.0001", "null")).goal.tolerance, (Numbers{0, 0, kInfinity}));
  const Goal goal = problem(replaced(kRoundBox, "0.0001]", "~]\n    goal_tolerance: [0.25, .inf, 0]")).goal;
  EXPECT_EQ(goal.tolerance, (Numbers{0.25, kInfinity, kInfinity}));
  EXPECT_EQ(goal.state[0], 3.5);
}

TEST_F(ProblemFile, ReadsTheTimeToRecover) {
  EXPECT_EQ(problem(kRoundBox).recover_within, 0);
  EXPECT_EQ(problem(kRoundBox + "    recover_within: 1.5\n").recover_within, 1.5);
  EXPECT_TRUE(
      refuses_problem(kRoundBox + "    recover_within: -1\n", "recover_within: must not be negative"));
  EXPECT_TRUE(refuses_problem(kRoundBox + "    recover_within: .inf\n", "recover_within: must be a finite"));
}

TEST_F(ProblemFile, NormalisesQuaternions) {
  const Problem loaded = problem(quadrotor("0.71, 0, 0, 0.71", "0, 0, 0, -2"));
  EXPECT_DOUBLE_EQ(loaded.start[3], std::sqrt(0.5));
  EXPECT_EQ(loaded.goal.state[6], -1);
  EXPECT_EQ(problem(quadrotor("0, 0, 0, 1", "~, ~, ~, ~")).goal.tolerance[5], kInfinity);
  EXPECT_TRUE(refuses_problem(quadrotor("0, 0, 0, 0", "0, 0, 0, 1"), "start: the quaternion"));
  EXPECT_TRUE(refuses_problem(quadrotor("0, 0, 0, 1", "~, ~, 0, 1"), "all four"));
}

TEST_F(ProblemFile, ARobotWithNoPositionNeedsNoBounds) {
  const std::string robots = "robots: [{type: acrobot_v0, start: [0, 0, 0, 0], goal: [3, 0, 0, 0]}]\n";
  EXPECT_TRUE(problem(robots).environment.min.empty());
  EXPECT_EQ(problem(robots + "environment: {margin: 0.5, obstacles: }").environment.margin, 0.5);
}

TEST_F(ProblemFile, ExpandsAliasesAndMerges) {
  const Problem loaded =
      problem(replaced(replaced(kRoundBox, "- type: box", "- &wall\n      type: box"),
                       "robots:", "    - *wall\n    - {center: [3, 2], <<: *wall}\nrobots:"));
  const std::vector<Obstacle>& obstacles = loaded.environment.obstacles;
  ASSERT_EQ(obstacles.size(), 3);
  EXPECT_EQ(obstacles[1].center, (Numbers{2, 1}));
  EXPECT_EQ(obstacles[2].center, (Numbers{3, 2}));
  EXPECT_EQ(obstacles[2].size, (Numbers{0.5, 1.25}));
}

TEST_F(ProblemFile, NamesThePlaceAndTheCauseOfAMistake) {
  struct Mistake {
    const char* old;
    const char* replacement;
    const char* message;
  };
  for (const auto& [old, replacement, message] : std::vector<Mistake>{
           {"[2, 1]", "[2, one]", "problem.yaml:8: environment.obstacles[0].center[1]: expected a number"},
           {"0.05", "0,05", "problem.yaml:5: environment.margin: expected a number, but found '0,05'; use a"},
           {"[0.5, 1.25]", "[0,5, 1,25]", "problem.yaml:9: environment.obstacles[0].size: expected"},
           {"type: box", "type: cylindre", "did you mean 'cylinder'?"},
           {"center", "centre", "problem.yaml:8: environment.obstacles[0].centre: unknown key; did you mean"},
           {"obstacles", "obstacle", "environment.obstacle: unknown key; did you mean 'obstacles'?"},
           {"  max: [4, 3]\n", "", "problem.yaml:2: environment: 'max' is missing"},
           {"margin: 0.05", "max: [5, 5]", "problem.yaml:5: environment.max: is given twice"},
           {"margin: 0.05", "map: floor.yaml", "problem.yaml:5: environment.map:"},
           {"[0.5, 1, 0]", "[0.5, 1, null]", "robots[0].start[2]: expected a number, but found nothing"},
           {"[4, 3]", "[4, 3", "that starts on line 4"},
           {"[4, 3]", "*corner", "problem.yaml:4: the alias *corner has no anchor"},
           {"[4, 3]", "&corner [*corner]", "lies inside its own anchor"},
           {"robots:", "---\nrobots:", "problem.yaml:11: a second document"},
           {"margin: 0.05", "// In metres\n  margin: 0.05", "and not with '//'"},
           {"Round", "\x01", "problem.yaml:1: not valid YAML"},
       }) {
    EXPECT_TRUE(refuses_problem(replaced(kRoundBox, old, replacement), message));
  }
  EXPECT_TRUE(refuses_problem("# To do\n", "problem.yaml: the file is empty"));
  EXPECT_TRUE(refuses_problem("- 1\n", "found a list"));
}

TEST_F(ProblemFile, WarnsOfUnknownKeysWithoutFlooding) {
  problem(kRoundBox + "author: me\n");
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(mentions(warnings[0], "problem.yaml:14: author: unknown key"));

  warnings.clear();
  const std::string painted = "    - {type: sphere, center: [1, 2], size: [0.1], colour: red}\n";
  problem(replaced(kRoundBox, "robots:", repeated(painted, 50) + "robots:"));
  ASSERT_EQ(warnings.size(), 11);
  EXPECT_TRUE(mentions(warnings.back(), "not shown: 40"));
}

TEST_F(ProblemFile, LooksForTheRobotInModelsThenBesideItThenAmongTheBuiltIn) {
  EXPECT_EQ(problem(kRoundBox, "unicycle1_v0.json").robot.dt(), 0.1);
  fs::remove(scratch / "unicycle1_v0.json");
  scratch.write("unicycle1_v0.YML", "dynamics: unicycle1\ndt: 0.2");
  EXPECT_EQ(problem(kRoundBox).robot.dt(), 0.2);
  const fs::path model = scratch.write("models/unicycle1_v0.yaml", "dynamics: unicycle1\ndt: 0.3");
  options.models_directory = model.parent_path();
  EXPECT_EQ(problem(kRoundBox).robot.dt(), 0.3);
  EXPECT_EQ(load_robot("unicycle1_v0", options).dt(), 0.3);
  EXPECT_EQ(load_robot(model).dt(), 0.3);
  EXPECT_EQ(load_robot("unicycle1_v0").dt(), 0.1);

  options.models_directory = scratch / "modles";
  EXPECT_TRUE(refuses_problem(kRoundBox, "modles: there is no such folder"));
}

TEST_F(ProblemFile, WarnsOfANullInARobotFile) {
  scratch.write("unicycle1_v0.yaml", "dynamics: unicycle1\nsize: null\n");
  problem(kRoundBox);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(mentions(warnings[0], "unicycle1_v0.yaml:2: size: has no value"));
}

TEST_F(ProblemFile, SuggestsARobotFileBesideIt) {
  scratch.write("rover.yaml", "dynamics: unicycle1");
  EXPECT_TRUE(refuses_problem(replaced(kRoundBox, "unicycle1_v0", "rovre"), "did you mean 'rover'?"));
  EXPECT_EQ(problem(replaced(kRoundBox, "unicycle1_v0", "rover.yaml")).robot.name(), "rover");
  EXPECT_TRUE(refuses([&] { return load_robot(scratch / "problem.yaml"); }, "this is a problem"));
}

TEST_F(ProblemFile, ATreeFromNoFileGetsTheSameMessages) {
  const Parameters tree = text::parse_yaml(replaced(kRoundBox, "margin", "marign"), "");
  EXPECT_TRUE(
      refuses([&] { return io::read_problem(tree, {}, {}); }, "environment.marign: unknown key; did"));
}

TEST_F(ProblemFile, DynobenchsFilesLoadWithoutAWord) {
  const char* variable = std::getenv("DYNOBENCH_DIR");
  if (variable == nullptr) GTEST_SKIP() << "DYNOBENCH_DIR is not set";
  const fs::path dynobench = variable;
  options.models_directory = dynobench / "models";
  for (const auto& file : fs::directory_iterator(options.models_directory)) {
    EXPECT_EQ(load_robot(file.path(), options).name(), file.path().stem());
  }
  int trajectories = 0;
  for (const auto& file : fs::recursive_directory_iterator(dynobench / "envs")) {
    if (!file.is_regular_file()) continue;
    const Robot robot = load_problem(file.path(), options).robot;
    const std::string name =
        file.path().parent_path().filename().string() + '-' + file.path().filename().string();
    for (const fs::path& path : {dynobench / "solutions" / name, dynobench / "guesses" / name}) {
      if (!fs::exists(path)) continue;
      EXPECT_EQ(load_trajectory(path, robot, options), load_guess(path, robot, options));
      ++trajectories;
    }
  }
  EXPECT_GT(trajectories, 0);
  EXPECT_EQ(warnings, std::vector<std::string>());
  for (const auto& file : fs::directory_iterator(dynobench / "motions")) {
    EXPECT_FALSE(load_primitives(file.path(), load_robot(file.path().stem())).empty());
  }
}

}  // namespace
}  // namespace kinostitch::test
