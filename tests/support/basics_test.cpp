#include <gtest/gtest.h>

#include <array>

#include "kinostitch/trajectory.hpp"
#include "refusal.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"

namespace kinostitch {
namespace {

TEST(Numbers, WrappingKeepsTheDirection) {
  for (const double angle : {0.0, kPi, -kPi, 3.2, -20.0, 1e4}) {
    EXPECT_LE(std::abs(wrap_angle(angle)), kPi);
    EXPECT_NEAR(std::sin(wrap_angle(angle)), std::sin(angle), 1e-11);
    EXPECT_NEAR(std::cos(wrap_angle(angle)), std::cos(angle), 1e-11);
  }
}

TEST(Random, ASeedAndAStreamFixTheSequence) {
  EXPECT_EQ(Random(7).bits(), Random(7).bits());
  EXPECT_NE(Random(7).bits(), Random(8).bits());
  EXPECT_NE(Random(7, 0).bits(), Random(7, 1).bits());
}

TEST(Random, DrawsEvenly) {
  Random random(1);
  std::array<int, 5> whole{};
  std::array<int, 5> real{};
  for (int i = 0; i < 50'000; ++i) {
    ++whole.at(random.below(5));
    ++real.at(static_cast<std::size_t>(random.uniform(0, 5)));
  }
  for (const int count : whole) EXPECT_NEAR(count, 10'000, 400);
  for (const int count : real) EXPECT_NEAR(count, 10'000, 400);
}

TEST(Trajectory, SumsItsDurationAndEffort) {
  Trajectory trajectory{0.5, {}, {}};
  trajectory.actions.push_back(std::array{1.0, 2.0});
  trajectory.actions.push_back(std::array{0.0, -3.0});
  EXPECT_EQ(trajectory.duration(), 1);
  EXPECT_EQ(trajectory.effort(), 7);
  EXPECT_TRUE(test::refuses([&] { trajectory.actions.push_back(std::array{1.0}); }, "rows of 2"));
}

}  // namespace
}  // namespace kinostitch
