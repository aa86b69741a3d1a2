// The motion between states: every entry moves in a straight line.

#pragma once

#include <array>
#include <span>
#include <vector>

#include "kinostitch/trajectory.hpp"
#include "robots/model.hpp"
#include "tape/interval.hpp"

namespace kinostitch {

/// A box of states: an interval for each entry.
using StateBox = std::array<tape::Interval, Model::kMaxStateSize>;

/// The motion from one state of a trajectory to the next.
struct StraightStep {
  /// Angles and the attitude turn the short way.
  StraightStep(const Model& model, const Rows& states, std::size_t step);

  [[nodiscard]] double along(int entry, double fraction) const {
    return from[entry] + fraction * (to[entry] - from[entry]);
  }
  [[nodiscard]] double time_at(double fraction) const { return (static_cast<double>(index) + fraction) * dt; }
  /// Sets these entries of the box to hold the part between two fractions of the step.
  void enclose(double begin, double end, const std::vector<int>& entries, StateBox& box) const;

  std::size_t index;
  double dt;
  std::span<const double> from;
  std::array<double, Model::kMaxStateSize> to{};
};

/// Sets these entries of the box to hold the motion from state `first` to state `last`. NaN may be dropped
/// here; the check of the bounds reports it.
void enclose_steps(const Model& model, const Rows& states, std::size_t first, std::size_t last,
                   const std::vector<int>& entries, StateBox& box);

}  // namespace kinostitch
