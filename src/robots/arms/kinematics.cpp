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

Arm::Ball reach_of(const Arm& arm, int frame, const Arm::Ball& ball, std::span<const double> farthest) {
  Arm::Ball reach = ball;
  for (; frame > 0; frame = arm.frames[frame].parent) {
    const Arm::Frame& moved = arm.frames[frame];
    if (moved.slides) {
      reach.radius += std::abs(moved.multiplier) * farthest[moved.entry] + std::abs(moved.offset);
    } else {
      reach = {{0, 0, reach.center[2]}, reach.radius + std::hypot(reach.center[0], reach.center[1])};
    }
    reach.center = moved.rest(reach.center);
  }
  return reach;
}

Arm::Ball reach_of(const Arm& arm, std::span<const double> farthest) {
  std::vector<Arm::Ball> reaches;
  for (const Arm::Link& link : arm.links) {
    if (link.shapes.empty()) continue;
    for (const Arm::Ball& bound : {link.bound, link.shape_bound})
      reaches.push_back(reach_of(arm, link.frame, bound, farthest));
  }
  return ball_around(reaches);
}

}  // namespace kinostitch
