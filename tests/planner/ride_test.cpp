// What the default answer is like to ride, and what the preferences do to it.

#include "planner/planning.hpp"

namespace kinostitch::test {
namespace {

const Robot& cart() {
  static const Robot robot = robot_of(
      "{dynamics: unicycle2, size: [0.7, 0.5], min_vel: -1, max_vel: 1, min_angular_vel: -1.2, "
      "max_angular_vel: 1.2, max_acc_abs: 0.9, max_angular_acc_abs: 1.6}");
  return robot;
}

Problem trip(const State& to) { return {cart(), {{-12, -6}, {12, 6}}, {0, 0, 0, 0, 0}, {to}}; }

/// Round the corner of a block, with open floor outside it.
Problem corner() {
  Problem problem = trip({7, 5, kPi / 2, 0, 0});
  problem.environment.obstacles = {wall(1, 4, 8, 6)};
  return problem;
}

/// For a few seeds.
std::vector<Trajectory> rides(const Problem& problem, Settings settings = patient()) {
  settings.preferences = problem.preferences;
  std::vector<Trajectory> trajectories;
  for (settings.seed = 1; settings.seed <= 3; ++settings.seed) {
    const Result result = solve(problem, settings);
    EXPECT_TRUE(is_solution(problem, result));
    trajectories.push_back(result.trajectory);
  }
  return trajectories;
}

/// The integral of an entry's size.
double travel_by(const Trajectory& trajectory, int entry) {
  double sum = 0;
  for (std::size_t k = 0; k < trajectory.states.size(); ++k) sum += std::abs(trajectory.states[k][entry]);
  return sum * trajectory.dt;
}

double variation(const Trajectory& trajectory) {
  double sum = 0;
  for (std::size_t k = 1; k < trajectory.actions.size(); ++k)
    sum += square(trajectory.actions[k][0] - trajectory.actions[k - 1][0]);
  return sum;
}

TEST(Ride, GoesStraightOnAStraight) {
  for (const Trajectory& ride : rides(trip({11, 0, 0, 0, 0}))) EXPECT_LT(travel_by(ride, 4), 0.2);
}

TEST(Ride, TurnsOnTheSpot) {
  for (const Trajectory& ride : rides(trip({0, 0, 2, 0, 0}))) EXPECT_LT(travel_by(ride, 3), 0.01);
}

TEST(Ride, KeepsAQuadrotorsYaw) {
  for (const Trajectory& ride : rides(detour("quad3d_v0"))) EXPECT_LT(travel_by(ride, 12), 0.5);
}

TEST(Ride, TurnsRoundForALongWayBackUnlessReversingIsFree) {
  Problem problem = trip({-11, 0, kPi, 0, 0});
  for (const Trajectory& ride : rides(problem)) EXPECT_LT(ride_stats(problem, ride).reverse_distance, 0.7);
  problem.goal.state[2] = 0;
  for (const Trajectory& ride : rides(problem)) EXPECT_LT(ride_stats(problem, ride).reverse_distance, 1.4);
  problem.preferences = {.reverse = 1, .gear_change = 0};
  for (const Trajectory& ride : rides(problem)) EXPECT_GT(ride_stats(problem, ride).reverse_distance, 10);
}

TEST(Ride, MostlyFindsTheBetterRouteForARobotThatTurnsWidelyOneWay) {
  // A loop to the left takes 22 s, and turning right round the wall 30.
  const Problem problem{
      fleet_robot("unicycle1_v2"), {{0, 0}, {8, 7}, {wall(4, 3, 0.3, 1.2)}}, {2.95, 3, 0}, {{5.4, 3, 0}}};
  int better = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed)
    better += solve(problem, patient(seed)).trajectory.duration() < 26 ? 1 : 0;
  EXPECT_GE(better, 10);
}

TEST(Ride, KeepsTheClearanceThatIsPreferred) {
  Problem problem = corner();
  for (const Trajectory& ride : rides(problem)) EXPECT_GT(ride_stats(problem, ride).least_clearance, 0.3);
  for (const double clearance : {0.15, 0.6}) {
    problem.preferences = {.clearance = clearance};
    for (const Trajectory& ride : rides(problem))
      EXPECT_NEAR(ride_stats(problem, ride).least_clearance.value_or(0), clearance, 0.06 + clearance / 10);
  }
}

TEST(Ride, TakesTheMiddleOfADoorThatIsNarrowerThanTheClearance) {
  Problem problem = trip({8, 1, 0, 0, 0});
  problem.environment.obstacles = {wall(4, 6.4, 0.2, 10), wall(4, -4.4, 0.2, 10)};
  problem.preferences = {.clearance = 0.5};
  for (const Trajectory& ride : rides(problem)) EXPECT_GT(ride_stats(problem, ride).least_clearance, 0.11);
}

TEST(Ride, EndsInTheMiddleOfAGoalRegion) {
  Problem problem = trip({8, 0, 0, 0, 0});
  problem.goal.tolerance = {0.6, 0.6, 0.3, 0, 0};
  for (const Trajectory& ride : rides(problem))
    EXPECT_LT(std::hypot(ride.states.back()[0] - 8, ride.states.back()[1]), 0.06);
}

TEST(Ride, LeavesTheReserveOfTheControls) {
  Problem problem = trip({8, 0, 0, 0, 0});
  problem.preferences = {.reserve = 0.4};
  for (const Trajectory& ride : rides(problem)) {
    for (std::size_t k = 0; k < ride.actions.size(); ++k) ASSERT_LT(std::abs(ride.actions[k][0]), 0.75 * 0.9);
  }
}

TEST(Ride, IsSmootherOrSlowerAsPreferred) {
  Problem problem = trip({8, 0, 0, 0, 0});
  const Trajectory usual = rides(problem)[0];
  problem.preferences = {.smoothness = 100};
  EXPECT_LT(variation(rides(problem)[0]), variation(usual) / 2);
  // A metre then takes 1 / v + 4 v, which is least at half the top speed.
  problem.preferences = {.cost = "4*speed^2"};
  const Trajectory slow = rides(problem)[0];
  EXPECT_NEAR(slow.states[slow.states.size() / 2][3], 0.5, 0.06);
}

TEST(Ride, NamesWhatIsWrongWithThePreferences) {
  const auto refused = [](const Preferences& preferences, const char* cause) {
    return refuses([&] { return solve(corner(), {.preferences = preferences}); }, cause);
  };
  EXPECT_TRUE(refused({.clearance = -1}, "preferences.clearance"));
  EXPECT_TRUE(refused({.reverse = 0.5}, "preferences.reverse"));
  EXPECT_TRUE(refused({.reserve = 1}, "preferences.reserve"));
  EXPECT_TRUE(refused({.cost = "sped^2"}, "sped"));
}

TEST(Polish, IsFixedByTheSeedWhateverWasPlannedBefore) {
  const Problem problem = corner();
  Planner used = planner_for(problem);
  Settings other = patient(7);
  other.preferences = {.reverse = 9};
  ASSERT_TRUE(used.plan(problem.start, {{-5, 0, 1, 0, 0}}, other).solved());
  EXPECT_TRUE(used.plan(problem.start, problem.goal, patient()).trajectory == solve(problem).trajectory);
}

TEST(Polish, TellsOfThePolishedTrajectoryAlone) {
  std::vector<Trajectory> seen;
  Settings settings = patient();
  settings.on_solution = [&](const Trajectory& trajectory) { seen.push_back(trajectory); };
  const Result result = solve(corner(), settings);
  EXPECT_TRUE(seen == std::vector{result.trajectory});
  ASSERT_EQ(result.stats.improvements.size(), 1);
  EXPECT_EQ(result.stats.improvements[0].cost, result.trajectory.duration());
}

TEST(Polish, ReturnsWhatIsVerifiedIfItIsCutShort) {
  std::atomic<bool> cancel = false;
  std::int64_t iterations = 0;
  Settings settings = patient();
  settings.cancel = &cancel;
  settings.on_round = [&](const RoundReport& round) {
    iterations += round.repair_iterations;
    cancel = round.outcome == RoundReport::Outcome::kSolved;
  };
  const Result result = solve(corner(), settings);
  EXPECT_TRUE(is_solution(corner(), result));
  EXPECT_EQ(result.stats.repair_iterations, iterations);
}

TEST(Polish, KeepsADurationThatWasAskedFor) {
  Settings settings = patient();
  settings.duration = 20;
  for (const Trajectory& ride : rides(corner(), settings)) {
    EXPECT_NEAR(ride.duration(), 20, 1e-9);
    EXPECT_GT(ride_stats(corner(), ride).least_clearance, 0.25);
  }
}

TEST(Polish, KeepsTheClearanceRoundAnObstacleThatAppears) {
  Problem problem = trip({11, 0, 0, 0, 0});
  const Trajectory old = solve(problem).trajectory;
  problem.environment.obstacles = {wall(6, 0.1, 0.5, 0.5)};
  const Result result = planner_for(problem).replan(problem.start, problem.goal, old, patient());
  ASSERT_TRUE(is_solution(problem, result));
  EXPECT_GT(ride_stats(problem, result.trajectory).least_clearance, 0.3);
}

}  // namespace
}  // namespace kinostitch::test
