#pragma once

#include "search/checker.hpp"

namespace kinostitch {

/// Steps from `first` up to `last`; empty if they are equal.
struct Stretch {
  int first = 0;
  int last = 0;
};

/// The first run of states that are not free, among those from `first` up to `last`.
Stretch find_blocked(Checker& checker, const Rows& states, int first, int last);

/// Bends a guess sideways round each obstacle that it runs through, if that frees it. The optimiser can't
/// find that way out by itself: from the middle of an obstacle the nearest face is as often ahead as beside.
void sidestep(const Dynamics& dynamics, Checker& checker, Rows& states);

}  // namespace kinostitch
