#include <gtest/gtest.h>

#include "fleet.hpp"
#include "refusal.hpp"

namespace kinostitch {
namespace {

std::vector<std::string> warnings_of(const std::string& yaml) {
  const Parameters file = test::robot_file(yaml);
  static_cast<void>(robot_from_parameters("robot", file));
  return file.unknown_key_warnings();
}

TEST(Parameters, ReadsNumbersAsPeopleSpellThem) {
  for (const std::string text : {".5", "5e-1", "+0.5", "'0.5'", "5.E-1"}) {
    EXPECT_EQ(test::robot_file("dt: " + text).number("dt", 0), 0.5) << text;
  }
}

TEST(Parameters, MistakesNameTheFileTheKeyAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"dt: 0.1", "robot.yaml: 'dynamics' is missing"},
      {"dynamcis: car2", "robot.yaml:1: dynamcis: unknown key; did you mean 'dynamics'?"},
      {"dynamics: unicylce2", "did you mean 'unicycle2'?"},
      {"dynamics: car2\ndt: 0", "robot.yaml:2: dt: must be above zero"},
      {"dynamics: car2\nmax_vel:", "robot.yaml:2: max_vel: has no value"},
      {"dynamics: car2\ndt: .nan", "dt: must be a finite number"},
      {"dynamics: car2\nmax_vel: -.inf", "max_vel: must be a finite number"},
      {"dynamics: car2\ndt: 0,1", "use a decimal point"},
      {"dynamics: car2\ndt: --1", "expected a number"},
      {"dynamics: car2\ndt: [1]", "expected a number, but found a list"},
      {"dynamics: car2\ndt: 1\ndt: 2", "dt: is given twice"},
      {"dynamics: car2\nsize: [1, -2]", "size[1]: must be above zero"},
      {"dynamics: car2\nsize: [1]", "size: expected a list of 2 numbers, but found 1"},
      {"dynamics: car2\nmin_vel: 2", "min_vel (2) is above max_vel (0.5)"},
      {"dynamics: car2\nmax_steering_abs: 35", "must be below pi/2 radians"},
      {"dynamics: car2\nmax_vle: 2", "max_vle: unknown key; did you mean 'max_vel'?"},
      {"dynamics: car2\nshape: ball", "'ball' is not one of box, sphere"},
      {"dynamics: car2\ndistance_weights: [1, 1, 0, 1]", "distance_weights[2]: must be above zero"},
      {"dynamics: car_with_trailers\nnum_trailers: 2", "must be 0 or 1"},
      {"dynamics: quad2d\ndrag_against_vel: maybe", "expected true or false"},
      {"dynamics: quad3d\nmotor_control: false", "'u_lb' is missing"},
      {"dynamics: acrobot\nI2: 0.05", "about the pivots"},
  };
  for (const auto& item : cases)
    EXPECT_TRUE(test::refuses([&] { return warnings_of(item.first); }, item.second));
}

TEST(Parameters, OtherUnknownKeysGetAWarning) {
  EXPECT_EQ(
      warnings_of("dynamics: car2\ncolour: red\nmax_acc: 3"),
      (std::vector<std::string>{"robot.yaml:2: colour: unknown key, ignored",
                                "robot.yaml:3: max_acc: unknown key, ignored; did you mean 'max_acc_abs'?"}));
}

}  // namespace
}  // namespace kinostitch
