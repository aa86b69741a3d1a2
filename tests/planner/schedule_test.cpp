// How failures change the rounds: on the schedule alone, and then in whole queries.

#include "planner/schedule.hpp"

#include "planner/engine.hpp"
#include "planner/planning.hpp"

namespace kinostitch::test {
namespace {

using enum RoundReport::Outcome;

class Schedules : public testing::Test {
 protected:
  /// Fails the next round, as if it had used all its expansions, and returns the one after.
  static Round fail(Schedule& schedule, RoundReport::Outcome outcome, double nodes_per_expansion = 0.5) {
    const Round& round = schedule.plan().search;
    schedule.update({.primitives = round.primitives,
                     .nodes = static_cast<int>(nodes_per_expansion * round.expansions),
                     .expansions = round.expansions,
                     .outcome = outcome});
    return schedule.plan().search;
  }

  const RobotData data{fleet_robot("unicycle2_v0"), {}};
  const Tuning& fast = tuning_of(Preset::kFast);
  const Tuning& paper = tuning_of(Preset::kPaper);
};

TEST_F(Schedules, ThePapersIsGeometricFromTheSettings) {
  Schedule schedule(data, {.delta = 0.4, .delta_rate = 0.5, .primitive_count = 100}, paper, {});
  EXPECT_EQ(schedule.plan().search.delta, 0.4);
  EXPECT_EQ(schedule.plan().search.closing_delta, 0.4);

  Round round = fail(schedule, kRepairFailed);
  EXPECT_DOUBLE_EQ(round.delta, 0.2);
  EXPECT_EQ(round.primitives, 100);
  round = fail(schedule, kNoPath);
  EXPECT_DOUBLE_EQ(round.delta, 0.1);
  EXPECT_EQ(round.primitives, std::ceil(100 * paper.geometric.primitives_rate));

  for (int failures = 0; failures < 100; ++failures) round = fail(schedule, kRepairFailed);
  EXPECT_DOUBLE_EQ(round.delta, std::ldexp(0.1, -100));
  EXPECT_EQ(round.closing_delta, round.delta);
  EXPECT_EQ(round.penetration, 0);
  EXPECT_EQ(round.bridge_time, 0);
}

TEST_F(Schedules, AnInterruptedRoundChangesNothing) {
  for (const Tuning* tuning : {&fast, &paper}) {
    Schedule schedule(data, {.delta = 0.4, .primitive_count = 100}, *tuning, {});
    schedule.update({.primitives = 3, .outcome = kInterrupted});
    EXPECT_EQ(schedule.plan().search.delta, 0.4);
    EXPECT_EQ(schedule.plan().search.primitives, 100);
  }
}

TEST_F(Schedules, AFailedSearchGetsMoreToWorkWith) {
  Schedule schedule(data, {}, fast, 10);
  const Round first = schedule.plan().search;
  const Round next = fail(schedule, kNoPath);
  EXPECT_GT(next.primitives, first.primitives);
  EXPECT_GT(next.expansions, first.expansions);
  EXPECT_GT(next.penetration, first.penetration);
  EXPECT_EQ(next.delta, first.delta);
  EXPECT_LT(fail(schedule, kNoPath, 0).delta, first.delta) << "its trees had no room to grow";
}

TEST_F(Schedules, AsksForNoMorePrimitivesThanItsWorkPaysFor) {
  for (const RoundReport::Outcome outcome : {kNoPath, kRepairFailed}) {
    Schedule schedule(data, {}, fast, 10);
    const auto after = [&](int expansions) {
      schedule.update(
          {.primitives = schedule.plan().search.primitives, .expansions = expansions, .outcome = outcome});
      return schedule.plan().search.primitives;
    };
    for (int failures = 0; failures < 20; ++failures) EXPECT_LE(after(1), data.first.size());
    EXPECT_GT(after(5000), data.first.size());
  }
}

TEST_F(Schedules, AFailedRepairTightensTheSearchUntilARestartThatGoesDeeper) {
  Schedule schedule(data, {.delta_rate = 0.5}, fast, 10);
  const Round first = schedule.plan().search;
  Round round = fail(schedule, kRepairFailed);
  EXPECT_DOUBLE_EQ(round.delta, first.delta / 2);
  EXPECT_LT(round.closing_delta, first.closing_delta);
  EXPECT_LT(round.penetration, first.penetration);
  EXPECT_GT(round.shortest, first.shortest);

  std::vector<double> least;
  for (int failures = 0; least.size() < 3; ++failures) {
    ASSERT_LT(failures, 100);
    const double before = round.delta;
    round = fail(schedule, kRepairFailed);
    if (round.delta == first.delta) least.push_back(before);
  }
  EXPECT_LT(least[1], least[0]);
  EXPECT_LT(least[2], least[1]);
}

TEST_F(Schedules, FastTurnsToAGrowingShareOfThePapersRounds) {
  Schedule schedule(data, {}, fast, 10);
  constexpr int kRounds = 1000;
  double delta = first_round(data, {}, paper, {}).search.delta;
  int primitives = 0;
  int last_count = 0;
  for (int period = 0; period < 3; ++period) {
    int count = 0;
    for (int failures = 0; failures < kRounds; ++failures) {
      const Round round = fail(schedule, kNoPath);
      if (schedule.plan().tuning != &paper) continue;
      ASSERT_TRUE(period > 0 || failures > 10) << "most queries should never see one";
      ASSERT_DOUBLE_EQ(round.delta, delta) << "it has no floor";
      delta *= paper.geometric.delta_rate;
      ASSERT_GE(round.primitives, std::exchange(primitives, round.primitives));
      ASSERT_EQ(round.closing_delta, round.delta);
      ASSERT_EQ(round.penetration, 0);
      ++count;
    }
    EXPECT_GT(count, std::exchange(last_count, count));
  }
  EXPECT_GT(last_count, kRounds / 2);
  // Each holds at least its samples, so only memory stops them.
  EXPECT_GT(primitives * sizeof(float) * PrimitiveIndex::kSamples, PrimitivePool::kMostBytes);
}

std::vector<RoundReport> rounds_of(const Problem& problem, const Tuning& tuning, Settings settings) {
  Engine engine(problem.robot, {}, tuning);
  engine.set_environment(problem.environment);
  std::vector<RoundReport> rounds;
  settings.on_round = [&](const RoundReport& round) { rounds.push_back(round); };
  EXPECT_TRUE(is_solution(problem, engine.answer(problem.start, problem.goal, settings)));
  return rounds;
}

TEST(Completeness, ThePapersRoundsSolveWhatTheAdaptiveOnesCannot) {
  Tuning tuning;
  // No two states are ever near enough to close a path.
  tuning.first_round.closing = 0;
  tuning.adaptive.direct_share = 0;
  tuning.adaptive.paper_work = 1000;
  const std::vector<RoundReport> rounds = rounds_of(detour("unicycle1_v0"), tuning, patient());
  EXPECT_EQ(rounds.front().preset, Preset::kFast);
  EXPECT_EQ(rounds.back().preset, Preset::kPaper);
}

TEST(Strategies, StillSolveWhenOneIsSwitchedToTheOtherPresets) {
  const std::vector<void (*)(Tuning&, const Tuning&)> switches{
      [](Tuning& t, const Tuning& other) { t.geometric_schedule = other.geometric_schedule; },
      [](Tuning& t, const Tuning& other) { t.fddp = other.fddp; },
      [](Tuning& t, const Tuning& other) { t.search.robot_distance = other.search.robot_distance; },
      [](Tuning& t, const Tuning& other) { t.search.every_step = other.search.every_step; },
      [](Tuning& t, const Tuning& other) { t.search.guide = other.search.guide; },
      [](Tuning& t, const Tuning& other) { t.search.selector = other.search.selector; },
      [](Tuning& t, const Tuning& other) { t.search.expansion = other.search.expansion; },
      [](Tuning& t, const Tuning& other) { t.search.path = other.search.path; },
      [](Tuning& t, const Tuning& other) { t.first_round.penetration = other.first_round.penetration; },
      [](Tuning& t, const Tuning& other) { t.first_round.bridge_time = other.first_round.bridge_time; }};
  const Problem problem = divided(open_problem("unicycle2_v0"), 0.3, 0.9, 4.5);
  for (const auto& [from, to] : {std::pair(Preset::kFast, Preset::kPaper), {Preset::kPaper, Preset::kFast}}) {
    for (std::size_t i = 0; i < switches.size(); ++i) {
      SCOPED_TRACE("switch " + std::to_string(i) + " of preset " + std::to_string(static_cast<int>(from)));
      Tuning tuning = tuning_of(from);
      switches[i](tuning, tuning_of(to));
      rounds_of(problem, tuning, patient());
    }
  }
}

TEST(Rounds, AreEachReportedAndAddUpToTheStats) {
  const Problem problem = divided(open_problem("car1_v0"), 0.3, 0.9, 4.5);
  for (const Preset preset : {Preset::kFast, Preset::kPaper}) {
    std::vector<RoundReport> rounds;
    // Direct attempts are not rounds, so none may end this query.
    Tuning tuning = tuning_of(preset);
    tuning.adaptive.direct_share = 0;
    Engine engine(problem.robot, {}, tuning);
    engine.set_environment(problem.environment);
    // One primitive leads nowhere, so the first searches fail.
    const Result result =
        engine.answer(problem.start, problem.goal,
                      {.timeout = 60,
                       .delta = 0.5,
                       .primitive_count = 1,
                       .polish = false,
                       .preset = preset,
                       .on_round = [&](const RoundReport& round) { rounds.push_back(round); }});
    ASSERT_TRUE(is_solution(problem, result));
    ASSERT_EQ(count_of(rounds), result.stats.rounds);
    EXPECT_EQ(rounds[0].outcome, kNoPath);
    EXPECT_EQ(rounds[0].delta, 0.5);
    EXPECT_EQ(rounds[0].primitives, 1);
    EXPECT_EQ(rounds[0].preset, preset);
    Stats sum;
    for (const RoundReport& round : rounds) {
      EXPECT_EQ(round.round, ++sum.rounds);
      EXPECT_EQ(round.outcome == kSolved, &round == &rounds.back());
      sum.expansions += round.expansions;
      sum.repair_iterations += round.repair_iterations;
    }
    EXPECT_EQ(sum.expansions, result.stats.expansions);
    EXPECT_EQ(sum.repair_iterations, result.stats.repair_iterations);
  }
}

TEST(PaperPreset, ReachesARegionAndAGoalBesideTheStart) {
  Problem region = detour("unicycle2_v0");
  region.goal.tolerance = {0.3, 0.3, kInfinity, 0, kInfinity};
  // It is within δ, but a path of no primitives would leave nothing to repair.
  Problem beside = open_problem("unicycle1_v0");
  beside.goal.state = {1.5, 3.05, 0};
  for (const Algorithm algorithm : {Algorithm::kIdbRrtConnect, Algorithm::kIdbRrtForward}) {
    for (const Problem& problem : {region, beside})
      EXPECT_TRUE(solves(problem, {.algorithm = algorithm, .timeout = 60, .preset = Preset::kPaper}));
  }
}

TEST(GoalBias, TakesEffectWithAndWithoutAGuide) {
  for (const char* name : {"acrobot_v0", "unicycle2_v0"}) {
    const auto expansions_with = [&](double bias) {
      return solve(detour(name), {.timeout = 60, .goal_bias = bias}).stats.expansions;
    };
    EXPECT_NE(expansions_with(0.05), expansions_with(0.6)) << name;
  }
}

}  // namespace
}  // namespace kinostitch::test
