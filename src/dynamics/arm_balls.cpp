#include "dynamics/arm_balls.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

/// Adds a tree of bounds over the balls, depth first. Each bound has up to four children.
void add_tree(std::span<Arm::Ball> own, std::vector<ArmBalls::Ball>& balls) {
  constexpr std::size_t kFewest = 6;
  const auto halve = [](std::span<Arm::Ball> some) {
    const auto spread = [&](int axis) {
      const auto [low, high] =
          std::ranges::minmax(some, {}, [&](const Arm::Ball& ball) { return ball.center[axis]; });
      return high.center[axis] - low.center[axis];
    };
    const int axis = std::max({0, 1, 2}, [&](int a, int b) { return spread(a) < spread(b); });
    std::ranges::stable_sort(some, {}, [&](const Arm::Ball& ball) { return ball.center[axis]; });
    return std::array{some.first(some.size() / 2), some.subspan(some.size() / 2)};
  };
  const auto [center, radius] = own.size() == 1 ? own[0] : ball_around(own);
  const std::size_t place = balls.size();
  balls.push_back(
      {{static_cast<float>(center[0]), static_cast<float>(center[1]), static_cast<float>(center[2])},
       static_cast<float>(radius),
       0});
  if (own.size() > kFewest) {
    for (const std::span<Arm::Ball> half : halve(own)) {
      for (const std::span<Arm::Ball> quarter :
           half.size() > kFewest ? halve(half) : std::array{half, half.first(0)}) {
        if (!quarter.empty()) add_tree(quarter, balls);
      }
    }
  } else if (own.size() > 1) {
    for (Arm::Ball& ball : own) add_tree({&ball, 1}, balls);
  }
  balls[place].end = count_of(balls);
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
    const int first = count_of(balls);
    std::vector<Arm::Ball> own = link.balls;
    add_tree(own, balls);
    links.push_back({link.frame, first, count_of(balls)});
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
