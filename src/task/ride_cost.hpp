#pragma once

#include <span>

#include "dynamics/dynamics.hpp"
#include "kinostitch/problem.hpp"

namespace kinostitch {

/// The cost `ride` of one robot, in seconds: its weights, and its terms as a tape. It is
///
///     the integral of 1 + running(x, u) + reserve_use(u) + closeness(d), plus the roughness of the controls,
///     `gear_change` for each change of direction, and off_middle at the goal.
///
/// ride_terms.hpp has those functions.
struct RideCost {
  /// The outputs of `terms`. Those from `kFirstResidual` on are squared.
  enum Term { kBackwardSpeed, kYawRate, kUserTerm, kFirstResidual };

  /// Moving counts as such from this share of the top rate.
  static constexpr double kCreep = 0.03;

  /// What the preferences leave out follows from the robot. Throws InputError for a malformed one.
  /// At a slow pace, `top_speed` is that of the fastest, so that the pace does not hold the ride back.
  RideCost(const Dynamics& robot, const Preferences& wishes, double top_speed = 0);

  const Dynamics& dynamics;
  Preferences preferences;
  double clearance = 0;
  double reverse = 1;
  double gear_change = 0;
  /// What a squared change of a control's level costs, times the seconds in which it comes about.
  double smoothness = 0;
  double reserve = 0;

  /// The entries of the state that have a reserve.
  std::vector<int> reserved_entries;
  /// Whether the robot stands still with every control at 0. A bound of 0 then has no reserve.
  bool rests = false;
  /// Whether it moves along a heading, and can't just as well drift any other way.
  bool has_gears = false;

  /// From a state and a control. The backward speed is a share of its top, and 0 for a robot without gears.
  tape::Tape terms;
  tape::Jacobian jacobian;
  tape::Program term_values;
  tape::Program term_derivatives;
};

/// Runs a `RideCost`'s programs across lanes. `row_of` gives the row of each input, and `to` gets a row for
/// each output.
class RideTerms {
 public:
  template <class RowOf>
  void values(const RideCost& ride, const RowOf& row_of, int groups, simd::Table<double>& to) {
    run(ride.term_values, ride.terms, row_of, groups, to);
  }
  template <class RowOf>
  void derivatives(const RideCost& ride, const RowOf& row_of, int groups, simd::Table<double>& to) {
    run(ride.term_derivatives, ride.jacobian.tape, row_of, groups, to);
  }

 private:
  template <class RowOf>
  void run(const tape::Program& program, const tape::Tape& tape, const RowOf& row_of, int groups,
           simd::Table<double>& to) {
    inputs_.resize(tape.inputs);
    outputs_.resize(tape.outputs.size());
    scratch_.resize(std::max<std::size_t>(scratch_.size(), program.scratch_size));
    to.reshape(count_of(outputs_), groups * simd::kGroup);
    for (int i = 0; i < tape.inputs; ++i) inputs_[i] = {row_of(i)};
    for (int i = 0; i < count_of(outputs_); ++i) outputs_[i] = {to[i]};
    KINOSTITCH_LANES(tape::run)(program, inputs_.data(), outputs_.data(), groups, scratch_.data());
  }

  std::vector<tape::Input> inputs_;
  std::vector<tape::Output> outputs_;
  simd::Buffer<double> scratch_;
};

/// A gear is 1 ahead, -1 astern, and 0 for a motion that has none.
struct Gears {
  int first = 0;
  int last = 0;
  int changes = 0;
};

/// From values of `RideCost::kBackwardSpeed` along a motion.
[[nodiscard]] Gears gears_of(std::span<const double> backward_speeds);

}  // namespace kinostitch
