#include "urdf/link_balls.hpp"

#include <algorithm>
#include <utility>

#include "robots/arms/ball_fit.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/shapes.hpp"
#include "support/numbers.hpp"
#include "urdf/ball_cache.hpp"
#include "urdf/crowded_pairs.hpp"

namespace kinostitch::urdf {
namespace {

/// The bulge to aim for, as a share of the arm's reach. Goals put the links at its ends close to things.
constexpr double kBulgeAtEnds = 0.0015;
constexpr double kBulgeElsewhere = 0.006;

void append_balls(const std::vector<Arm::Ball>& balls, std::vector<double>& numbers) {
  numbers.push_back(count_of(balls));
  for (const auto& [center, radius] : balls)
    numbers.insert(numbers.end(), {center[0], center[1], center[2], radius});
}

std::vector<Arm::Ball> take_balls(std::span<const double>& numbers) {
  std::vector<Arm::Ball> balls(static_cast<std::size_t>(numbers[0]));
  numbers = numbers.subspan(1);
  for (Arm::Ball& ball : balls) {
    ball = {{numbers[0], numbers[1], numbers[2]}, numbers[3]};
    numbers = numbers.subspan(4);
  }
  return balls;
}

/// Adds all that the balls depend on to `arm_key`.
std::vector<Arm::Ball> balls_for(const std::vector<Arm::Shape>& shapes, double bulge,
                                 const std::filesystem::path& cache, Hash& arm_key) {
  Hash key;
  key.add(bulge);
  add_shapes(shapes, key);
  arm_key.add_bits(key.value());
  if (!needs_fitting(shapes)) return fit_balls(shapes, bulge);
  const std::vector<double> stored = cached_numbers(cache, key, [&] {
    std::vector<double> numbers;
    append_balls(fit_balls(shapes, bulge), numbers);
    return numbers;
  });
  std::span<const double> rest = stored;
  return take_balls(rest);
}

/// `key` holds the links' shapes.
void ease_with_cache(Arm& arm, const std::vector<PlannedJoint>& joints, const std::filesystem::path& cache,
                     Hash key) {
  const auto add = [&](auto... numbers) { (key.add(static_cast<double>(numbers)), ...); };
  for (const Arm::Frame& frame : arm.frames) {
    add(frame.parent, frame.slides, frame.entry, frame.multiplier, frame.offset, frame.rotation.w);
    for (int axis = 0; axis < 3; ++axis) add(frame.origin[axis], frame.rotation.xyz[axis]);
  }
  for (const PlannedJoint& joint : joints) add(joint.min, joint.max);
  for (const Arm::Link& link : arm.links) add(link.frame);
  for (const auto& [link, other] : arm.pairs) add(link, other);
  const std::vector<double> stored = cached_numbers(cache, key, [&] {
    const std::vector<bool> spared = ease_crowded_pairs(arm, joints);
    std::vector<double> numbers(spared.begin(), spared.end());
    for (const Arm::Link& link : arm.links) append_balls(link.balls, numbers);
    return numbers;
  });
  const auto pairs = std::exchange(arm.pairs, {});
  for (int i = 0; i < count_of(pairs); ++i)
    (stored[i] != 0 ? arm.spared_pairs : arm.pairs).push_back(pairs[i]);
  auto rest = std::span(stored).subspan(pairs.size());
  for (Arm::Link& link : arm.links) link.balls = take_balls(rest);
}

/// Whether at most a gripper lies beyond the frame: no joint that turns, and is planned in its own right.
bool is_at_an_end(const Arm& arm, int frame) {
  return frame > 0 && std::ranges::none_of(arm.frames, [&](const Arm::Frame& child) {
           return child.parent == frame && !child.slides &&
                  std::ranges::count(arm.frames.begin() + 1, arm.frames.end(), child.entry,
                                     &Arm::Frame::entry) == 1;
         });
}

}  // namespace

void add_balls(Arm& arm, const std::vector<PlannedJoint>& joints, const std::filesystem::path& cache) {
  for (Arm::Link& link : arm.links) {
    std::vector<Arm::Ball> bounds;
    bounds.reserve(link.shapes.size());
    for (Arm::Shape& shape : link.shapes) bounds.push_back(shape.bound = ball_around(shape));
    link.shape_bound = ball_around(bounds);
  }
  // Rounded to a quarter of an octave, so that a payload or a locked joint seldom has every link fitted anew.
  const double reach = std::max(reach_of(arm, std::vector<double>(arm.joints)).radius, 1e-6);
  const double scale = std::exp2(std::round(4 * std::log2(reach)) / 4);
  Hash key;
  for (Arm::Link& link : arm.links) {
    link.balls = balls_for(
        link.shapes, scale * (is_at_an_end(arm, link.frame) ? kBulgeAtEnds : kBulgeElsewhere), cache, key);
  }
  if (!arm.pairs.empty() && std::ranges::any_of(arm.links, needs_fitting, &Arm::Link::shapes))
    ease_with_cache(arm, joints, cache, key);
  for (Arm::Link& link : arm.links) link.bound = ball_around(link.balls);
}

}  // namespace kinostitch::urdf
