#include "kinostitch/fleet.hpp"

#include "fleet.hpp"
#include "io/loading.hpp"
#include "kinostitch/gains.hpp"

namespace kinostitch::test {
namespace {

const std::string kThreeRobots = R"(name: Three
separation: 0.05
environment: {min: [0, 0], max: [6, 6]}
robots:
  - {type: unicycle1_v0, start: [1, 1, 0], goal: [5, 1, 0]}
  - {type: slow, start: [1, 3, 0, 0, 0], goal: [5, 3, null, 0, 0], recover_within: 2}
  - {type: unicycle1_v0, start: [1, 5, 0], goal: [1, 5, 0]}
)";

class FleetFiles : public Loading {
 protected:
  FleetFiles() { scratch.write("slow.yaml", "dynamics: unicycle2\ndt: 0.25\n"); }

  FleetProblem fleet_of(const std::string& text) {
    return load_fleet(scratch.write("fleet.yaml", text), options);
  }
  testing::AssertionResult refuses_fleet(const std::string& text, const std::string& part) {
    return refuses([&] { return fleet_of(text); }, part);
  }

  /// The last robot has no actions.
  static std::vector<Trajectory> motions_of(const FleetProblem& problem) {
    Random random(1);
    return {random_motion(problem.robots[0].robot, 40, random),
            random_motion(problem.robots[1].robot, 7, random),
            {0.1, rows_of({problem.robots[2].start}), Rows(0, 2)}};
  }
};

TEST_F(FleetFiles, ReadsRobotsOfSeveralKinds) {
  const FleetProblem fleet = fleet_of(kThreeRobots);
  ASSERT_EQ(fleet.robots.size(), 3U);
  EXPECT_EQ(fleet.separation, 0.05);
  EXPECT_EQ(&fleet.robots[0].robot.model(), &fleet.robots[2].robot.model());
  const Problem second = fleet.alone(1);
  EXPECT_EQ(second.robot.dt(), 0.25);
  EXPECT_EQ(second.recover_within, 2);
  EXPECT_EQ(second.goal.tolerance[2], kInfinity);
  EXPECT_EQ(second.environment.max, (std::vector<double>{6, 6}));
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(fleet_of(kRoundBox).robots.size(), 1U);
}

TEST_F(FleetFiles, SaysWhatToCallInPlaceOfLoadProblem) {
  EXPECT_TRUE(refuses_problem(kThreeRobots, "load_fleet"));
}

TEST_F(FleetFiles, NamesTheRobotThatIsMalformed) {
  EXPECT_TRUE(refuses_fleet(replaced(kThreeRobots, "start: [1, 5, 0]", "start: [1, 5]"), "robots[2].start"));
  EXPECT_TRUE(
      refuses_fleet(replaced(kThreeRobots, "goal: [1, 5, 0]", "goal: [1, 1e20, 0]"), "robots[2].goal[1]"));
  EXPECT_TRUE(refuses_fleet(replaced(kThreeRobots, "recover_within", "radius"), "robots[1].radius"));
  EXPECT_TRUE(refuses_fleet(replaced(kThreeRobots, "0.05", "-1"), "separation"));
  EXPECT_TRUE(
      refuses_fleet(replaced(kThreeRobots, "max: [6, 6]", "max: [6, 6], separation: 1"), "top of the file"));
  const std::string hovering = "[3, 3, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]";
  EXPECT_TRUE(refuses_fleet(replaced(kThreeRobots, "[0, 0], max: [6, 6]", "[0, 0, 0], max: [6, 6, 2]") +
                                "  - {type: quad3d_v0, start: " + hovering + ", goal: " + hovering + "}\n",
                            "robots[3].type: quad3d_v0 moves in space and robots[0] in the plane"));
}

TEST_F(FleetFiles, ReadsBackEveryFormatExactly) {
  const FleetProblem fleet = fleet_of(kThreeRobots);
  FleetResult result{Status::kSolved, motions_of(fleet), {}, {}};
  std::vector<Rows> gains;
  for (std::size_t i = 0; i < 3; ++i)
    gains.push_back(tracking_gains(fleet.robots[i].robot, result.trajectories[i]));
  for (const char* name : {"out.yaml", "out.json", "out.csv"}) {
    save_result(scratch / name, fleet, result, gains);
    EXPECT_EQ(load_trajectories(scratch / name, fleet, options), result.trajectories) << name;
    EXPECT_TRUE(mentions(contents(scratch / name), "gain"));
    save_trajectories(scratch / name, fleet, result.trajectories);
    EXPECT_EQ(load_trajectories(scratch / name, fleet, options), result.trajectories) << name;
  }
  EXPECT_TRUE(warnings.empty());
  EXPECT_TRUE(contents(scratch / "out.csv")
                  .starts_with("robot,time,x,y,heading,speed,turn_rate,acceleration,turn_acceleration,"
                               "kinostitch_format\n0,0.0,"));
  EXPECT_TRUE(
      mentions(contents(scratch / "out.yaml"), "cost: 5.75\nmakespan: 4.0\nresult:\n  - cost: 4.0\n    dt"));
}

TEST_F(FleetFiles, FindsTheColumnsOfACsvFileHoweverItWasSaved) {
  FleetProblem fleet = fleet_of(kThreeRobots);
  fleet.robots.erase(fleet.robots.begin() + 1);
  const std::string text =
      "sep=;\nRun 7\n\nX;Y;Robot;heading;speed;turn rate\nm;m;;rad;m/s;rad/s\n"
      "1;1;0;0;0,5;0\n1;5;1;0\n1,05;1;0;0\n";
  const std::vector<Trajectory> read = load_trajectories(scratch.write("saved.csv", text), fleet, options);
  EXPECT_EQ(read[0].states, rows_of({{1, 1, 0}, {1.05, 1, 0}}));
  EXPECT_EQ(read[1].states, rows_of({{1, 5, 0}}));
  const auto refuses_text = [&](const std::string& changed, const char* part) {
    return refuses([&] { return load_trajectories(scratch.write("saved.csv", changed), fleet); }, part);
  };
  for (const std::string missing : {"NaN", "nan", "NA", "#N/A"}) {
    const std::string cells = fmt::format(";{0};{0}\n", missing);
    const std::string filled = replaced(text, "1,05;1;0;0\n", "1,05;1;0;0" + cells);
    EXPECT_EQ(load_trajectories(scratch.write("saved.csv", filled), fleet), read) << missing;
    EXPECT_TRUE(refuses_text(replaced(text, ";0,5;0\n", cells), "only the last row's may be"));
  }
  EXPECT_TRUE(refuses_text(replaced(text, ";rad;", ";deg;"), "deg"));
  EXPECT_TRUE(refuses_text(replaced(text, "Robot", "who"), "no header with the column 'robot'"));
}

TEST_F(FleetFiles, RefusesTrajectoriesThatDoNotFitTheFleet) {
  FleetProblem fleet = fleet_of(kThreeRobots);
  std::vector<Trajectory> motions = motions_of(fleet);
  for (const char* name : {"out.yaml", "out.csv"}) save_trajectories(scratch / name, fleet, motions);
  save_trajectory(scratch / "one.yaml", fleet.robots[0].robot, motions[0]);
  const auto refuses_file = [&](const char* name, const char* part) {
    return refuses([&] { return load_trajectories(scratch / name, fleet); }, part);
  };
  EXPECT_TRUE(refuses_file("one.yaml", "a trajectory for each of the 3 robots"));
  scratch.write("from_one.csv", replaced(contents(scratch / "out.csv"), "\n0,", "\n1,"));
  EXPECT_TRUE(refuses_file("from_one.csv", "they count from 0"));
  std::swap(motions[0], motions[1]);
  EXPECT_TRUE(refuses([&] { save_trajectories(scratch / "bad.yaml", fleet, motions); }, "result[0].states"));
  fleet.robots.push_back(fleet.robots[0]);
  EXPECT_TRUE(refuses_file("out.yaml", "each of the 4 robots, but found 3"));
  EXPECT_TRUE(refuses_file("out.csv", "no rows for robot 3"));
  fleet.robots.erase(fleet.robots.begin() + 2, fleet.robots.end());
  EXPECT_TRUE(refuses_file("out.csv", "from 0 to 1, but found 2"));
}

TEST_F(FleetFiles, ReadsAnOctoMapAmongTheObstacles) {
  if (!KINOSTITCH_HAS_OCTOMAP) GTEST_SKIP() << "built without OctoMap";
  const std::string tree = KINOSTITCH_SOURCE_DIR "/tests/fuzz/seeds/tree.bt";
  scratch.write("octomaps/tree.bt", contents(tree));
  const std::string hovering = "[3, 3, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]";
  const std::string text = R"(environment:
  min: [0, 0, 0]
  max: [6, 6, 2]
  obstacles:
    - {type: octomap, center: [], size: [], octomap_file: ../octomaps/tree.bt, octomap_stl: ../meshes/tree.stl}
    - {type: sphere, center: [1, 1, 1], size: [0.2]}
robots: [{type: quad3d_v0, start: )" +
                           hovering + ", goal: " + hovering + "}]\n";
  const Environment world = problem(text, "example/drone.yaml").environment;
  EXPECT_EQ(world.map, load_map(tree, {.unknown_blocks = false}));
  EXPECT_EQ(world.obstacles.size(), 1U);
  EXPECT_TRUE(warnings.empty());
  EXPECT_TRUE(refuses_problem(replaced(text, "center: []", "center: [1, 0, 0]"), "obstacles[0].center"));
}

}  // namespace
}  // namespace kinostitch::test
