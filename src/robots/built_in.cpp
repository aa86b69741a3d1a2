// The robots of the Dynobench benchmark, by name.

#include <fmt/format.h>

#include "kinostitch/error.hpp"
#include "robots/catalogue.hpp"
#include "support/suggest.hpp"

namespace kinostitch {
namespace {

struct Value {
  const char* key;
  /// More than one make a list.
  std::vector<double> numbers;
};

struct BuiltIn {
  const char* name;
  const char* dynamics;
  /// Those that differ from the system's defaults.
  std::vector<Value> values = {};
};

std::vector<BuiltIn> built_ins() {
  const Value quadrotor_size{"size", {0.25}};
  const Value quadrotor_weights{"distance_weights", {1, 0.5, 0.1, 0.05}};
  return {
      {"acrobot_v0", "acrobot", {{"I1", {0.33333}}, {"I2", {0.33333}}}},
      {"car1_v0", "car_with_trailers", {{"max_steering_abs", {1.047198}}}},
      {"car2_v0",
       "car2",
       {{"max_acc_abs", {1}}, {"max_steer_vel_abs", {3.1415}}, {"max_steering_abs", {1.047}}}},
      {"integrator1_2d_v0", "integrator1_2d"},
      {"integrator2_2d_v0", "integrator2_2d"},
      {"integrator2_3d_v0", "integrator2_3d"},
      {"quad2d_v0", "quad2d", {{"size", {0.6, 0.2}}}},
      {"quad2dpole_v0",
       "quad2dpole",
       {{"max_f", {3}},
        {"max_vel", {3}},
        {"max_angular_vel", {5}},
        {"yaw_max", {1.570796}},
        {"m", {2.5}},
        {"m_p", {0.25}},
        {"I", {1.2}},
        {"l", {0.25}}}},
      {"quad3d_omplapp",
       "quad3d",
       {quadrotor_size,
        quadrotor_weights,
        {"motor_control", {0}},
        {"m", {1}},
        {"J_v", {1, 1, 1}},
        {"u_lb", {0, -2, -2, -2}},
        {"u_ub", {1.5, 2, 2, 2}}}},
      {"quad3d_v0", "quad3d", {quadrotor_size, quadrotor_weights}},
      {"unicycle1_v0", "unicycle1"},
      {"unicycle1_v1", "unicycle1", {{"min_vel", {0.25}}}},
      {"unicycle1_v2", "unicycle1", {{"min_vel", {0.25}}, {"min_angular_vel", {-0.25}}}},
      {"unicycle2_v0", "unicycle2"},
  };
}

Parameters parameters_of(const BuiltIn& robot) {
  using Kind = Parameters::Kind;
  Parameters parameters(robot.name);
  parameters.add("dynamics", Kind::kScalar, robot.dynamics);
  for (const auto& [key, numbers] : robot.values) {
    if (numbers.size() == 1) {
      parameters.add(key, Kind::kScalar, fmt::to_string(numbers[0]));
      continue;
    }
    Parameters& list = parameters.add(key, Kind::kList);
    for (const double number : numbers) list.add({}, Kind::kScalar, fmt::to_string(number));
  }
  return parameters;
}

}  // namespace

std::vector<std::string> built_in_robot_names() {
  std::vector<std::string> names;
  for (const BuiltIn& robot : built_ins()) names.emplace_back(robot.name);
  return names;
}

Parameters built_in_parameters(const std::string& name) {
  for (const BuiltIn& robot : built_ins()) {
    if (name == robot.name) return parameters_of(robot);
  }
  const std::vector<std::string> names = built_in_robot_names();
  const std::string hint = did_you_mean(name, names);
  throw InputError(
      fmt::format("unknown robot '{}'{}", name,
                  hint.empty() ? fmt::format("; the built-in ones are {}", fmt::join(names, ", ")) : hint));
}

Robot built_in_robot(const std::string& name) {
  return robot_from_parameters(name, built_in_parameters(name));
}

}  // namespace kinostitch
