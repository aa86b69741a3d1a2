// Defines a new robot as a struct. You write its equations once. The library differentiates them, and derives
// the planner's settings and motion primitives from them.

#include <iostream>
#include <kinostitch/draw.hpp>
#include <kinostitch/planner.hpp>
#include <kinostitch/system.hpp>

namespace ks = kinostitch;

/// A forklift, driven and steered by its one rear wheel. Its position is the middle of the front axle.
struct Forklift {
  double wheelbase = 1.4;

  [[nodiscard]] static ks::Description describe() {
    return {.dt = 0.1,
            .state = {ks::position("x"), ks::position("y"), ks::angle("heading"),
                      ks::bounded("speed", -1, 1.5), ks::bounded("steering", -1.2, 1.2)},
            .control = {ks::bounded("acceleration", -1, 1), ks::bounded("steering_rate", -1, 1)},
            .integrator = ks::Integrator::kRk4};
  }

  /// The derivative of each entry of the state.
  template <class T>
  [[nodiscard]] std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const {
    const T forward = x[3] * cos(x[4]);
    return {forward * cos(x[2]), forward * sin(x[2]), -x[3] * sin(x[4]) / wheelbase, u[0], u[1]};
  }

  /// The truck behind the axle, and the pallet ahead of it.
  [[nodiscard]] static std::vector<ks::Body> bodies(const std::vector<ks::Symbol>& x) {
    const auto ahead = [&](double by) { return std::vector{x[0] + by * cos(x[2]), x[1] + by * sin(x[2])}; };
    return {ks::rectangle(ahead(-0.7), x[2], 2.0, 1.1), ks::rectangle(ahead(0.9), x[2], 1.2, 0.8)};
  }

  /// It must not turn so fast that it tips.
  [[nodiscard]] std::vector<ks::Limit> limits(const std::vector<ks::Symbol>& x) const {
    return {{"turn rate", x[3] * sin(x[4]) / wheelbase, -0.7, 0.7}};
  }
};

int main() {
  const ks::Problem problem{.robot = ks::make_robot("forklift", Forklift()),
                            .environment = {.min = {0, 0},
                                            .max = {14, 12},
                                            .obstacles = {{.center = {4.5, 4}, .size = {9, 1.2}},
                                                          {.center = {9.5, 8.5}, .size = {9, 1.2}}},
                                            .margin = 0.1},
                            .start = {2, 1.5, 0, 0, 0},
                            .goal = {.state = {12, 10.8, 0, 0, 0}},
                            .name = "Carry a pallet between the racks"};

  const ks::Result result = ks::plan(problem);
  if (!result.solved()) {
    std::cerr << result.message << '\n';
    return 1;
  }
  std::cout << result.trajectory.duration() << " s of motion\n";
  ks::save_picture("forklift.svg", problem, result.trajectory);
}
