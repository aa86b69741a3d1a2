// The times at which a figure stops the motion, to show who waits for whom.

#pragma once

#include <vector>

#include "draw/scene.hpp"

namespace kinostitch::draw {

/// Whether the robot stands still then, and has yet to arrive.
bool waits(const Actor& robot, double seconds);

/// In order, round and well apart: the middle of the longest wait, and when a robot is nearest to something
/// that moves. Where nothing meets, or a crowd does all the time, they are even. None if no time passes.
std::vector<double> telling_times(const Scene& scene, int count);

}  // namespace kinostitch::draw
