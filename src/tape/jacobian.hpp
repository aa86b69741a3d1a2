#pragma once

#include <vector>

#include "tape/tape.hpp"

namespace kinostitch::tape {

/// The derivatives of a tape's outputs by its inputs, leaving out those that are zero everywhere.
struct Jacobian {
  /// Takes the same inputs, and gives the entries row by row.
  Tape tape;
  /// The entries of output i are those from `first[i]` to `first[i + 1]`.
  std::vector<int> first;
  /// Each entry's input.
  std::vector<int> column;
};

/// By the first `inputs` inputs.
Jacobian differentiate(const Tape& tape, int inputs);

}  // namespace kinostitch::tape
