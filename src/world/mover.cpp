#include "world/mover.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/numbers.hpp"
#include "world/extent.hpp"

namespace kinostitch {
namespace {

constexpr int kMostSweptParts = 256;

bool overlap(const exact::Extent& a, const exact::Extent& b) { return !(gap_between(a, b) > 0); }

bool is_round(const exact::Solid& solid) {
  return !solid.region && !solid.tilt && solid.half[0] == 0 && solid.half[1] == 0 && solid.center[0] == 0 &&
         solid.center[1] == 0;
}

}  // namespace

Mover::Mover(const Obstacle& shape, Track on, double keep, int dimensions)
    : track(std::move(on)), margin(keep), solid(shape, dimensions), top_speed(norm(track.velocity)) {
  world.build({.min = {}, .max = {}, .obstacles = {shape}, .margin = margin}, dimensions);
  const exact::Extent own = solid.extent();
  const double along = std::max(-own.low[0], own.high[0]);
  const double across = std::max(-own.low[1], own.high[1]);
  radius = is_round(solid) ? along : std::hypot(along, across);
  swing = is_round(solid) ? 0 : radius;
  around_ = {{-radius - margin, -radius - margin, own.low[2] - margin},
             {radius + margin, radius + margin, own.high[2] + margin}};
  if (top_speed > 0) return;

  const std::vector<Track::Knot>& knots = track.knots;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const double way = norm(knots[k].position - knots[k - 1].position) +
                       swing * std::abs(knots[k].angle - knots[k - 1].angle);
    top_speed = std::max(top_speed, way / (knots[k].time - knots[k - 1].time));
  }
  begin_ = knots.front().time;
  const double duration = knots.back().time - begin_;
  parts_ =
      duration > 0 ? std::clamp(static_cast<int>(std::bit_ceil(knots.size() / 8)), 16, kMostSweptParts) : 1;
  parts_per_second_ = duration > 0 ? parts_ / duration : 0;
  boxes_.reserve(2 * parts_);
  for (int part = 0; part < parts_; ++part)
    boxes_.push_back(swept(begin_ + duration * part / parts_, begin_ + duration * (part + 1) / parts_));
  for (int i = 0; i + 1 < count_of(boxes_); i += 2) boxes_.push_back(joined(boxes_[i], boxes_[i + 1]));
}

Track::Leg Mover::leg_at(double time) const {
  const int spans = count_of(track.knots) - 1;
  const double share = parts_ > 0 ? std::clamp((time - begin_) * parts_per_second_ / parts_, 0.0, 1.0) : 0;
  return track.leg_at(time, share >= 0 ? static_cast<int>(share * spans) + 1 : 0);
}

exact::Extent Mover::swept(double begin, double end) const {
  const auto [low, high] = track.between(begin, end);
  exact::Extent box{};
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = low.position[axis] + around_.low[axis];
    box.high[axis] = high.position[axis] + around_.high[axis];
  }
  return box;
}

bool Mover::may_meet(const exact::Extent& box, double begin, double end) const {
  if (track.knots.size() == 1) {
    const Track::Knot& knot = track.knots[0];
    double gap = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double first = knot.position[axis] + (begin - knot.time) * track.velocity[axis];
      const double last = knot.position[axis] + (end - knot.time) * track.velocity[axis];
      gap = std::max({gap, std::min(first, last) + around_.low[axis] - box.high[axis],
                      box.low[axis] - std::max(first, last) - around_.high[axis]});
    }
    return !(gap > 0);
  }
  if (boxes_.empty()) return overlap(box, swept(begin, end));
  const int first = part_at(begin);
  const int last = part_at(end);
  // The level on which at most three boxes cover that time.
  const int level = std::max(static_cast<int>(std::bit_width(static_cast<unsigned>(last - first))) - 1, 0);
  const exact::Extent* boxes = &boxes_[2 * parts_ - (2 * parts_ >> level)];
  for (int i = first >> level; i <= last >> level; ++i) {
    if (overlap(box, boxes[i])) return true;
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
