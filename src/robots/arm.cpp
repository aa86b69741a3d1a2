#include "robots/arm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/suggest.hpp"

namespace kinostitch {

Arm::Ball ball_around(std::span<const Arm::Ball> balls) {
  if (balls.empty()) return {};
  // Bădoiu and Clarkson's iteration: ever shorter moves towards the farthest point.
  constexpr int kMoves = 64;
  Arm::Ball best{balls[0].center, std::numeric_limits<double>::infinity()};
  Vector3 center = best.center;
  for (int move = 0; move < kMoves; ++move) {
    const auto reach = [&](const Arm::Ball& ball) { return norm(ball.center - center) + ball.radius; };
    const Arm::Ball& farthest = *std::ranges::max_element(balls, {}, reach);
    if (reach(farthest) < best.radius) best = {center, reach(farthest)};
    const Vector3 way = farthest.center - center;
    if (norm(way) == 0) break;
    center = center + reach(farthest) / norm(way) / (move + 2) * way;
  }
  return best;
}

int find_link(const Arm& arm, std::string_view name) {
  const auto found = std::ranges::find(arm.links, name, &Arm::Link::name);
  return found == arm.links.end() ? -1 : static_cast<int>(found - arm.links.begin());
}

std::string no_such_link(const Arm& arm, std::string_view name) {
  std::vector<std::string> names;
  names.reserve(arm.links.size());
  for (const Arm::Link& link : arm.links) names.push_back(link.name);
  const std::string hint = did_you_mean(name, names);
  return fmt::format("the URDF has no link '{:.100}'{}", name,
                     hint.empty() ? fmt::format("; its links are {}", fmt::join(names, ", ")) : hint);
}

}  // namespace kinostitch
