#include <gtest/gtest.h>

#include <set>

#include "support/numbers.hpp"
#include "verify/fcl_oracle.hpp"
#include "verify/random_world.hpp"
#include "world/solid_tree.hpp"

namespace kinostitch::exact {
namespace {

Sweep random_body(Random& random, int dimensions, double heading) {
  Sweep body{{random.uniform(-1, 1), random.uniform(-1, 1), dimensions == 3 ? random.uniform(-1, 1) : 0},
             std::cos(heading),
             std::sin(heading)};
  if (dimensions == 3 || random.chance(0.3)) {
    body.radius = random.uniform(0.05, 0.5);
  } else {
    body.half_length = random.uniform(0.05, 1);
    body.half_width = random.uniform(0.05, 0.5);
  }
  return body;
}

TEST(Geometry, AgreesWithFcl) {
  Random random(1);
  int overlaps = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const int dimensions = 2 + trial % 2;
    const Obstacle obstacle = test::random_obstacle(random, 1, 2);
    const Sweep body = random_body(random, dimensions, random.uniform(-4, 4));
    const double ours = separation(body, Solid(obstacle, dimensions), kInfinity);
    ASSERT_NEAR(ours, test::fcl_separation(body, obstacle, dimensions), 1e-9) << "trial " << trial;
    overlaps += ours < 0 ? 1 : 0;
  }
  EXPECT_GT(overlaps, 500);
  EXPECT_LT(overlaps, 3500);
}

TEST(Geometry, ASweepBoundsEveryPoseInIt) {
  Random random(2);
  for (int trial = 0; trial < 20'000; ++trial) {
    const int dimensions = 2 + trial % 2;
    const Solid solid(test::random_obstacle(random, 2, 2), dimensions);
    const double heading = random.uniform(-4, 4);
    Sweep sweep = random_body(random, dimensions, heading);
    Sweep pose = sweep;
    const double scale = random.uniform();
    const auto within = [&](double most) { return std::clamp(random.uniform(-2, 2), -1.0, 1.0) * most; };
    for (int axis = 0; axis < dimensions; ++axis) {
      sweep.shift[axis] = scale * random.uniform();
      pose.center[axis] += within(sweep.shift[axis]);
    }
    sweep.turn = scale * random.uniform(0, 3);
    const double turned = heading + within(sweep.turn);
    pose.cosine = std::cos(turned);
    pose.sine = std::sin(turned);

    const double actual = separation(pose, solid, kInfinity);
    ASSERT_LE(separation(sweep, solid, random.uniform(0, 2)), actual + 1e-12) << "trial " << trial;
    ASSERT_NEAR(separation(sweep.still(), solid, kInfinity), actual, sweep.motion() + 1e-12);
    for (int axis = 0; axis < dimensions; ++axis) {
      ASSERT_LE(sweep.extent().low[axis], pose.extent().low[axis] + 1e-12);
      ASSERT_GE(sweep.extent().high[axis], pose.extent().high[axis] - 1e-12);
    }
  }
}

TEST(SolidTree, VisitsAllThatAreNearAndFewOthers) {
  Random random(3);
  for (const int count : {0, 1, 16, 17, 129, 3000}) {
    for (const int dimensions : {2, 3}) {
      std::vector<Solid> solids;
      solids.reserve(count);
      for (int i = 0; i < count; ++i)
        solids.emplace_back(test::random_obstacle(random, std::sqrt(count) / 8, 0.5), dimensions);
      const SolidTree tree(solids);
      for (int trial = 0; trial < 20; ++trial) {
        const Sweep body = random_body(random, dimensions, random.uniform(-4, 4));
        const double reach = random.uniform(-0.1, 0.5);
        std::set<int> visited;
        ASSERT_TRUE(
            tree.all_near(body.extent(), reach, [&](int index) { return visited.insert(index).second; }));
        for (int i = 0; i < count; ++i) {
          const double apart = separation(body, solids[i], kInfinity);
          ASSERT_TRUE(visited.contains(i) ? apart < 2 : apart >= reach);
        }
      }
    }
  }
}

}  // namespace
}  // namespace kinostitch::exact
