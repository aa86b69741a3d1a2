#include "draw/links.hpp"

#include <algorithm>

#include "robots/arms/kinematics.hpp"

namespace kinostitch::draw {
namespace {

constexpr double kBeadRadius = 0.02;

bool has_shapes(const Arm& arm) {
  return std::ranges::any_of(arm.links, [](const Arm::Link& link) { return !link.shapes.empty(); });
}

}  // namespace

std::vector<Arm::Link> shown_links(const Arm& arm) {
  std::vector<Arm::Link> links = arm.links;
  if (has_shapes(arm)) {
    std::erase_if(links, [](const Arm::Link& link) { return link.shapes.empty(); });
    return links;
  }
  for (Arm::Link& link : links) {
    link.shapes = {{.pose = {link.origin}, .radius = kBeadRadius}};
    link.shape_bound = {link.origin, kBeadRadius};
  }
  return links;
}

std::vector<Part> link_parts(const Arm& arm) {
  std::vector<Part> parts;
  for (const Arm::Link& link : shown_links(arm)) {
    Skin skin;
    for (const Arm::Shape& shape : link.shapes) skin.add(shape);
    const auto& [center, radius] = link.shape_bound;
    parts.push_back({{}, radius, {}, skin.placed({-1 * point_of(center)}), link.frame == 0});
  }
  return parts;
}

Stance link_stance(const Arm& arm, std::span<const double> state) {
  Stance stance;
  for (const Arm::Link& link : shown_links(arm))
    stance.push_back(pose_of(frame_pose(arm, link.frame, state) * kinostitch::Pose{link.shape_bound.center}));
  return stance;
}

std::vector<int> tips_of(const Arm& arm) {
  std::vector<int> depths(arm.frames.size());
  std::vector<int> furthest(arm.frames.size(), -1);
  for (int i = 0; i < count_of(arm.links); ++i) {
    int& best = furthest[arm.links[i].frame];
    if (best < 0 || norm(arm.links[i].origin) >= norm(arm.links[best].origin)) best = i;
  }
  for (int frame = 1; frame < count_of(arm.frames); ++frame) {
    depths[frame] = depths[arm.frames[frame].parent] + 1;
    furthest[arm.frames[frame].parent] = -1;
  }
  std::erase(furthest, -1);
  std::ranges::stable_sort(furthest, {}, [&](int link) { return -depths[arm.links[link].frame]; });
  return furthest;
}

}  // namespace kinostitch::draw
