// An arm as it is drawn: one part for each link that has a shape.

#pragma once

#include <span>
#include <vector>

#include "draw/outline.hpp"

namespace kinostitch::draw {

/// Those with shapes. An arm that has none gets a bead at each link's origin.
std::vector<Arm::Link> shown_links(const Arm& arm);

/// Each in its link's frame of the arm, moved to the middle of its shapes.
std::vector<Part> link_parts(const Arm& arm);
Stance link_stance(const Arm& arm, std::span<const double> state);

/// The furthest link of each branch, the longest branch first. There is one at least.
std::vector<int> tips_of(const Arm& arm);

}  // namespace kinostitch::draw
