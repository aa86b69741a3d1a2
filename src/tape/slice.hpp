#pragma once

#include "tape/tape.hpp"

namespace kinostitch::tape {

/// The tape of `count` outputs from `first`, without the nodes that only the others need.
[[nodiscard]] Tape slice(const Tape& whole, int first, int count);

}  // namespace kinostitch::tape
