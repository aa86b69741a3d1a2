#include "world/mover.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

constexpr int kMostParts = 256;

bool overlap(const exact::Extent& a, const exact::Extent& b) {
  // Without branches, which would go either way.
  double gap = 0;
  for (int axis = 0; axis < 3; ++axis)
    gap = std::max({gap, a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]});
  return gap == 0;
}

bool is_round(const exact::Solid& solid) {
  return !solid.region && !solid.tilt && solid.half[0] == 0 && solid.half[1] == 0 && solid.center[0] == 0 &&
         solid.center[1] == 0;
}

}  // namespace

Mover::Mover(const Obstacle& shape, Track on, double keep, int dimensions)
    : track(std::move(on)),
      margin(keep),
      solid(shape, dimensions),
      top_speed(norm(track.velocity)),
      own_(solid.extent()) {
  world.build({.min = {}, .max = {}, .obstacles = {shape}, .margin = margin}, dimensions);
  const double along = std::max(-own_.low[0], own_.high[0]);
  const double across = std::max(-own_.low[1], own_.high[1]);
  radius = is_round(solid) ? along : std::hypot(along, across);
  swing = is_round(solid) ? 0 : radius;
  if (top_speed > 0) return;

  const std::vector<Track::Knot>& knots = track.knots;
  double length = 0;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const double way = norm(knots[k].position - knots[k - 1].position) +
                       swing * std::abs(knots[k].angle - knots[k - 1].angle);
    length += way;
    top_speed = std::max(top_speed, way / (knots[k].time - knots[k - 1].time));
  }
  const double begin = knots.front().time;
  const double duration = knots.back().time - begin;

  const int parts = 1 + static_cast<int>(std::fmin(length / (3 * (radius + margin)), kMostParts));
  parts_per_second_ = duration > 0 ? parts / duration : 0;
  parts_.reserve(parts);
  for (int part = 0; part < parts; ++part)
    parts_.push_back(swept(begin + duration * part / parts, begin + duration * (part + 1) / parts));
}

exact::Extent Mover::swept(double begin, double end) const {
  const auto [low, high] = track.between(begin, end);
  exact::Extent box{};
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = low.position[axis] + (axis < 2 ? -radius : own_.low[axis]) - margin;
    box.high[axis] = high.position[axis] + (axis < 2 ? radius : own_.high[axis]) + margin;
  }
  return box;
}

bool Mover::may_meet(const exact::Extent& box, double begin, double end) const {
  if (parts_.empty()) return overlap(box, swept(begin, end));

  const auto part_at = [&](double time) {
    const double place = (time - track.knots.front().time) * parts_per_second_;
    return place > 0 ? static_cast<int>(std::min<double>(place, count_of(parts_) - 1)) : 0;
  };
  for (int part = part_at(begin), last = part_at(end); part <= last; ++part) {
    if (overlap(box, parts_[part])) return true;
  }
  return false;
}

Traffic traffic_of(const Environment& environment, int dimensions) {
  Traffic traffic;
  for (const Obstacle& obstacle : environment.obstacles) {
    if (!moves(obstacle)) continue;
    traffic.push_back(std::make_shared<const Mover>(
        own_shape(obstacle, dimensions), track_of(obstacle, dimensions), environment.margin, dimensions));
  }
  return traffic;
}

}  // namespace kinostitch
