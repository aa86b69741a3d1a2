#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kinostitch/trajectory.hpp"
#include "robots/model.hpp"

namespace kinostitch {

/// Motion primitives as they are stored: each is a first state and its controls, from which the other states
/// follow exactly.
struct PrimitiveSet {
  explicit PrimitiveSet(const Model& model)
      : state_size(model.state_size()), control_size(model.control_size()) {}

  [[nodiscard]] int size() const { return count_of(first_step) - 1; }
  [[nodiscard]] int steps(int motion) const { return first_step[motion + 1] - first_step[motion]; }
  [[nodiscard]] const double* start(int motion) const {
    return &starts[std::size_t{1} * motion * state_size];
  }
  [[nodiscard]] const float* control(int motion, int step) const {
    return &controls[std::size_t{1} * (first_step[motion] + step) * control_size];
  }

  /// Adds `steps` steps of a trajectory, from its step `first`.
  void add(const Trajectory& trajectory, int first, int steps);
  void add(const PrimitiveSet& other, int motion);
  void add(const PrimitiveSet& others);
  /// Within its bounds, which rounding may have crossed.
  void write_control(const Model& model, int motion, int step, std::span<double> to) const;
  [[nodiscard]] Trajectory roll_out(const Model& model, int motion) const;
  /// The same from any first state, into memory that the caller keeps.
  void roll_out(const Model& model, int motion, std::span<const double> first, Trajectory& trajectory,
                std::vector<double>& scratch) const;
  /// Over the middle step of each. It is near what holds a flying robot up, and moves a driving one.
  [[nodiscard]] std::vector<double> mean_control() const;

  bool operator==(const PrimitiveSet&) const = default;

  int state_size;
  int control_size;
  std::vector<std::int32_t> first_step{0};
  std::vector<double> starts;
  std::vector<float> controls;
};

}  // namespace kinostitch
