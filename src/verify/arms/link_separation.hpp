// The signed distance of a link's true shapes from one other thing.
//
// A mesh is as deep in something as its deepest triangle. If it is closed, it is also as deep as the largest
// ball round the other thing's centre, or as another mesh's deepest corner, is in it.

#pragma once

#include "robots/arm.hpp"
#include "verify/arms/convex.hpp"
#include "world/solid.hpp"

namespace kinostitch::exact {

/// `frame` places the frame that the link is fixed in.
[[nodiscard]] double separation(const Arm::Link& link, const Placement& frame, const Solid& solid,
                                Effort effort);
/// `frame` places the first link's frame in the second's.
[[nodiscard]] double separation(const Arm::Link& link, const Placement& frame, const Arm::Link& other,
                                Effort effort);

}  // namespace kinostitch::exact
