// The exact distance of a body from something that moves.

#pragma once

#include "tape/interval.hpp"
#include "world/mover.hpp"

namespace kinostitch {

/// As `exact::separation`, for every pose of the sweep beside every place of the mover between these times.
/// It is exact for a still body at one time. The mover's margin is not taken off.
[[nodiscard]] double separation(const exact::Sweep& body, const Mover& mover, tape::Interval seconds,
                                double enough);

/// Whether a still body surely keeps the mover's margin between these times.
[[nodiscard]] bool stays_clear(const exact::Sweep& body, const Mover& mover, tape::Interval seconds);

}  // namespace kinostitch
