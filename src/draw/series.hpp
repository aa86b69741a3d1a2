#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch::draw {

/// One quantity at each step, and its bounds, which may be infinite.
struct Series {
  /// "state", "limit" or "control".
  std::string_view kind;
  std::string name;
  double min = 0;
  double max = 0;
  std::vector<double> values;
};

/// Each entry of the state, each of the robot's limits and each control. Angles don't jump, and an
/// attitude is given as roll, pitch and yaw.
std::vector<Series> series_of(const Model& model, const Environment& environment,
                              const Trajectory& trajectory);

}  // namespace kinostitch::draw
