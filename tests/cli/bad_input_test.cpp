#include <sys/resource.h>

#include "cli/process.hpp"
#include "io/limits.hpp"
#include "text/limits.hpp"

namespace kinostitch::test {
namespace {

using BadInput = Command;

TEST_F(BadInput, InAProblem) {
  struct Mistake {
    const char* old;
    const char* replacement;
    Words message;
  };
  for (const auto& [old, replacement, message] : std::vector<Mistake>{
           {"[0.5, 1, 0]", "[1.6, 1, 0]", {"problem.yaml", "start", "obstacles[0]", "0.1"}},
           {"[3.5, 1, 0]", "[2.4, 1, 0]", {"problem.yaml", "goal", "obstacles[0]", "0.1"}},
           {"[3.5, 1, 0]", "[4.75, 1, 0]", {"problem.yaml", "goal", "0.75"}},
           {"[0.5, 1, 0]", "[0.5, 1]", {"problem.yaml:8: robots[0].start", "(x, y, heading)", "found 2"}},
           {"[0.5, 1, 0]", "[0.5, .nan, 0]", {"problem.yaml:8: robots[0].start[1]", "finite"}},
           {"[3.5, 1, 0]", "[3.5, 1, NaN]", {"problem.yaml:9: robots[0].goal[2]", "finite"}},
           {"[4, 3]", "[.inf, 3]", {"problem.yaml:3: environment.max[0]", "finite"}},
           {"[0, 0]", "[0, 5]", {"problem.yaml: environment.min[1]", "above"}},
           {"[0.5, 1.5]", "[0.5, -1.5]", {"problem.yaml: environment.obstacles[0].size[1]", "negative"}},
           {"robots:", "robots:\n  - {type: car1_v0}", {"problem.yaml:7: robots[0]", "start"}},
           {"unicycle1_v0", "unicylce1_v0", {"problem.yaml:7: robots[0].type", "mean 'unicycle1_v0'?"}},
           {"  obstacles",
            "  marign: 0.1\n  obstacles",
            {"problem.yaml:4: environment.marign", "mean 'margin'?"}},
       }) {
    EXPECT_TRUE(is_bad_problem(replaced(kProblem, old, replacement), message)) << replacement;
  }
}

TEST_F(BadInput, InARobotFile) {
  scratch.write("unicycle1_v0.yaml", "dynamics: unicycle1\ndt: 0\n");
  EXPECT_TRUE(is_bad_problem(kProblem, {"unicycle1_v0.yaml:2: dt", "above zero"}));
  scratch.write("unicycle1_v0.yaml", "dynamics: unicycle1\nmax_vle: 1\n");
  EXPECT_TRUE(is_bad_problem(kProblem, {"unicycle1_v0.yaml:2: max_vle", "mean 'max_vel'?"}));
}

TEST_F(BadInput, InTheArguments) {
  EXPECT_TRUE(is_bad_input({}, {"Usage"}));
  EXPECT_TRUE(is_bad_input({"pln"}, {"mean 'plan'?"}));
  EXPECT_TRUE(is_bad_input({"plan"}, {"PROBLEM is required", "kinostitch plan --help"}));
  EXPECT_TRUE(is_bad_input({"plan", "none.yaml"}, {"none.yaml: cannot read"}));
  scratch.write("cart.yaml", "dynamics: unicycle1\n");
  EXPECT_TRUE(is_bad_input({"plan", "cart.yaml"}, {"cart.yaml", "this is a robot file"}));
  EXPECT_TRUE(is_bad_input({"plan", "problem.yaml", "out.yaml"}, {"'out.yaml' is one argument too many"}));
  EXPECT_TRUE(is_bad_input({"check", "problem.yaml", "out.yaml"}, {"out.yaml:1:"}));
  EXPECT_TRUE(is_bad_input({"robots", "acrobat_v0"}, {"mean 'acrobot_v0'?"}));
  for (const Words& flag : std::vector<Words>{
           {"--sede", "1", "mean '--seed'?"},
           {"--seed", "-1", "whole number"},
           {"--threads", "0", "from 1"},
           {"--timeout", "0,5", "decimal point"},
           {"--timeout", "nan", "finite"},
           {"--improve", "-1", "negative"},
           {"--goal-bias", "2", "at most 1"},
           {"--planner", "idb-rrt", "idb-rrt-c, idb-rrt-f, idb-astar"},
           {"--cost", "energy", "time, effort"},
       }) {
    EXPECT_TRUE(
        is_bad_input({"plan", "problem.yaml", "-o", "out.yaml", flag[0], flag[1]}, {flag[0], flag[2]}));
  }
}

TEST_F(BadInput, AnUnusableOutputIsFoundBeforePlanning) {
  // Planning would outlast the fixture's alarm.
  const auto with = [](Words words) {
    words.insert(words.begin(), {"plan", "problem.yaml", "--improve", "1000"});
    return words;
  };
  EXPECT_TRUE(is_bad_input(with({"-o", "no/out.yaml"}), {"no/out.yaml: cannot write"}));
  EXPECT_TRUE(is_bad_input(with({"-o", "."}), {"Is a directory"}));
  EXPECT_TRUE(is_bad_input(with({"-o", "out.yaml", "--picture", "out.png"}), {"out.png", ".svg"}));
  EXPECT_TRUE(
      is_bad_input(with({"-o", "out.yaml", "--picture", "no/out.svg"}), {"no/out.svg: cannot write"}));
  EXPECT_TRUE(is_bad_input(with({"-o", "out.svg", "--picture", "./out.svg"}), {"will not overwrite"}));
  EXPECT_TRUE(is_bad_input(with({"-o", scratch / "problem.yaml"}), {"will not overwrite"}));
  scratch.write("unicycle1_v0.yaml", "dynamics: unicycle1");
  EXPECT_TRUE(is_bad_input(with({"-o", "unicycle1_v0.yaml"}), {"will not overwrite"}));
  EXPECT_EQ(contents(scratch / "problem.yaml"), kProblem);
}

TEST_F(BadInput, AFullDiskLosesNothing) {
  prepare = [] {
    const rlimit small{500, 500};
    ::setrlimit(RLIMIT_FSIZE, &small);
  };
  EXPECT_TRUE(is_bad_problem(kProblem, {"out.yaml: cannot write"}));
  EXPECT_EQ(scratch.file_count(), 2);
}

TEST_F(BadInput, EscapeCodesNeverReachTheTerminal) {
  EXPECT_TRUE(is_bad_problem(replaced(kProblem, "unicycle1_v0", R"("\e[2Jrover")"), {"'?[2Jrover'"}));
}

/// The command gets 1 GiB and 10 s of processor time.
class PastALimit : public Command {
 protected:
  PastALimit() {
    // Sanitizers reserve terabytes of addresses, and run several times slower.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    prepare = [] {
      const rlimit memory{1 << 30, 1 << 30};
      const rlimit time{10, 10};
      ::setrlimit(RLIMIT_AS, &memory);
      ::setrlimit(RLIMIT_CPU, &time);
    };
#endif
  }
};

TEST_F(PastALimit, OnSize) {
  EXPECT_TRUE(is_bad_input({"plan", "/dev/zero"}, {"limit of 64 MiB"}));
  std::filesystem::resize_file(scratch.write("huge", ""), io::kMaxPrimitiveBytes + 1);
  EXPECT_TRUE(is_bad_input({"plan", "problem.yaml", "--primitives", "huge"}, {"limit of 512 MiB"}));
  EXPECT_TRUE(is_bad_problem("a: [" + repeated("0,", text::kMaxValues) + "]", {"limit of 2500000 values"}));
}

TEST_F(PastALimit, OnNesting) {
  EXPECT_TRUE(is_bad_problem(repeated("[", 1'000'000), {"nested deeper"}));
  EXPECT_TRUE(is_bad_problem(repeated("- ", 1'000'000), {"nested deeper"}));
  std::string chain = "a: &a []\n";
  for (int i = 0; i < 20; ++i)
    chain += std::to_string(i) + ": &b [*a]\n_" + std::to_string(i) + ": &a [*b]\n";
  EXPECT_TRUE(is_bad_problem(chain, {"nested deeper"}));
}

TEST_F(PastALimit, OnAliases) {
  std::string growing = "a0: &a0 [1, 1]\n";
  for (int i = 1; i < 12; ++i) {
    const std::string name = 'a' + std::to_string(i);
    growing.append(name).append(": &").append(name).append(" [");
    growing.append(repeated("*a" + std::to_string(i - 1) + ", ", 10)).append("]\n");
  }
  EXPECT_TRUE(is_bad_problem(growing, {"aliases"}));
  EXPECT_TRUE(is_bad_problem("a: &a " + repeated("x", 100'000) + "\nb: [" + repeated("*a, ", 100'000) + "]",
                             {"aliases"}));
}

TEST_F(PastALimit, OnKeys) {
  std::string keys;
  for (int i = 0; i < 100'000; ++i) keys += std::to_string(i) + ": 1\n";
  EXPECT_TRUE(is_bad_problem(keys, {"more keys than the limit"}));
  EXPECT_TRUE(is_bad_problem(repeated("k", text::kMaxKeyBytes + 1) + ": 1", {"at most 100 bytes"}));
}

TEST_F(PastALimit, OnObstacles) {
  const std::string more = repeated("    - {type: box, center: [2, 1], size: [1, 1]}\n", io::kMaxObstacles);
  EXPECT_TRUE(is_bad_problem(replaced(kProblem, "robots:", more + "robots:"), {"100001 obstacles", "limit"}));
}

TEST_F(PastALimit, OnATrajectory) {
  std::filesystem::resize_file(scratch.write("long.csv", ""), io::kMaxTrajectoryBytes + 1);
  EXPECT_TRUE(is_bad_input({"check", "problem.yaml", "long.csv"}, {"limit of 1024 MiB"}));
  scratch.write("wide.csv", "x,y" + repeated(",z", 1'000'000));
  EXPECT_TRUE(is_bad_input({"check", "problem.yaml", "wide.csv"}, {"more columns than the limit"}));
}

}  // namespace
}  // namespace kinostitch::test
