#include "search/bucket_queue.hpp"

#include <gtest/gtest.h>

#include <set>

#include "support/random.hpp"

namespace kinostitch::test {
namespace {

// Some keys fall below the last one taken, and some lie far beyond the buckets.
TEST(BucketQueue, GivesEveryItemOnceAndTheLeastToWithinABucket) {
  constexpr float kDrop = 5;
  Random random(1);
  BucketQueue queue(16);
  queue.reset(kDrop);
  std::vector<double> keys;
  std::set<std::pair<double, int>> waiting;
  const auto push = [&](double key) {
    queue.push(key, count_of(keys));
    waiting.emplace(key, count_of(keys));
    keys.push_back(key);
  };
  push(300);
  for (double highest = 0; !waiting.empty();) {
    const int item = queue.pop();
    ASSERT_GE(item, 0);
    EXPECT_LE(keys[item], waiting.begin()->first + 1 / BucketQueue::kPerUnit);
    ASSERT_EQ(waiting.erase({keys[item], item}), 1U);
    highest = std::max(highest, keys[item]);
    for (int i = 0; i < 2 && keys.size() < 2000; ++i)
      push(highest + (random.chance(0.3) ? random.uniform(0, 1000) : random.uniform(-kDrop, kDrop)));
  }
  EXPECT_EQ(queue.pop(), -1);
}

}  // namespace
}  // namespace kinostitch::test
