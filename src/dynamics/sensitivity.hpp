#pragma once

#include <vector>

#include "robots/model.hpp"
#include "tape/jacobian.hpp"
#include "tape/program.hpp"

namespace kinostitch {

/// The derivatives of a roll-out's state by the control that it holds, by a factor on the length of its
/// steps, and by its first state. Those are the columns, in that order. Entries that never change from what
/// they are before the first step, 0 or 1, are left out.
struct Sensitivity {
  Sensitivity(const Model& model, const tape::Jacobian& of_step);

  /// The entries of state i are those from `first[i]` to `first[i + 1]`.
  std::vector<int> first{0};
  std::vector<int> column;
  /// The chain rule. From a step's inputs, its length at a factor of 1, and the entries before it, which are
  /// carried, to the entries after it.
  tape::Program step;
};

}  // namespace kinostitch
