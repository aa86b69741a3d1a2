#include "dynamics/arm_balls.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

ArmBalls::Ball in_float(const Arm::Ball& ball) {
  return {{static_cast<float>(ball.center[0]), static_cast<float>(ball.center[1]),
           static_cast<float>(ball.center[2])},
          static_cast<float>(ball.radius)};
}

/// For each frame, how far all that it carries reaches from its origin.
std::vector<double> reaches_of(const Model& model) {
  const Arm& arm = *model.arm;
  std::vector<double> reaches(arm.frames.size());
  for (const Arm::Link& link : arm.links)
    reaches[link.frame] = std::max(reaches[link.frame], norm(link.bound.center) + link.bound.radius);
  for (int f = count_of(arm.frames) - 1; f > 0; --f) {
    const Arm::Frame& frame = arm.frames[f];
    const TypicalRange& range = model.typical[frame.entry];
    const double slid =
        frame.slides ? std::abs(frame.multiplier) * std::max(-range.min, range.max) + std::abs(frame.offset)
                     : 0;
    reaches[frame.parent] = std::max(reaches[frame.parent], norm(frame.origin) + slid + reaches[f]);
  }
  return reaches;
}

}  // namespace

ArmBalls::ArmBalls(const Model& model) : arm(*model.arm), chains(arm.frames.size()) {
  std::vector<int> places(arm.links.size(), -1);
  for (int i = 0; i < count_of(arm.links); ++i) {
    const Arm::Link& link = arm.links[i];
    if (link.balls.empty()) continue;
    places[i] = count_of(links);
    links.push_back({link.frame, count_of(balls), count_of(balls) + 1 + count_of(link.balls)});
    balls.push_back(in_float(link.bound));
    std::ranges::transform(link.balls, std::back_inserter(balls), in_float);
    exact &= std::ranges::all_of(
        link.shapes, [](const Arm::Shape& shape) { return shape.kind == Arm::Shape::Kind::kSphere; });
  }
  for (int link = count_of(links) - 1; link >= 0; --link) {
    if (links[link].frame > 0) parts.push_back({link, {}});
  }
  world_parts = count_of(parts);
  for (int link = count_of(links) - 1; link >= 0; --link) {
    Part part{link, {}};
    for (const auto& [a, b] : arm.pairs) {
      if (places[b] == link && places[a] >= 0) part.others.push_back(places[a]);
    }
    if (!part.others.empty()) parts.push_back(std::move(part));
  }

  const std::vector<double> reaches = reaches_of(model);
  for (int f = 1; f < count_of(arm.frames); ++f) {
    const Arm::Frame& frame = arm.frames[f];
    chains[f] = chains[frame.parent] | 1U << f;
    levers[frame.entry] += std::abs(frame.multiplier) * (frame.slides ? 1 : reaches[f]);
    reach = std::max(reach, reaches[f]);
  }
  // An arm without shapes.
  if (reach == 0) reach = 1;
}

double ArmBalls::travel(const double* from, const double* to) const {
  double sum = 0;
  for (int j = 0; j < arm.joints; ++j) sum += levers[j] * std::abs(to[j] - from[j]);
  return sum;
}

}  // namespace kinostitch
