#pragma once

#include "repair/shooting.hpp"

namespace kinostitch {

/// The part of `evaluate` that measures an arm's clearances, for the group of intervals whose samples were
/// just taken.
void measure_arm(Shooting& shooting, Iterate& iterate, int first);

}  // namespace kinostitch
