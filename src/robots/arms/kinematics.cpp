#include "robots/arms/kinematics.hpp"

#include <algorithm>
#include <cassert>

#include "support/numbers.hpp"

namespace kinostitch {

void place_frames(const Arm& arm, std::span<const double> positions, FramePlacements& placements) {
  assert(count_of(positions) >= arm.joints && count_of(arm.frames) <= Arm::kMaxFrames);
  placements[0] = {};
  for (int i = 1; i < count_of(arm.frames); ++i) {
    const Arm::Frame& frame = arm.frames[i];
    Placement placed = placements[frame.parent] * frame.rest;
    const double value = joint_value(frame, positions);
    if (frame.slides) {
      placed.origin = placed.origin + value * placed.axes[2];
    } else {
      const double cosine = std::cos(value);
      const double sine = std::sin(value);
      const Vector3 x = placed.axes[0];
      placed.axes[0] = cosine * x + sine * placed.axes[1];
      placed.axes[1] = cosine * placed.axes[1] - sine * x;
    }
    placements[i] = placed;
  }
}

Pose joint_pose(const Arm::Frame& frame, std::span<const double> positions) {
  const double value = joint_value(frame, positions);
  if (frame.slides) return {frame.origin + value * frame.rest.axes[2], frame.rotation};
  return {frame.origin, frame.rotation * Rotation::about_vertical(value)};
}

Pose frame_pose(const Arm& arm, int frame, std::span<const double> positions) {
  assert(count_of(positions) >= arm.joints);
  Pose pose;
  for (; frame > 0; frame = arm.frames[frame].parent) pose = joint_pose(arm.frames[frame], positions) * pose;
  return pose;
}

Pose link_pose(const Arm& arm, int link, std::span<const double> positions) {
  const Arm::Link& fixed = arm.links[link];
  return frame_pose(arm, fixed.frame, positions) * Pose{fixed.origin, fixed.rotation};
}

Arm::Ball reach_of(const Arm& arm, std::span<const double> farthest) {
  // Where each frame's origin can be.
  std::array<Arm::Ball, Arm::kMaxFrames> origins{};
  for (int i = 1; i < count_of(arm.frames); ++i) {
    const Arm::Frame& frame = arm.frames[i];
    origins[i] = frame.parent == 0 ? Arm::Ball{frame.origin, 0} : origins[frame.parent];
    if (frame.parent > 0) origins[i].radius += norm(frame.origin);
    if (frame.slides)
      origins[i].radius += std::abs(frame.multiplier) * farthest[frame.entry] + std::abs(frame.offset);
  }
  Arm::Ball reach{origins[1].center, 0};
  for (const Arm::Link& link : arm.links) {
    if (link.shapes.empty()) continue;
    const Arm::Ball& origin = origins[link.frame];
    for (const Arm::Ball& bound : {link.bound, link.shape_bound}) {
      const double to_center = link.frame == 0
                                   ? norm(bound.center - reach.center)
                                   : norm(origin.center - reach.center) + origin.radius + norm(bound.center);
      reach.radius = std::max(reach.radius, to_center + bound.radius);
    }
  }
  return reach;
}

}  // namespace kinostitch
