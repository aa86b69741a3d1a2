#pragma once

#include <vector>

#include "simd/buffer.hpp"
#include "simd/isa.hpp"

namespace kinostitch {

/// The linear-quadratic problem of one optimiser step. Stage k has the unknowns y (the change of state k +
/// 1), v (of control k) and x (of state k, which is 0 at the first stage). The step minimises half of
///
///     the sum over stages of |B v + A x + gap - y|² + |rows · (y, v, x, 1)|² + z·(curvature z + 2 gradient),
///
/// where z = (y, v). The dynamics are thus a penalty, and a step may leave gaps that it can't yet close.
/// docs/optimiser.md derives the passes that solve it, under "The Riccati pass".
struct Stages {
  void reshape(int stage_count, int state_size, int control_size, int most_rows);

  /// Where each of the unknowns, and the 1, stands in a row. Those of y come first.
  [[nodiscard]] int v(int entry) const { return states + entry; }
  [[nodiscard]] int x(int entry) const { return unknowns() + entry; }
  [[nodiscard]] int one() const { return x(states); }
  /// Of y and v together.
  [[nodiscard]] int unknowns() const { return states + controls; }

  int count = 0;
  int states = 0;
  int controls = 0;
  /// Of (y, v, x, 1), padded with zeros.
  int width = 0;

  /// For each stage, the rows of [0 B A gap] one after another.
  simd::Table<double> dynamics;
  /// Likewise, and how many rows each stage has. There is room for one more than the most.
  simd::Table<double> rows;
  std::vector<int> row_count;
  /// A row for each of (y, v), and a column for each stage.
  simd::Table<double> curvature;
  simd::Table<double> gradient;

  /// What the backward pass leaves: for each unknown, its dependence on those after it, negated.
  simd::Table<double> policy;
  simd::Table<double> work;
  /// The answer, laid out as the gradient, and the size of its largest entry.
  simd::Table<double> step;
  double largest_change = 0;
};

/// Folds the stages, from the last, into a quadratic value function. False if the problem is not convex to
/// working precision.
template <simd::Isa>
bool backward_pass(Stages& stages);

/// Rolls the policy out through the linear dynamics.
template <simd::Isa>
void forward_pass(Stages& stages);

}  // namespace kinostitch
