#pragma once

#include <limits>

#include "kinostitch/problem.hpp"
#include "support/random.hpp"

namespace kinostitch::test {

inline constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

/// Of any shape, within `spread` of the origin, and no larger than `most` across.
inline Obstacle random_obstacle(Random& random, double spread, double most) {
  Obstacle obstacle{static_cast<Obstacle::Shape>(random.below(3)), {}, {}};
  for (int axis = 0; axis < 3; ++axis) {
    obstacle.center.push_back(random.uniform(-spread, spread));
    obstacle.size.push_back(random.uniform(0.01, 1) * most);
  }
  if (obstacle.shape == Obstacle::Shape::kBox) {
    obstacle.angle = random.chance(0.5) ? 0 : random.uniform(-4, 4);
  } else {
    obstacle.size[0] /= 2;
    obstacle.size.resize(obstacle.shape == Obstacle::Shape::kSphere ? 1 : 2);
  }
  return obstacle;
}

inline Environment open_world() { return {{-1e3, -1e3, -1e3}, {1e3, 1e3, 1e3}}; }

}  // namespace kinostitch::test
