#include "draw/series.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "robots/model.hpp"

namespace kinostitch::draw {
namespace {

/// Replaces the four series of a quaternion. The robot is turned by the yaw about z, then by the pitch about
/// its own y, and then by the roll about its own x.
void to_roll_pitch_yaw(std::vector<Series>& series, int first) {
  std::vector<Series> angles;
  for (const char* name : {"roll", "pitch", "yaw"})
    angles.push_back({"state", name, -kInfinity, kInfinity, {}});
  for (std::size_t k = 0; k < series[first].values.size(); ++k) {
    const auto part = [&](int i) { return series[first + i].values[k]; };
    const auto [x, y, z, w] = std::array{part(0), part(1), part(2), part(3)};
    const double squares = x * x + y * y + z * z + w * w;
    const std::array now{std::atan2(2 * (w * x + y * z), squares - 2 * (x * x + y * y)),
                         std::asin(std::clamp(2 * (w * y - z * x) / squares, -1.0, 1.0)),
                         std::atan2(2 * (w * z + x * y), squares - 2 * (y * y + z * z))};
    for (std::size_t i = 0; i < now.size(); ++i) {
      std::vector<double>& values = angles[i].values;
      values.push_back(k == 0 ? now[i] : values.back() + std::remainder(now[i] - values.back(), 2 * kPi));
    }
  }
  series.insert(series.erase(series.begin() + first, series.begin() + first + 4), angles.begin(),
                angles.end());
}

/// A value for each action, at the state that its step leaves.
void add_control_limits(std::vector<Series>& series, const Model& model, const Trajectory& trajectory) {
  const std::size_t first = series.size();
  const std::size_t steps = std::min(trajectory.actions.size(), trajectory.states.size());
  if (steps == 0 || model.control_limits.empty()) return;
  for (const LimitRange& limit : model.control_limits)
    series.push_back({"limit", limit.name, limit.min, limit.max, {}});
  const tape::Tape limits = model.control_limit_tape();
  for (std::size_t k = 0; k < steps; ++k) {
    std::vector<double> in(trajectory.states[k].begin(), trajectory.states[k].end());
    in.insert(in.end(), trajectory.actions[k].begin(), trajectory.actions[k].end());
    const std::vector<double> values = tape::evaluate(limits, in);
    for (std::size_t i = 0; i < values.size(); ++i) series[first + i].values.push_back(values[i]);
  }
}

}  // namespace

std::vector<Series> series_of(const Model& model, const Environment& environment,
                              const Trajectory& trajectory) {
  if (trajectory.states.empty()) return {};
  std::vector<Series> series;
  for (const Entry& entry : model.state) series.push_back({"state", entry.name, entry.min, entry.max, {}});
  for (int axis = 0; axis < model.positions; ++axis) {
    series[axis].min = environment.min[axis];
    series[axis].max = environment.max[axis];
  }
  for (const LimitRange& limit : model.limits)
    series.push_back({"limit", limit.name, limit.min, limit.max, {}});

  Rows states = trajectory.states;
  for (std::size_t k = 0; k < states.size(); ++k) {
    std::vector<double> values = tape::evaluate(model.poses, states[k]);
    values.erase(values.begin(), values.end() - count_of(model.limits));
    if (k > 0) model.align(states[k], states[k - 1]);
    values.insert(values.begin(), states[k].begin(), states[k].end());
    for (std::size_t i = 0; i < values.size(); ++i) series[i].values.push_back(values[i]);
  }
  add_control_limits(series, model, trajectory);

  for (std::size_t i = 0; i < model.control.size() && !trajectory.actions.empty(); ++i) {
    const Entry& entry = model.control[i];
    series.push_back({"control", entry.name, entry.min, entry.max, {}});
    for (std::size_t k = 0; k < trajectory.actions.size(); ++k)
      series.back().values.push_back(trajectory.actions[k][i]);
  }
  if (model.attitude >= 0) to_roll_pitch_yaw(series, model.attitude);
  return series;
}

}  // namespace kinostitch::draw
