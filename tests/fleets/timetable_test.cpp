#include "fleet/timetable.hpp"

#include "fleets/fleets.hpp"

namespace kinostitch::test {
namespace {

/// Discs of radius 0.25, which drive along straight lines.
class Waits : public testing::Test {
 protected:
  Trajectory line(const State& start, const std::vector<double>& velocity, int steps) const {
    return roll_out(robot, start, std::vector(steps, velocity));
  }
  void claim(const Trajectory& trajectory, double until = kInfinity) {
    using fleet::Claim;
    others.push_back(
        std::make_shared<const Claim>(std::isinf(until) ? Claim::Kind::kArrival : Claim::Kind::kHold,
                                      verifier.passage(robot.model(), trajectory, until)));
  }
  /// In steps, or -1 if the route does not fit.
  int delay_of(const Trajectory& route) {
    const std::optional<Passage> timed = timetable.fit({robot.model(), route}, others, {});
    if (!timed) return -1;
    for (const auto& other : others)
      EXPECT_TRUE(!other || verifier.conflicts(*timed, other->passage).empty());
    const auto& [dt, states, actions] = timed->trajectory();
    for (std::size_t k = 0; k < actions.size(); ++k)
      EXPECT_LT(robot.distance(robot.step(states[k], actions[k]), states[k + 1]), 1e-12);
    return timed->steps() - count_of(route.actions);
  }

  Robot robot = robot_of("{dynamics: integrator1_2d, shape: sphere, radius: 0.25, max_vel: 1}");
  FleetVerifier verifier{0};
  fleet::Timetable timetable{verifier};
  fleet::Layout others;
};

TEST_F(Waits, AreTheShortestThatLetACrossingRobotBy) {
  claim(line({3, -3}, {0, 1}, 60));
  EXPECT_EQ(delay_of(line({0, 5}, {1, 0}, 60)), 0);
  // The centres pass at the delay over the root of 2, which must be 0.5.
  EXPECT_EQ(delay_of(line({0, 0}, {1, 0}, 60)), 8);
}

TEST_F(Waits, KeepARobotFromItsGoalUntilTheLastHasPassed) {
  claim(line({1, -70}, {0, 1}, 800));
  EXPECT_NEAR(delay_of(line({0, 0}, {1, 0}, 10)), 697, 1);
}

TEST_F(Waits, MayLieOnTheWayIfTheStartIsNeeded) {
  claim(line({0, -1.5}, {0, 1}, 40));
  claim(line({4, 0}, {0, 0}, 0), 20);
  EXPECT_NEAR(delay_of(line({0, 0}, {1, 0}, 60)), 165, 1);
}

TEST_F(Waits, NameWhoBlocksTheRoute) {
  claim(line({3, -3}, {0, 1}, 60));
  claim(line({5, 1}, {0, -1}, 10));
  EXPECT_EQ(delay_of(line({0, 0}, {1, 0}, 60)), -1);
  EXPECT_EQ(timetable.culprits(), std::vector{1});
  others = {nullptr};
  claim(line({7, 0}, {-1, 0}, 90));
  EXPECT_EQ(delay_of(line({0, 0}, {1, 0}, 60)), -1);
  EXPECT_EQ(timetable.culprits(), std::vector{1});
}

TEST(StandstillTest, FindsTheThrustThatHoversAndKnowsWhoCannotStop) {
  const auto can_stand = [](const std::string& name) {
    const Robot robot = built_in_robot(name);
    return fleet::Standstill(robot.model(), standing(robot, 1, 2)).holds(standing(robot, 3, 4));
  };
  for (const char* name : {"unicycle1_v0", "unicycle2_v0", "car1_v0", "quad2d_v0", "quad3d_v0"})
    EXPECT_TRUE(can_stand(name)) << name;
  EXPECT_FALSE(can_stand("unicycle1_v1"));
}

}  // namespace
}  // namespace kinostitch::test
