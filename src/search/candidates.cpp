#include "search/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "support/work_counters.hpp"

namespace kinostitch {
namespace {

/// The score of a primitive that does not apply, or has been taken.
constexpr float kOut = std::numeric_limits<float>::infinity();
/// Widening would never end at a state that is not finite, and never get anywhere from 0.
constexpr double kWidest = 1e6;
double widened(double bound) { return 1.5 * std::max(bound, 1e-4); }

template <class T>
void prefetch(const T* values, int count) {
  constexpr std::size_t kLine = 64;
  const char* bytes = reinterpret_cast<const char*>(values);
  for (std::size_t i = 0; i < count * sizeof(T); i += kLine) __builtin_prefetch(bytes + i);
  __builtin_prefetch(bytes + count * sizeof(T) - 1);
}

/// The velocity at which a primitive is carried along: its frame's, and that of the wind or the current.
Point carrying_velocity(SearchSpace& space, const Frame& frame) {
  Point velocity = frame.velocity;
  if (space.dynamics().symmetry.shifts) return velocity;
  space.checker().place(space.primitives(), 0, frame);
  for (int axis = 0; axis < space.metric().positions(); ++axis) {
    const double speed = space.checker().drift()[axis] / space.primitives().duration(0);
    if (std::isfinite(speed)) velocity[axis] += speed;
  }
  return velocity;
}

}  // namespace

void Candidates::gather(const NodeState& from, Direction direction, double delta, const Aim& aim, float gear,
                        double cost_weight) {
  direction_ = direction;
  const RideCost* ride = space_.round().ride;
  preference_.cost_weight =
      ride != nullptr ? static_cast<float>(cost_weight / space_.dynamics().scales.time) : 0;
  if (ride != nullptr) {
    preference_.costs = space_.costs().extra();
    preference_.gears = space_.costs().entry_gears(direction);
    preference_.gear = gear;
    preference_.shift_cost = static_cast<float>(ride->gear_change);
  }
  moving_ = from.frame;
  moving_.velocity = carrying_velocity(space_, from.frame);
  bound_ = delta;
  undrawn_.clear();
  ranking_.reserve(space_.round().primitives);
  std::visit([&](const auto& kind) { prefer(from, kind); }, aim);
  if (space_.tuning().robot_distance) return gather_by_robot_distance(from, aim);

  // The ranking counts whole blocks, in each of which one primitive at least applies.
  const int enough =
      std::min(space_.tuning().expansion.widen_until * simd::kFloatGroup, space_.round().primitives);
  for (rank_within(from, bound_); ranking_.count < enough && bound_ < kWidest; rank_within(from, bound_))
    bound_ = widened(bound_);
}

int Candidates::take() {
  if (!undrawn_.empty()) return draw();
  const int place = KINOSTITCH_LANES(least)(ranking_.scores.data(), ranking_.count);
  if (place < 0) return -1;
  ranking_.scores[place] = kOut;
  const int primitive = ranking_.primitive(place);
  // A query seldom takes one twice, so these would miss the cache one after another.
  const PrimitiveIndex& primitives = space_.primitives();
  prefetch(&primitives.view(direction_).frames[primitive], 1);
  prefetch(primitives.samples(primitive), kSamples * space_.dynamics().model.state_size());
  prefetch(&primitives.view(direction_).ahead[primitive], 1);
  return primitive;
}

Point Candidates::ahead(int primitive) const {
  const PrimitiveIndex& primitives = space_.primitives();
  const double time = primitives.duration(primitive) + primitives.look_ahead();
  const double signed_time = direction_ == Direction::kForward ? time : -time;
  Point ahead = moving_.turned(primitives.view(direction_).ahead[primitive]);
  for (int axis = 0; axis < 3; ++axis)
    ahead[axis] += moving_.position[axis] + signed_time * moving_.velocity[axis];
  return ahead;
}

void Candidates::prefer(const NodeState& /*from*/, const RandomAim& aim) {
  preference_.term_count = 0;
  preference_.jump_weight = 0;
  preference_.shuffle = static_cast<std::uint32_t>(aim.bits) | 1U << 31;
}

void Candidates::prefer(const NodeState& from, const NodeState& target) {
  const Metric& metric = space_.metric();
  Features local = target.features;
  metric.localise(from.features, from.frame, local);
  const Point velocity = moving_.turned_back(moving_.velocity);
  for (int i = 0; i < metric.size(); ++i) {
    const double drift = i < metric.positions() ? metric.position_weight() * velocity[i] : 0;
    preference_.terms[i] = {i, 1, static_cast<float>(drift), local[i]};
  }
  preference_.term_count = metric.size();
  preference_.jump_weight = space_.round().jump_weight;
  preference_.shuffle = 0;
}

void Candidates::prefer(const NodeState& from, const CourseAim& aim) {
  const Metric& metric = space_.metric();
  const ExpansionTuning& tuning = space_.tuning().expansion;
  const double later = space_.primitives().look_ahead();
  preference_.term_count = 0;
  add_course(0, aim.end, 0);
  add_course(metric.size(), aim.ahead, direction_ == Direction::kForward ? later : -later);
  const auto weight = static_cast<float>(tuning.key_on_course);
  for (int i = metric.first_key(); i < metric.size(); ++i)
    preference_.terms[preference_.term_count++] = {i, weight, 0, weight * (*aim.calm)[i]};
  if (aim.yaw_weight > 0) {
    const int row = metric.first_key() - 2;
    const auto unit =
        static_cast<float>(aim.yaw_weight / std::hypot(from.features[row], from.features[row + 1]));
    const double turn = aim.yaw - from.frame.yaw;
    preference_.terms[preference_.term_count++] = {row, unit, 0,
                                                   static_cast<float>(aim.yaw_weight * std::cos(turn))};
    preference_.terms[preference_.term_count++] = {row + 1, unit, 0,
                                                   static_cast<float>(aim.yaw_weight * std::sin(turn))};
  }
  preference_.jump_weight = space_.round().jump_weight * tuning.jump_on_course;
  preference_.shuffle = 0;
}

/// The rows hold positions at `later` seconds after a primitive's end, without the frame's velocity.
void Candidates::add_course(int first_row, const Course& course, double later) {
  const Metric& metric = space_.metric();
  Point target{};
  Point drift{};
  for (int axis = 0; axis < metric.positions(); ++axis) {
    drift[axis] = moving_.velocity[axis] - course.velocity[axis];
    target[axis] = course.position[axis] - course.time * course.velocity[axis] - moving_.position[axis] -
                   later * drift[axis];
  }
  target = moving_.turned_back(target);
  drift = moving_.turned_back(drift);
  const double scale = metric.position_weight();
  for (int axis = 0; axis < metric.positions(); ++axis) {
    preference_.terms[preference_.term_count++] = {first_row + axis, 1,
                                                   static_cast<float>(scale * drift[axis]),
                                                   static_cast<float>(scale * target[axis])};
  }
}

void Candidates::rank_within(const NodeState& from, double radius) {
  work_counters.ranked += std::int64_t{space_.round().primitives} * space_.metric().size();
  KINOSTITCH_LANES(rank)
  (space_.primitives().view(direction_), space_.round().primitives,
   &from.features[space_.metric().first_key()], static_cast<float>(radius), preference_, ranking_);
}

void Candidates::gather_by_robot_distance(const NodeState& from, const Aim& aim) {
  const int count = space_.round().primitives;
  local_ = space_.localised(from.x);
  const auto applies = [&](int primitive) { return space_.jump(local_, direction_, primitive) < bound_; };
  const int enough = std::min(space_.tuning().expansion.widen_until, count);
  const auto has_enough = [&] {
    int found = 0;
    for (int primitive = 0; primitive < count && found < enough; ++primitive)
      found += applies(primitive) ? 1 : 0;
    return found == enough;
  };
  while (!has_enough() && bound_ < kWidest) bound_ = widened(bound_);

  if (const auto* order = std::get_if<RandomAim>(&aim)) {
    ranking_.count = 0;
    undrawn_.resize(count);
    std::iota(undrawn_.begin(), undrawn_.end(), 0);
    random_ = Random(order->bits);
    return;
  }
  // With no bound, each primitive's score is in its own place.
  rank_within(from, kInfinity);
  const auto* target = std::get_if<NodeState>(&aim);
  for (int primitive = 0; primitive < std::min(count, ranking_.count); ++primitive) {
    float& score = ranking_.scores[primitive];
    if (!applies(primitive)) {
      score = kOut;
    } else if (target != nullptr) {
      score = static_cast<float>(space_.distance(space_.end_of(primitive, from.frame, direction_), *target));
    }
  }
}

int Candidates::draw() {
  while (!undrawn_.empty()) {
    const int primitive = std::exchange(undrawn_[random_.below(count_of(undrawn_))], undrawn_.back());
    undrawn_.pop_back();
    if (space_.jump(local_, direction_, primitive) < bound_) return primitive;
  }
  return -1;
}

}  // namespace kinostitch
