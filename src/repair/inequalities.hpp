// The part of the residuals that every interval has, for the kernels that take them across lanes.
#pragma once

#include <vector>

#include "repair/shooting.hpp"

namespace kinostitch {

/// The bounds of the controls and of the time scale, then the constraints of the shooting.
struct Inequalities {
  struct One {
    /// Turns slack into a residual.
    double weight = 0;
    /// The full margin, and by how much the slack may be negative; both before weighting.
    double margin = 0;
    double allowance = 0;
    /// Of a control.
    double low = 0;
    double high = 0;
  };

  std::vector<One> each;
  /// For each of them and each interval.
  simd::Table<double> margins;
};

/// A further cost on each clearance: its derivatives by the slack, with a row for each constraint.
struct ClearanceCost {
  simd::Table<double> slope;
  simd::Table<double> curvature;
};

/// How the inequalities are modelled.
struct StepModel {
  /// As for `linearise`.
  const double* scale = nullptr;
  /// The pull towards the iterate.
  double damping = 0;
  /// The squared room at which an inequality that holds has half of its curvature.
  double barrier = 0;
  /// Null for none.
  const ClearanceCost* clearance_cost = nullptr;

  /// The share of its full curvature that an inequality gets when it has `room` beyond its margin, weighted.
  /// As in an interior-point method, it grows as the room shrinks, so that steps go round an inequality and
  /// not through it.
  template <class Number>
  [[nodiscard, gnu::always_inline]] Number stiffness(Number room) const {
    return barrier / (barrier + (room > 0 ? room * room : Number{}));
  }
};

/// What a margin shrinks to: by at most a factor of 3, and not while it is broken by half of itself.
template <class Number>
[[gnu::always_inline]] inline Number yielded(Number margin, Number slack, double allowance) {
  const Number least = slack < margin / 3 ? margin / 3 : slack;
  return slack < -allowance - margin / 2 ? margin : least < margin ? least : margin;
}

/// The sum of the squares of the gaps, in units of `state_scale`, and of the inequalities' residuals.
template <simd::Isa>
double sum_of_squares(const Shooting& shooting, const Iterate& iterate, const Inequalities& inequalities,
                      const double* state_scale);

/// See `Residuals::trust`. No margin falls below `least_share` of the full one.
template <simd::Isa>
void trust_margins(const Shooting& shooting, const Iterate& iterate, double least_share,
                   Inequalities& inequalities);

/// See `Residuals::yield`.
template <simd::Isa>
void yield_margins(const Shooting& shooting, const Iterate& iterate, Inequalities& inequalities);

/// Whether each is within its allowance.
template <simd::Isa>
bool all_hold(const Shooting& shooting, const Iterate& iterate, const Inequalities& inequalities);

/// Writes them and the damping into `stages`, in place of all but the dynamics.
template <simd::Isa>
void model_inequalities(const Shooting& shooting, const Iterate& iterate, const Inequalities& inequalities,
                        const StepModel& model, Stages& stages);

}  // namespace kinostitch
