// Where an arm's parts are in the world. `positions` begins with the planned joints', as a state does.

#pragma once

#include <array>
#include <span>

#include "robots/arm.hpp"

namespace kinostitch {

/// One for each frame of an arm.
using FramePlacements = std::array<Placement, Arm::kMaxFrames>;

[[nodiscard]] inline double joint_value(const Arm::Frame& frame, std::span<const double> positions) {
  return frame.multiplier * positions[frame.entry] + frame.offset;
}

void place_frames(const Arm& arm, std::span<const double> positions, FramePlacements& placements);

/// Of a frame in its parent.
[[nodiscard]] Pose joint_pose(const Arm::Frame& frame, std::span<const double> positions);
/// A link's shapes are given in this frame: `frame_pose(arm, link.frame, positions) * shape.pose` places one.
[[nodiscard]] Pose frame_pose(const Arm& arm, int frame, std::span<const double> positions);
/// Of the link's own frame, as its URDF defines it.
[[nodiscard]] Pose link_pose(const Arm& arm, int link, std::span<const double> positions);

/// Holds a ball that is fixed in a frame, in every pose in which no planned joint is farther from zero than
/// its `farthest`.
[[nodiscard]] Arm::Ball reach_of(const Arm& arm, int frame, const Arm::Ball& ball,
                                 std::span<const double> farthest);
/// The same for all of the links' balls and shapes.
[[nodiscard]] Arm::Ball reach_of(const Arm& arm, std::span<const double> farthest);

}  // namespace kinostitch
