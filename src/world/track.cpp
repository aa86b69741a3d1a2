#include "world/track.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

Vector3 vector_of(const double* numbers, int count, int dimensions) {
  Vector3 vector{};
  std::copy_n(numbers, std::min(count, dimensions), vector.begin());
  return vector;
}

Vector3 vector_of(const std::vector<double>& numbers, int dimensions) {
  return vector_of(numbers.data(), count_of(numbers), dimensions);
}

}  // namespace

Track::Leg Track::leg_at(double time, int place) const {
  const auto follows = [&](int k) {
    return k > 0 && k < count_of(knots) && knots[k - 1].time <= time && time < knots[k].time;
  };
  if (!follows(place) && !follows(++place))
    place = static_cast<int>(std::ranges::upper_bound(knots, time, {}, &Knot::time) - knots.begin());
  const auto next = knots.begin() + place;
  if (next == knots.begin())
    return {-kInfinity, next->time, next->time, {next->position, next->angle, velocity, 0}};
  const Knot& last = next[-1];
  if (next == knots.end()) return {last.time, kInfinity, last.time, {last.position, last.angle, velocity, 0}};
  const double rate = 1 / (next->time - last.time);
  return {last.time,
          next->time,
          last.time,
          {last.position, last.angle, rate * (next->position - last.position),
           rate * (next->angle - last.angle)}};
}

Track::Range Track::between(double begin, double end) const {
  const Moment first = at(begin);
  Range range{{begin, first.position, first.angle}, {end, first.position, first.angle}};
  const auto include = [&](const Vector3& position, double angle) {
    for (int axis = 0; axis < 3; ++axis) {
      range.low.position[axis] = std::min(range.low.position[axis], position[axis]);
      range.high.position[axis] = std::max(range.high.position[axis], position[axis]);
    }
    range.low.angle = std::min(range.low.angle, angle);
    range.high.angle = std::max(range.high.angle, angle);
  };
  if (end == begin) return range;
  for (auto knot = std::ranges::upper_bound(knots, begin, {}, &Knot::time);
       knot != knots.end() && knot->time < end; ++knot)
    include(knot->position, knot->angle);
  const Moment last = at(end);
  include(last.position, last.angle);
  return range;
}

bool moves(const Obstacle& obstacle) {
  return !obstacle.path.empty() || std::ranges::any_of(obstacle.velocity, [](double v) { return v != 0; });
}

Track track_of(const Obstacle& obstacle, int dimensions) {
  if (obstacle.path.empty()) {
    return {{{0, vector_of(obstacle.center, dimensions), obstacle.angle}},
            vector_of(obstacle.velocity, dimensions)};
  }
  Track track;
  track.knots.reserve(obstacle.path.size());
  for (const std::vector<double>& row : obstacle.path) {
    track.knots.push_back({row[0], vector_of(&row[1], dimensions, dimensions),
                           count_of(row) > 1 + dimensions ? row.back() : obstacle.angle});
  }
  return track;
}

Obstacle own_shape(const Obstacle& obstacle, int dimensions) {
  const bool centred = obstacle.shape != Obstacle::Shape::kPolygon;
  return {obstacle.shape,      std::vector<double>(centred ? dimensions : 0),
          obstacle.size,       0,
          obstacle.points,     obstacle.heights,
          obstacle.orientation};
}

}  // namespace kinostitch
