// A name that has one meaning can be passed as a function, which another overload would break.

#include <gtest/gtest.h>

#include <type_traits>

#include "kinostitch/check.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/io.hpp"
#include "kinostitch/planner.hpp"

namespace kinostitch::test {
namespace {

TEST(Headers, ThoseForOneRobotBringNoOverloadsForFleets) {
  EXPECT_TRUE((std::is_invocable_v<decltype(&plan), Problem, Settings>));
  EXPECT_TRUE((std::is_invocable_v<decltype(&check), Problem, Trajectory>));
  EXPECT_TRUE((std::is_invocable_v<decltype(&draw_svg), Problem, Trajectory, Trace>));
}

}  // namespace
}  // namespace kinostitch::test
