// What a query promises: its seed, statuses, settings, threads and primitives.

#include <gmock/gmock.h>

#include <thread>

#include "planner/planning.hpp"
#include "primitives/generator.hpp"
#include "scratch.hpp"

namespace kinostitch::test {
namespace {

TEST(Seeds, GiveTheSameTrajectoryWhateverThePlannerDidBefore) {
  for (const char* name : {"car1_v0", "quad2d_v0"}) {
    const Problem problem = detour(name);
    const Problem blocked = divided(problem, 0.01, 0.19);
    Planner used = planner_for(problem);
    for (const Algorithm algorithm : kAlgorithms) {
      Settings settings = patient(7);
      settings.algorithm = algorithm;
      const Result fresh = solve(problem, settings);
      ASSERT_TRUE(is_solution(problem, fresh));

      used.set_environment(blocked.environment);
      EXPECT_FALSE(used.plan(blocked.start, blocked.goal, {.timeout = 0.02}).solved());
      used.set_environment(problem.environment);
      EXPECT_TRUE(used.plan(problem.goal.state, {problem.start}, patient()).solved());
      const Result again = used.plan(problem.start, problem.goal, settings);
      EXPECT_TRUE(again.trajectory == fresh.trajectory) << name;
      EXPECT_EQ(again.stats.expansions, fresh.stats.expansions) << name;
      EXPECT_EQ(again.stats.repair_iterations, fresh.stats.repair_iterations) << name;
    }
    EXPECT_TRUE(plan(problem, patient(7)).trajectory == solve(problem, patient(7)).trajectory);
    EXPECT_FALSE(solve(problem, patient(8)).trajectory == solve(problem, patient(7)).trajectory);
  }
}

TEST(Traces, ShowTheSearchAndChangeNothing) {
  const Problem problem = detour("unicycle1_v0");
  Settings settings = patient();
  const Result plain = solve(problem, settings);
  settings.trace = true;
  const Result traced = solve(problem, settings);
  EXPECT_TRUE(traced.trajectory == plain.trajectory);
  EXPECT_TRUE(plain.trace.forward_tree.empty());
  EXPECT_FALSE(traced.trace.forward_tree.empty() || traced.trace.backward_tree.empty());
  ASSERT_FALSE(traced.trace.path.empty());
  EXPECT_LT(problem.robot.distance(traced.trace.path[0], problem.start), 1e-6);
}

TEST(Statuses, NameAnUnusableStartOrGoal) {
  const Problem problem = detour("unicycle1_v0");
  Planner planner = planner_for(problem);
  for (const auto& [state, cause] : {std::pair(State{4, 3, 0}, "obstacles[0]"), {{9, 3, 0}, "bounds"}}) {
    const Result from = planner.plan(state, problem.goal);
    EXPECT_TRUE(is_failure(from, {Status::kInvalidStart}));
    EXPECT_TRUE(mentions(from.message, cause));
    const Result to = planner.plan(problem.start, {state});
    EXPECT_TRUE(is_failure(to, {Status::kInvalidGoal}));
    EXPECT_TRUE(mentions(to.message, cause));
  }
}

TEST(Statuses, AWholeWallIsProvenWithoutWaiting) {
  for (const char* name : {"unicycle1_v0", "quad3d_v0"}) {
    EXPECT_TRUE(is_failure(solve(divided(open_problem(name), 0.5, 0)), {Status::kUnreachable})) << name;
  }
}

TEST(Statuses, AFlagThatIsSetCancels) {
  const std::atomic<bool> cancel = true;
  EXPECT_TRUE(is_failure(solve(detour("unicycle1_v0"), {.cancel = &cancel}), {Status::kCancelled}));
}

TEST(Statuses, IndexingALargeWorldStopsAndGoesOnInTheNextQuery) {
  Problem problem = open_problem("unicycle1_v0");
  for (int i = 0; i < 20'000; ++i) problem.environment.obstacles.push_back(wall(20 + i, 20, 0.5, 0.5));
  Planner planner = planner_for(problem);
  const std::atomic<bool> cancel = true;
  const auto cancelled = [&] { return planner.plan(problem.start, problem.goal, {.cancel = &cancel}); };
  const Result first = cancelled();
  EXPECT_EQ(first.status, Status::kCancelled);
  EXPECT_THAT(first.message, testing::HasSubstr("index"));
  EXPECT_THAT(cancelled().message, testing::HasSubstr("index"));
  EXPECT_THAT(cancelled().message, testing::HasSubstr("search"));
  EXPECT_TRUE(is_solution(problem, planner.plan(problem.start, problem.goal)));
}

TEST(Arguments, MistakesAreNamed) {
  const Problem problem = detour("unicycle1_v0");
  const double nan = std::nan("");
  Planner planner = planner_for(problem);
  for (const auto& mistake : std::vector<std::pair<Settings, const char*>>{
           {{.timeout = 0}, "timeout"},
           {{.timeout = nan}, "timeout"},
           {{.threads = 0}, "threads"},
           {{.improve = -1}, "improve"},
           {{.duration = 0}, "duration"},
           {{.duration = kInfinity}, "duration"},
           {{.improve = 1, .duration = 20}, "fixed duration"},
           {{.delta = 0}, "delta"},
           {{.delta_rate = 2}, "delta_rate"},
           {{.primitive_count = 0}, "primitive_count"},
           {{.goal_bias = nan}, "goal_bias"},
       }) {
    EXPECT_TRUE(
        refuses([&] { return planner.plan(problem.start, problem.goal, mistake.first); }, mistake.second));
  }
  EXPECT_TRUE(refuses([&] { return planner.plan({1, 1}, problem.goal); }, "(x, y, heading)"));
  EXPECT_TRUE(refuses([&] { return planner.plan(problem.start, {{1, nan, 0}}); }, "goal"));
  EXPECT_TRUE(refuses([&] { planner.set_environment({{0, 7}, {8, 6}}); }, "min"));
  EXPECT_TRUE(
      refuses([&] { return Planner(problem.robot).plan(problem.start, problem.goal); }, "set_environment"));
  EXPECT_TRUE(is_solution(problem, planner.plan(problem.start, problem.goal, patient())));
}

TEST(Arguments, PoorSettingsOnlyCostTime) {
  const Problem problem = detour("unicycle2_v0");
  for (Settings settings : std::vector<Settings>{
           {.delta = 1.5}, {.delta = 0.1}, {.delta_rate = 1}, {.primitive_count = 1}, {.goal_bias = 0}}) {
    settings.timeout = patient().timeout;
    EXPECT_TRUE(solves(problem, settings));
  }
}

TEST(Threads, RaceToAVerifiedTrajectory) {
  // A step to the side takes a detour, which the first round does not find. So the other threads start.
  Problem problem = open_problem("unicycle1_v1");
  problem.start[0] = problem.goal.state[0] = 4;
  problem.goal.state[1] += 0.05;
  Planner planner = planner_for(problem);
  for (const int threads : {4, 2, 1, 3}) {
    Settings settings = patient(threads);
    settings.threads = threads;
    const Result result = planner.plan(problem.start, problem.goal, settings);
    EXPECT_TRUE(is_solution(problem, result));
    EXPECT_GT(result.stats.rounds, 1);
    // Every thread must see the new world, in which this trajectory collides.
    const auto middle = result.trajectory.states[result.trajectory.states.size() / 2];
    problem.environment.obstacles = {{Obstacle::Shape::kSphere, {middle[0], middle[1]}, {0.05}}};
    planner.set_environment(problem.environment);
  }
  problem = open_problem("unicycle1_v1");
  planner.set_environment(divided(problem, 0.5, 0).environment);
  EXPECT_TRUE(is_failure(planner.plan(problem.start, problem.goal, {.timeout = 60, .threads = 4}),
                         {Status::kUnreachable}));
}

TEST(Threads, AreCancelledFromAnother) {
  const Problem problem = certain_crash();
  Planner planner = planner_for(problem);
  for (const int threads : {1, 3}) {
    std::atomic<bool> cancel = false;
    const std::jthread canceller([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      cancel = true;
    });
    const Result result =
        planner.plan(problem.start, problem.goal, {.timeout = 60, .threads = threads, .cancel = &cancel});
    EXPECT_TRUE(is_failure(result, {Status::kCancelled}));
    EXPECT_LT(result.stats.time_s, 60);
  }
}

TEST(Threads, CopiesOfAPlannerWorkSideBySide) {
  const Problem problem = detour("unicycle1_v0");
  Planner original = planner_for(problem);
  const Result expected = original.plan(problem.start, problem.goal, patient());
  std::array<Result, 3> results;
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (Result& result : results) {
      threads.emplace_back(
          [&, copy = original]() mutable { result = copy.plan(problem.start, problem.goal, patient()); });
    }
    original.set_environment(divided(problem, 0.5, 0).environment);
  }
  ASSERT_TRUE(expected.solved());
  for (const Result& result : results) EXPECT_TRUE(result.trajectory == expected.trajectory);
}

TEST(Seeds, GiveOneResultWhateverWasCachedOrAskedBefore) {
  const Problem problem = detour("acrobot_v0");
  const Scratch scratch;
  const auto planner_with = [&](const std::filesystem::path& cache) {
    Planner planner(problem.robot, {cache});
    planner.set_environment(problem.environment);
    return planner;
  };
  Planner full = planner_with(scratch / "full");
  ASSERT_FALSE(full.primitives().empty());
  Planner used = planner_with({});
  EXPECT_TRUE(used.plan(problem.start, problem.goal, {.timeout = 60, .primitive_count = 700}).solved());

  int grown = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    std::vector<int> counts;
    const Settings settings{.seed = seed, .timeout = 60, .on_round = [&](const RoundReport& round) {
                              counts.push_back(round.primitives);
                            }};
    const auto answer = [&](Planner planner) { return planner.plan(problem.start, problem.goal, settings); };
    const Result expected = answer(planner_with({}));
    ASSERT_TRUE(expected.solved());
    grown += counts.back() > counts.front() + Generator::kBrood ? 1 : 0;
    for (const char* cache : {"growing", "growing", "full"})
      EXPECT_TRUE(answer(planner_with(scratch / cache)).trajectory == expected.trajectory) << cache << seed;
    EXPECT_TRUE(used.plan(problem.start, problem.goal, settings).trajectory == expected.trajectory) << seed;
  }
  EXPECT_GT(grown, 0) << "no query went beyond the first primitives";
}

TEST(ImportedPrimitives, PlanAsTheStoredOnesDo) {
  const Problem problem = detour("unicycle2_v0");
  Planner planner(problem.robot, {.cache_directory = {}, .motions = planner_for(problem).primitives()});
  planner.set_environment(problem.environment);
  const Result result = planner.plan(problem.start, problem.goal, patient());
  EXPECT_TRUE(is_solution(problem, result));
  EXPECT_TRUE(result.trajectory == solve(problem).trajectory);
}

TEST(ImportedPrimitives, ThatAreTooFewGetMore) {
  const Problem problem = detour("unicycle1_v0");
  const Trajectory spin = roll_out(problem.robot, {0, 0, 0}, {5, {0, 0.5}});
  Planner planner(problem.robot, {.cache_directory = {}, .motions = {spin}});
  EXPECT_EQ(planner.primitives().size(), 1);
  planner.set_environment(problem.environment);
  EXPECT_TRUE(is_solution(problem, planner.plan(problem.start, problem.goal, patient())));
}

TEST(ImportedPrimitives, MustFitTheRobot) {
  const Robot robot = fleet_robot("unicycle1_v0");
  Random random(1);
  const Trajectory good = random_motion(robot, 3, random);
  Trajectory undefined = good;
  undefined.actions[1][0] = std::nan("");
  for (const Trajectory& bad : {undefined, Trajectory(), random_motion(fleet_robot("car1_v0"), 3, random)}) {
    EXPECT_TRUE(refuses([&] { return Planner(robot, {.motions = {good, bad}}); }, "primitive 1"));
  }
}

}  // namespace
}  // namespace kinostitch::test
