#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "fleet.hpp"
#include "kinostitch/check.hpp"
#include "planner/primitive_pool.hpp"
#include "primitives/cache.hpp"
#include "refusal.hpp"
#include "scratch.hpp"
#include "support/parallel.hpp"
#include "verify/random_world.hpp"

namespace kinostitch::test {
namespace {

namespace fs = std::filesystem;

// The paper's Definition 2: valid motions in open space, of random lengths.
TEST(Primitives, OfEveryRobotAreValidMotions) {
  for (const std::string& name : fleet()) {
    SCOPED_TRACE(name);
    const Robot robot = fleet_robot(name);
    const std::vector<Trajectory> primitives = Planner(robot).primitives();
    ASSERT_GT(primitives.size(), 500);
    std::set<std::size_t> lengths;
    for (std::size_t i = 0; i < primitives.size(); i += 13) {
      const Rows& states = primitives[i].states;
      const Problem ends{robot,
                         open_world(),
                         {states[0].begin(), states[0].end()},
                         {{states.back().begin(), states.back().end()}}};
      const std::vector<Violation> violations = check(ends, primitives[i]);
      ASSERT_TRUE(violations.empty()) << violations[0].message;
      lengths.insert(primitives[i].actions.size());
    }
    EXPECT_GT(*lengths.begin(), 0);
    EXPECT_GT(lengths.size(), 3);
  }
}

TEST(Primitives, AreTheSameHoweverThreadsShareTheWork) {
  constexpr int kCount = 12 * Generator::kBrood;
  for (const char* name : {"unicycle2_v0", "acrobot_v0", "glider"}) {
    SCOPED_TRACE(name);
    const Robot robot = fleet_robot(name);
    const Dynamics dynamics(robot.model());
    PrimitiveSet alone(robot.model());
    for (int brood = 0; alone.size() < kCount; ++brood) alone.add(Generator(dynamics).make(brood, {}));

    PrimitiveStore filled(dynamics, {}, PrimitiveSet(robot.model()));
    filled.fill(kCount, {});
    EXPECT_TRUE(filled.part(0, 2 * kCount) == alone);

    PrimitiveStore raced(dynamics, {}, PrimitiveSet(robot.model()));
    run_on_threads(3, [&](int /*thread*/) {
      Generator generator(dynamics);
      while (raced.size() < kCount) raced.extend(generator, {});
    });
    EXPECT_TRUE(raced.part(0, kCount) == alone);
  }
}

TEST(Primitives, MoreAreMadeWhenTheFirstOnesRunOut) {
  const RobotData data(fleet_robot("unicycle1_v0"), {.cache_directory = {}});
  const int first = data.first.size();
  EXPECT_LT(first, first_primitive_count(data.metric, {}) + Generator::kBrood);
  PrimitivePool at_once(data);
  PrimitivePool in_steps(data);
  const std::atomic<bool> cancelled = true;
  EXPECT_EQ(in_steps.provide(first + 100, {.watch = {}, .seconds = 0}), first);
  EXPECT_EQ(in_steps.provide(first + 100, {.watch = {}, .cancel = &cancelled}), first);
  Generator generator(data.dynamics);
  data.store.extend(generator, {.watch = {}, .cancel = &cancelled});
  EXPECT_EQ(data.store.size(), first);

  EXPECT_EQ(in_steps.provide(first + 1, {}), first + 1);
  EXPECT_EQ(data.store.size(), first + Generator::kBrood);
  constexpr int kMany = PrimitiveStore::kMostCached + 50;
  for (PrimitivePool* pool : {&at_once, &in_steps}) EXPECT_EQ(pool->provide(kMany, {}), kMany);
  EXPECT_TRUE(at_once.primitives().motions() == in_steps.primitives().motions());
  EXPECT_EQ(data.primitives.size(), first);
}

class Cache : public testing::Test {
 protected:
  /// Whether a new planner has to make its primitives.
  bool makes_primitives(const fs::path& directory) {
    std::vector<double> shares;
    primitives = Planner(robot, {directory, {}, [&](double share) { shares.push_back(share); }}).primitives();
    EXPECT_TRUE(std::ranges::is_sorted(shares));
    EXPECT_FALSE(primitives.empty());
    return !shares.empty() && shares.back() == 1;
  }

  const Scratch scratch;
  const Robot robot = fleet_robot("integrator1_2d_v0");
  std::vector<Trajectory> primitives;
};

TEST_F(Cache, ThatIsMissingDamagedOrUnwritableOnlyCostsTime) {
  const fs::path directory = scratch / "not/yet";
  ASSERT_TRUE(makes_primitives(directory));
  const std::vector<Trajectory> first = primitives;
  EXPECT_FALSE(makes_primitives(directory));
  EXPECT_TRUE(primitives == first);

  const fs::path file = cache_file(directory, robot.model());
  const std::string whole = contents(file);
  fs::resize_file(file, whole.size() / 2);
  EXPECT_TRUE(makes_primitives(directory));
  EXPECT_TRUE(contents(file) == whole);

  // Permissions don't stop root, but a file in the folder's place does.
  EXPECT_TRUE(makes_primitives(file));
  EXPECT_TRUE(primitives == first);

  fs::permissions(file, fs::perms::owner_read);
  fs::permissions(directory, fs::perms::owner_read | fs::perms::owner_exec);
  EXPECT_FALSE(makes_primitives(directory));
  fs::permissions(directory, fs::perms::owner_all);
}

TEST_F(Cache, KeepsWhatQueriesMadeUpToItsBound) {
  const PrimitiveSource source{scratch.folder()};
  const auto cached = [&] { return RobotData(robot, source).store.size(); };
  const auto use = [](const RobotData& data, int count) { PrimitivePool(data).provide(count, {}); };
  {
    const RobotData modest(robot, source);
    EXPECT_EQ(cached(), modest.first.size());
    use(modest, 200);
    use(RobotData(robot, source), 400);
  }
  EXPECT_EQ(cached(), 400) << "the planner that ended last had fewer";
  use(RobotData(robot, source), 3000);
  EXPECT_EQ(cached(), PrimitiveStore::kMostCached);
}

TEST_F(Cache, ThatWasRemovedIsNotMadeAgainByAPlannersEnd) {
  {
    const RobotData data(robot, {scratch / "brief"});
    PrimitivePool(data).provide(200, {});
    EXPECT_GT(fs::remove_all(scratch / "brief"), 1);
  }
  EXPECT_FALSE(fs::exists(scratch / "brief"));
}

TEST_F(Cache, PassesOverWhatAnotherGeneratorMade) {
  ASSERT_TRUE(makes_primitives(scratch.folder()));
  const std::string released = fmt::format("{:016x}-v1.primitives", robot.model().fingerprint);
  fs::rename(cache_file(scratch.folder(), robot.model()), scratch.folder() / released);
  EXPECT_TRUE(makes_primitives(scratch.folder()));
}

TEST_F(Cache, GetsNothingFromWorkThatIsStopped) {
  const PrimitiveSource source{scratch.folder(), {}, [](double share) {
                                 if (share > 0) throw InputError("enough");
                               }};
  EXPECT_TRUE(refuses([&] { return Planner(robot, source); }, "enough"));
  EXPECT_EQ(scratch.file_count(), 0);
}

/// The sample holds the format still, and not how a robot gets its fingerprint.
class FrozenCache : public testing::Test {
 protected:
  FrozenCache() { model.fingerprint = 0x0123456789abcdef; }

  Model model = fleet_robot("unicycle1_v0").model();
  const std::string bytes = contents(KINOSTITCH_SOURCE_DIR "/tests/algorithms/frozen/version_1.primitives");
};

TEST_F(FrozenCache, StillOpens) {
  const std::optional<PrimitiveSet> motions = decode_motions(model, bytes);
  ASSERT_TRUE(motions);
  EXPECT_EQ(motions->first_step, (std::vector{0, 1, 3}));
  EXPECT_EQ(motions->starts, (std::vector{0.0, 0.0, 0.1, 1.0, -2.0, 3.0}));
  EXPECT_EQ(motions->controls, (std::vector{0.5F, 0.0F, 0.25F, -0.5F, -0.125F, 0.375F}));
  EXPECT_EQ(encode_motions(model, *motions), bytes);
}

TEST_F(FrozenCache, IsRefusedWithAnyBitChangedOrAnyEndCutOff) {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    EXPECT_FALSE(decode_motions(model, bytes.substr(0, i))) << i;
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = bytes;
      damaged[i] = static_cast<char>(damaged[i] ^ 1 << bit);
      EXPECT_FALSE(decode_motions(model, damaged)) << i;
    }
  }
}

TEST_F(FrozenCache, IsRefusedForAnotherRobot) {
  ++model.fingerprint;
  EXPECT_FALSE(decode_motions(model, bytes));
}

}  // namespace
}  // namespace kinostitch::test
