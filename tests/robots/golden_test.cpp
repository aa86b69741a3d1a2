// Against values that Dynobench computed, and its robot files.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "fleet.hpp"
#include "verify/clearance.hpp"

namespace kinostitch {
namespace {

class Dynobench : public testing::Test {
 protected:
  void SetUp() override {
    const char* directory = std::getenv("DYNOBENCH_DIR");
    if (directory == nullptr || *directory == 0) GTEST_SKIP() << "DYNOBENCH_DIR is not set";
    directory_ = directory;
  }

  std::filesystem::path directory_;
};

State row(const Parameters& item, const char* key) {
  return item.at(key).as_numbers(1, Model::kMaxStateSize, Parameters::Range::kFinite);
}

TEST_F(Dynobench, ItsRobotFilesAreTheBuiltInRobots) {
  Random random(1);
  for (const std::string& name : built_in_robot_names()) {
    // Only db-CBS's copy of Dynobench has this one.
    if (name == "integrator2_3d_v0") continue;
    const Robot published = load_robot(directory_ / "models" / (name + ".yaml"),
                                       {{}, [](const std::string& warning) { ADD_FAILURE() << warning; }});
    const Robot built_in = built_in_robot(name);
    EXPECT_EQ(published.model().fingerprint, built_in.model().fingerprint) << name;
    const State a = test::random_state(built_in, random);
    const State b = test::random_state(built_in, random);
    EXPECT_EQ(published.distance(a, b), built_in.distance(a, b)) << name;
  }
}

TEST_F(Dynobench, StepsDistancesAndClearancesAgree) {
  if (!std::filesystem::exists(directory_ / "golden.yaml")) GTEST_SKIP() << "there is no golden.yaml";
  const Parameters golden = text::read_yaml(directory_ / "golden.yaml", {});
  ASSERT_FALSE(golden.as_map().empty());
  for (const Parameters& system : golden.as_map()) {
    const Robot robot = built_in_robot(system.key());
    const Problem problem = load_problem(directory_ / "envs" / (system.at("problem").as_text() + ".yaml"),
                                         {directory_ / "models"});
    ExactClearance exact(robot.model(), problem.environment);
    for (const Parameters& item : system.at("cases").as_list()) {
      SCOPED_TRACE(item.where());
      const State x = row(item, "x");
      EXPECT_LT(robot.distance(robot.step(x, row(item, "u")), row(item, "next")), 1e-9);
      EXPECT_NEAR(robot.distance(x, row(item, "y")), item.at("distance").as_number(), 1e-9);
      const double clearance = exact.at(x).clearance;
      EXPECT_EQ(clearance > 0, item.at("free").as_flag());
      // The file keeps six digits. Dynobench's planar shapes are 1 m tall, which caps its depths, and in a
      // collision it gives the depth in one of the obstacles, not always in the deepest.
      const double expected = item.at("clearance").as_number();
      const auto matches_alone = [&](const Obstacle& obstacle) {
        return std::abs(ExactClearance(robot.model(), {{}, {}, {obstacle}}).at(x).clearance - expected) <
               1e-5;
      };
      if (clearance > 0) {
        EXPECT_NEAR(clearance, expected, 1e-5);
      } else {
        EXPECT_LT(clearance, expected + 1e-5);
        EXPECT_TRUE(clearance < -1 || std::ranges::any_of(problem.environment.obstacles, matches_alone));
      }
    }
  }
}

}  // namespace
}  // namespace kinostitch
