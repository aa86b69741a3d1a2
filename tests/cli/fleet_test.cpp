#include "cli/process.hpp"

namespace kinostitch::test {
namespace {

const std::string kTwoRobots =
    kProblem + "  - {type: unicycle2_v0, start: [3.5, 2.5, 3, 0, 0], goal: [0.5, 2.5, 3, 0, 0]}\n";

TEST_F(Command, PlansAndChecksAFleetInEveryFormat) {
  scratch.write("problem.yaml", kTwoRobots);
  for (const char* file : {"out.yaml", "out.json", "out.csv"}) {
    const Outcome planned =
        run({"plan", "problem.yaml", "-o", file, "--gains", "--improve", "0.01", "--threads", "2"});
    ASSERT_EQ(planned.code, 0) << planned.error;
    EXPECT_TRUE(mentions(planned.out, "2 robots"));
    EXPECT_TRUE(mentions(contents(scratch / file), "gain"));
    const Outcome checked = run({"check", "problem.yaml", file});
    EXPECT_EQ(checked.code, 0) << checked.out;
    EXPECT_EQ(checked.error, "");
  }
  scratch.write("problem.yaml", kTwoRobots + "separation: 3\n");
  const Outcome crowded = run({"check", "problem.yaml", "out.csv"});
  EXPECT_EQ(crowded.code, 1);
  EXPECT_TRUE(mentions(crowded.out, "robots[0] and robots[1] are closer"));
}

TEST_F(Command, RefusesWhatAFleetCannotUse) {
  EXPECT_TRUE(is_bad_problem(replaced(kTwoRobots, "goal: [0.5, 2.5", "goal: [3.4, 1"),
                             {"goals of robots[0] and robots[1]"}));
  scratch.write("problem.yaml", kTwoRobots);
  for (const Words& flag : {Words{"--from", "old.yaml"},
                            {"--planner", "sst"},
                            {"--duration", "9"},
                            {"--cost", "effort"},
                            {"--preset", "paper"}}) {
    EXPECT_TRUE(is_bad_input({"plan", "problem.yaml", "-o", "out.yaml", flag[0], flag[1]},
                             {flag[0].substr(2), "fleet"}));
  }
  EXPECT_TRUE(is_bad_input({"repair", "problem.yaml", "guess.yaml"}, {"a fleet of 2 robots"}));
  EXPECT_TRUE(is_bad_input({"plan", "problem.yaml", "-o", "problem.yaml"}, {"will not overwrite"}));
}

TEST_F(Command, BenchmarksAFleetBesideOneRobot) {
  scratch.write("fleet.yaml", kTwoRobots);
  const Words words{"bench", ".", "--planners", "idb-rrt-c", "--seeds", "2", "-o", "results"};
  ASSERT_EQ(run(words).code, 0);
  EXPECT_TRUE(mentions(contents(scratch / "results/runs.csv"), "/fleet,idb-rrt-c,2,solved"));
  EXPECT_TRUE(mentions(run(words).error, "4 of the 4 runs are already stored"));
  scratch.write("fleet.yaml", replaced(kTwoRobots, "goal: [0.5, 2.5", "goal: [0.6, 2.5"));
  EXPECT_TRUE(mentions(run(words).error, "2 of the 4 runs are already stored"));
}

}  // namespace
}  // namespace kinostitch::test
