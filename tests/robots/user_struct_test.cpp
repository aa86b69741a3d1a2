#include <gtest/gtest.h>

#include "kinostitch/system.hpp"
#include "refusal.hpp"
#include "robots/model.hpp"

namespace kinostitch {
namespace {

/// A sound robot, for the tests to spoil.
struct Rail {
  Description description{0.5, {position("x"), bounded("v", -1, 1)}, {bounded("a", -1, 1)}};
  std::vector<Body> outline{rectangle({0, 0}, 0, 1, 1)};
  std::vector<Limit> ranges = {};
  double mass = 2;

  [[nodiscard]] Description describe() const { return description; }
  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    return {x[1], u[0] / mass};
  }
  [[nodiscard]] std::vector<Body> bodies(const std::vector<Symbol>& /*x*/) const { return outline; }
  [[nodiscard]] std::vector<Limit> limits(const std::vector<Symbol>& /*x*/) const { return ranges; }
};

TEST(UserStruct, StepsByEulerAndMeasuresByDefault) {
  const Robot robot = make_robot("rail", Rail());
  const std::vector<double> x{1, 1};
  EXPECT_EQ(robot.step(x, std::vector{-1.0}), (std::vector{1.5, 0.75}));
  EXPECT_EQ(robot.distance(x, std::vector{4.0, 0.0}), 4);
}

TEST(UserStruct, TheFingerprintFollowsTheNumbersAndNotTheNames) {
  Rail other;
  other.description.state[0].name = "s";
  const std::uint64_t original = make_robot("rail", Rail()).model().fingerprint;
  EXPECT_EQ(make_robot("other", other).model().fingerprint, original);
  other.mass = 3;
  EXPECT_NE(make_robot("rail", other).model().fingerprint, original);
}

TEST(UserStruct, MayChooseRungeKuttaAndLimitItsControls) {
  struct Weak : Rail {
    using Rail::limits;
    [[nodiscard]] static std::vector<Limit> limits(const std::vector<Symbol>& x,
                                                   const std::vector<Symbol>& u) {
      return {{"power", x[1] * u[0], -1, 1}, {"reach", 2 * x[0], -9, 9}};
    }
  } rail;
  rail.ranges = {{"fixed", 7, 0, 8}};
  rail.description.integrator = Integrator::kRk4;
  const Robot robot = make_robot("rail", rail);
  EXPECT_NEAR(robot.step(std::vector{1.0, 1.0}, std::vector{-1.0})[0], 1.5 - 0.5 * 0.5 * 0.25, 1e-15);
  ASSERT_EQ(robot.model().control_limits.size(), 1);
  EXPECT_EQ(robot.model().control_limits[0].name, "power");
  EXPECT_EQ(tape::evaluate(robot.model().constraints, std::vector{2.0, 3.0, 5.0}),
            (std::vector{7.0, 4.0, 15.0}));
}

TEST(UserStruct, MistakesAreNamed) {
  const std::vector<std::pair<void (*)(Rail&), std::string>> cases{
      {[](Rail& r) { r.description.dt = 0; }, "robot 'rail': dt must be above zero"},
      {[](Rail& r) { r.description.state.resize(29); }, "the state needs 1 to 28 entries"},
      {[](Rail& r) { r.description.control.clear(); }, "the control needs 1 to 14 entries"},
      {[](Rail& r) { r.description.control[0].name = "v"; }, "two entries are named 'v'"},
      {[](Rail& r) { r.description.control[0] = angle("a"); }, "must be a bounded entry"},
      {[](Rail& r) { r.description.control[0].max = kInfinity; }, "'a' needs a finite min and max"},
      {[](Rail& r) { r.description.state[1] = bounded("v", kInfinity, kInfinity); }, "'v' can have no value"},
      {[](Rail& r) { r.description.state[1].min = 2; }, "is above its max"},
      {[](Rail& r) { r.description.state[0].min = 2; }, "belong among the limits"},
      {[](Rail& r) { r.description.state.push_back(position("y")); }, "'y' must come before"},
      {[](Rail& r) { r.description.state.push_back(attitude("q")); }, "of four entries in a row"},
      {[](Rail& r) { r.description.state.push_back(angle("h")); }, "expected 3 rates, but found 2"},
      {[](Rail& r) {
         r.description.distance = {{1, 2, 1}};
       },
       "does not fit the state"},
      {[](Rail& r) {
         r.description.distance = {{0, 1, 1}};
       },
       "no distance term covers 'v'"},
      {[](Rail& r) { r.outline.resize(33); }, "may have 32 bodies"},
      {[](Rail& r) { r.outline[0].center.resize(1); }, "needs a center of 2 or 3"},
      {[](Rail& r) { r.outline[0].center.resize(3); }, "a body in 3D must be a ball"},
      {[](Rail& r) { r.outline[0].width = -1; }, "has a size of 1 by -1"},
      {[](Rail& r) {
         r.outline.push_back(ball({0, 0, 0}, 1));
       },
       "bodies[1] is in 3D"},
      {[](Rail& r) {
         r.ranges = {{"reach", 0, 2, 1}};
       },
       "'reach' allows nothing"},
      {[](Rail& r) { r.mass = 0; }, "division by zero"},
  };
  for (const auto& [spoil, message] : cases) {
    Rail rail;
    spoil(rail);
    EXPECT_TRUE(test::refuses([&] { return make_robot("rail", rail); }, message));
  }
}

}  // namespace
}  // namespace kinostitch
