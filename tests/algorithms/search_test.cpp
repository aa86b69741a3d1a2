#include <gtest/gtest.h>

#include "planner/path_finder.hpp"
#include "planner/schedule.hpp"
#include "problems.hpp"
#include "verify/clearance.hpp"

namespace kinostitch::test {
namespace {

float squared_distance(const Features& a, const Features& b, int features) {
  float sum = 0;
  for (int i = 0; i < features; ++i) sum += square(a[i] - b[i]);
  return sum;
}

void expect_as_brute_force(Neighbours& neighbours, int features, bool with_ties, Random& random) {
  const auto any_point = [&] {
    Features point{};
    for (int i = 0; i < features; ++i)
      point[i] = static_cast<float>(with_ties ? random.below(3) : random.uniform(0, 2));
    return point;
  };
  std::vector<Features> points;
  for (int count = 0; count < 700; ++count) {
    const Features query = any_point();
    float least = INFINITY;
    for (const Features& point : points) least = std::min(least, squared_distance(point, query, features));
    const Nearest found = neighbours.nearest(query, INFINITY);
    ASSERT_EQ(found.index < 0, points.empty());
    if (!points.empty()) {
      ASSERT_NEAR(found.squared_distance, least, 1e-5 * least);
      ASSERT_NEAR(squared_distance(points.at(found.index), query, features), least, 1e-5 * least);
      ASSERT_GE(neighbours.nearest(query, 1.01F * std::sqrt(least) + 1e-6F).index, 0);
      ASSERT_EQ(neighbours.nearest(query, 0.99F * std::sqrt(least)).index, -1);
    }
    points.push_back(any_point());
    neighbours.add(count, points.back());
  }
}

TEST(Neighbours, AreThoseOfBruteForceAtEveryCount) {
  Random random(1);
  for (const int features : {1, 4, 15}) {
    SCOPED_TRACE(features);
    Neighbours neighbours(features);
    expect_as_brute_force(neighbours, features, false, random);
    neighbours.clear();
    expect_as_brute_force(neighbours, features, true, random);
  }
}

/// The search, put together as the planner does it.
class Search : public testing::TestWithParam<std::string> {
 protected:
  Search() { world.build(problem.environment, model.dimensions); }

  /// Follows the schedule until a search finds a path, and returns that round.
  Round search(const Settings& settings, const Tuning& tuning) {
    finder.set_task(task, tuning.search.guide);
    EXPECT_TRUE(finder.draw({}));
    Schedule schedule(data, settings, tuning, finder.guide_length());
    for (int failures = 0; failures < 20; ++failures) {
      const Round round = schedule.plan().search;
      if (finder.find(round, settings.algorithm, random, {})) return round;
      schedule.update({.primitives = round.primitives,
                       .nodes = finder.trees()[0].size() + finder.trees()[1].size(),
                       .outcome = RoundReport::Outcome::kNoPath});
    }
    throw std::runtime_error("no search found a path");
  }

  /// With the verifier's geometry. `grace` is in the robot's scales.
  void expect_free(const Rows& states, double grace) {
    for (std::size_t k = 0; k < states.size(); ++k) {
      ASSERT_GT(clearance.at(states[k]).clearance, -grace * data.dynamics.scales.size) << k;
      for (int i = 0; i < model.state_size(); ++i) {
        const double excess = std::max(task.low[i] - states[k][i], states[k][i] - task.high[i]);
        ASSERT_LT(excess, grace * data.dynamics.scales.state[i]) << k;
      }
    }
  }

  /// The paper's Definition 1, in the robot's own distance and by its own steps.
  void expect_discontinuity_bounded(const Trajectory& path, double delta) {
    const Robot& robot = problem.robot;
    ASSERT_FALSE(path.actions.empty());
    EXPECT_LE(robot.distance(path.states[0], problem.start), delta);
    EXPECT_LE(robot.distance(path.states.back(), problem.goal.state), delta);
    for (std::size_t k = 0; k < path.actions.size(); ++k) {
      ASSERT_LE(robot.distance(path.states[k + 1], robot.step(path.states[k], path.actions[k])), delta) << k;
      for (int j = 0; j < model.control_size(); ++j)
        ASSERT_EQ(path.actions[k][j],
                  std::clamp(path.actions[k][j], model.control[j].min, model.control[j].max));
    }
    // The search tests for collisions in float.
    expect_free(path.states, 1e-5);
  }

  /// Only the nodes that close the path may be nearer.
  void expect_nodes_apart(const Tree& tree, double delta) const {
    for (int node = 0; node < std::min(tree.size() - 1, 300); ++node) {
      for (int other = 0; other < node; ++other)
        ASSERT_GE(model.distance(tree.state(node).x, tree.state(other).x), delta);
    }
  }

  [[nodiscard]] NodeState node_state(std::span<const double> state) {
    StateArray x{};
    std::ranges::copy(state, x.begin());
    return finder.space().node_state(x);
  }

  const Problem problem = detour(GetParam());
  const Model& model = problem.robot.model();
  const RobotData data{problem.robot, {}};
  World world;
  const Task task{model, problem.environment, world, problem.start, problem.goal};
  ExactClearance clearance{model, problem.environment};
  PathFinder finder{data};
  Random random{1};
};

INSTANTIATE_TEST_SUITE_P(, Search, testing::ValuesIn(fleet()), [](const auto& info) { return info.param; });

TEST_P(Search, MeetsDefinitionOneWithThePapersPreset) {
  const Tuning& paper = tuning_of(Preset::kPaper);
  for (const Algorithm algorithm : {Algorithm::kIdbRrtConnect, Algorithm::kIdbRrtForward}) {
    SCOPED_TRACE(static_cast<int>(algorithm));
    // At a rate of 1, every round has the δ of the settings.
    const double delta = 1.25 * first_round(data, {}, paper, {}).search.delta;
    search({.algorithm = algorithm, .delta = delta, .delta_rate = 1}, paper);
    expect_discontinuity_bounded(finder.guess(), delta);
    for (const Tree& tree : finder.trees()) expect_nodes_apart(tree, delta);
  }
}

// It samples a primitive at its ends and a few states between, so it may graze between those.
TEST_P(Search, FindsFreePathsWhereNoPenetrationIsAllowed) {
  Tuning tuning;
  tuning.first_round.penetration = tuning.first_round.bridge_time = 0;
  for (const Algorithm algorithm :
       {Algorithm::kIdbRrtConnect, Algorithm::kIdbRrtForward, Algorithm::kIdbAStar}) {
    SCOPED_TRACE(static_cast<int>(algorithm));
    const Round round = search({.algorithm = algorithm}, tuning);
    const Rows& states = finder.guess().states;
    expect_free(states, 0.05);
    EXPECT_LT(
        data.metric.distance(node_state(states.back()).features, node_state(problem.goal.state).features),
        round.closing_delta + finder.space().round().delta);
  }
}

// The paper's Algorithm 3 and Algorithm 4 choose among the same primitives: all whose jump is within δ.
TEST_P(Search, OffersEachPrimitiveThatAppliesOnce) {
  constexpr int kPrimitives = 203;
  PrimitivePool pool(data);
  ASSERT_EQ(pool.provide(kPrimitives, {}), kPrimitives);
  SearchTuning tuning;
  tuning.expansion.widen_until = 0;
  SearchSpace& space = finder.space();
  space.set_task(task);
  space.set_round(pool.primitives(), {.tuning = &tuning, .primitives = kPrimitives});
  Candidates candidates(space);
  const auto end_of = [&](int primitive, Direction direction) {
    const Rows states = pool.primitives().motions().roll_out(model, primitive).states;
    return node_state(direction == Direction::kForward ? states[0] : states.back());
  };
  for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
    for (const Aim& aim : {Aim(RandomAim{7}), Aim(node_state(problem.goal.state))}) {
      constexpr double kDelta = 0.8;
      const NodeState from = end_of(random.below(kPrimitives), direction);
      candidates.gather(from, direction, kDelta, aim);
      std::vector<int> taken(kPrimitives);
      for (int primitive = candidates.take(); primitive >= 0; primitive = candidates.take())
        ++taken.at(primitive);
      for (int primitive = 0; primitive < kPrimitives; ++primitive) {
        const double jump = data.metric.key_distance(from.features, end_of(primitive, direction).features);
        if (std::abs(jump - kDelta) < 1e-4) continue;
        ASSERT_EQ(taken[primitive], jump < kDelta ? 1 : 0) << primitive;
      }
    }
  }
}

// Algorithm 3 takes the first that is free, so it needs them nearest first.
TEST_P(Search, OffersThePapersPrimitivesNearestToTheTargetFirst) {
  SearchSpace& space = finder.space();
  space.set_task(task);
  space.set_round(data.primitives, {.tuning = &tuning_of(Preset::kPaper).search, .primitives = 100});
  const NodeState from = node_state(problem.start);
  Candidates candidates(space);
  candidates.gather(from, Direction::kForward, kInfinity, node_state(problem.goal.state));
  double last = 0;
  for (int taken = 0; taken < 100; ++taken) {
    const int primitive = candidates.take();
    ASSERT_GE(primitive, 0);
    const double distance =
        problem.robot.distance(space.roll_out(primitive, from.frame).states.back(), problem.goal.state);
    ASSERT_GT(distance, last * (1 - 1e-4));
    last = distance;
  }
  EXPECT_EQ(candidates.take(), -1);

  // Algorithm 4 has the same ones, in another order.
  const auto all_within = [&](double delta, const Aim& aim) {
    candidates.gather(from, Direction::kForward, delta, aim);
    std::vector<int> order;
    for (int primitive = candidates.take(); primitive >= 0; primitive = candidates.take())
      order.push_back(primitive);
    return order;
  };
  const double delta = 2 * first_round(data, {}, tuning_of(Preset::kPaper), {}).search.delta;
  const std::vector<int> shuffled = all_within(delta, RandomAim{1});
  EXPECT_TRUE(std::ranges::is_permutation(shuffled, all_within(delta, node_state(problem.goal.state))));
  EXPECT_NE(shuffled, all_within(delta, RandomAim{2}));
}

}  // namespace
}  // namespace kinostitch::test
