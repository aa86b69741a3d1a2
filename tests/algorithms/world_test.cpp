// The kernels across lanes against the verifier's exact geometry.

#include <gtest/gtest.h>

#include <algorithm>

#include "support/numbers.hpp"
#include "verify/random_world.hpp"
#include "world/clearance.hpp"

namespace kinostitch::test {
namespace {

using BodyPose = std::array<double, 4>;

/// A body at poses close together, among random obstacles.
class Scene {
 public:
  Scene(int dimensions, int obstacles, Random& random) {
    const double spread = std::pow(obstacles + 1.0, 1.0 / dimensions);
    Environment environment = open_world();
    environment.margin = margin_ = random.chance(0.5) ? 0 : 0.1;
    for (int i = 0; i < obstacles; ++i) {
      environment.obstacles.push_back(random_obstacle(random, spread, 1.5));
      solids_.emplace_back(environment.obstacles.back(), dimensions);
    }
    world.build(environment, dimensions);

    const int count = simd::kGroup * (1 + random.below(BodyBatch::kMaxCount / simd::kGroup));
    poses_.reshape(4, count);
    std::generate_n(poses_[3], count, [&] { return random.uniform(-20, 20); });
    for (int axis = 0; axis < dimensions; ++axis) {
      const double middle = random.uniform(-spread, spread);
      std::generate_n(poses_[axis], count, [&] { return middle + 0.3 * random.peaked(); });
    }
    const bool ball = dimensions == 3 || random.chance(0.3);
    const auto size = [&](bool has) { return has ? random.uniform(0.02, 0.5) : 0; };
    batch = {size(!ball), size(!ball), size(ball), poses_[0], poses_[1], poses_[2], poses_[3], count};
  }

  [[nodiscard]] BodyPose pose(int i) const {
    return {poses_[0][i], poses_[1][i], poses_[2][i], poses_[3][i]};
  }

  [[nodiscard]] double exact_distance(const BodyPose& at) const {
    const exact::Sweep body{{at[0], at[1], at[2]}, std::cos(at[3]),  std::sin(at[3]),
                            batch.half_length,     batch.half_width, batch.radius};
    double least = kInfinity;
    for (const exact::Solid& solid : solids_) least = std::min(least, exact::separation(body, solid, least));
    return least - margin_;
  }

  World world;
  BodyBatch batch;

 private:
  double margin_ = 0;
  std::vector<exact::Solid> solids_;
  simd::Table<double> poses_;
};

/// These give trees of up to four levels, with full and nearly empty nodes.
constexpr std::array kObstacleCounts{0, 1, 2, 8, 9, 64, 65, 600};

TEST(WorldLanes, CollideWhereTheExactGeometryOverlaps) {
  Random random(1);
  int hits = 0;
  for (int trial = 0; trial < 480; ++trial) {
    const Scene scene(2 + trial % 2, kObstacleCounts[trial / 2 % kObstacleCounts.size()], random);
    bool overlaps = false;
    for (int i = 0; i < scene.batch.count && !overlaps; ++i)
      overlaps = scene.exact_distance(scene.pose(i)) < 0;
    ASSERT_EQ(KINOSTITCH_LANES(collides)(scene.world, scene.batch), overlaps) << "trial " << trial;
    hits += overlaps ? 1 : 0;
  }
  EXPECT_GT(hits, 50);
  EXPECT_LT(hits, 430);
}

TEST(WorldLanes, GiveTheExactDistanceAndItsGradientInsideObstaclesToo) {
  constexpr int kStride = BodyBatch::kMaxCount;
  constexpr double kStep = 1e-7;
  Random random(2);
  int inside = 0;
  for (int trial = 0; trial < 320; ++trial) {
    SCOPED_TRACE(trial);
    const int dimensions = 2 + trial % 2;
    const Scene scene(dimensions, kObstacleCounts[trial / 2 % kObstacleCounts.size()], random);
    const double reach = random.uniform(0.05, 2);
    simd::Buffer<double> distance(kStride);
    simd::Buffer<double> gradient(4 * kStride);
    KINOSTITCH_LANES(signed_distance)
    (scene.world, scene.batch, reach, distance.data(), gradient.data(), kStride);
    for (int i = trial % 7; i < scene.batch.count; i += 7) {
      const double expected = scene.exact_distance(scene.pose(i));
      ASSERT_NEAR(distance[i], std::min(expected, reach), 1e-9);
      inside += expected < 0 ? 1 : 0;
      for (int part = 0; part < 4 && expected < reach; ++part) {
        if (part == 2 && dimensions == 2) continue;
        BodyPose moved = scene.pose(i);
        moved[part] += kStep;
        ASSERT_NEAR(gradient[part * kStride + i], (scene.exact_distance(moved) - expected) / kStep, 1e-4)
            << part;
      }
    }
  }
  EXPECT_GT(inside, 100);
}

}  // namespace
}  // namespace kinostitch::test
