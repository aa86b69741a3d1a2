// The recorder drops every product with a zero, so these formulas are general and their tapes are not.

#include "robots/arms/equations.hpp"

#include <algorithm>

#include "kinostitch/expressions.hpp"
#include "support/numbers.hpp"

namespace kinostitch {
namespace {

constexpr double kEarthGravity = 9.81;

/// Files round their quarter turns. What that leaves of a zero or a one would cost as much as any number.
double snapped(double value) {
  constexpr double kRounding = 1e-11;
  return std::abs(value - std::round(value)) < kRounding ? std::round(value) : value;
}

SymbolVector symbols_of(const Vector3& v) { return {snapped(v[0]), snapped(v[1]), snapped(v[2])}; }

SymbolVector sum_of(const SymbolVector& a, const SymbolVector& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

/// A frame in its parent.
class JointTransform {
 public:
  JointTransform(const Arm::Frame& frame, std::span<const Symbol> positions)
      : origin_(symbols_of(frame.origin)) {
    std::ranges::transform(frame.rest.axes, axes_.begin(), symbols_of);
    const Symbol value = frame.multiplier * positions[frame.entry] + frame.offset;
    if (frame.slides) {
      for (int i = 0; i < 3; ++i) origin_[i] += value * axes_[2][i];
    } else {
      cosine_ = cos(value);
      sine_ = sin(value);
    }
  }

  [[nodiscard]] const SymbolVector& origin() const { return origin_; }
  [[nodiscard]] SymbolVector to_parent(const SymbolVector& v) const {
    const SymbolVector at_rest{cosine_ * v[0] - sine_ * v[1], sine_ * v[0] + cosine_ * v[1], v[2]};
    SymbolVector out;
    for (int i = 0; i < 3; ++i) out[i] = dot({axes_[0][i], axes_[1][i], axes_[2][i]}, at_rest);
    return out;
  }
  [[nodiscard]] SymbolVector from_parent(const SymbolVector& v) const {
    const Symbol x = dot(axes_[0], v);
    const Symbol y = dot(axes_[1], v);
    return {cosine_ * x + sine_ * y, cosine_ * y - sine_ * x, dot(axes_[2], v)};
  }

 private:
  SymbolVector origin_;
  std::array<SymbolVector, 3> axes_;
  Symbol cosine_ = 1;
  Symbol sine_ = 0;
};

/// How a frame moves, in its own axes.
struct FrameMotion {
  /// Entry (i, j) of the matrix that gives α × r + ω × (ω × r).
  [[nodiscard]] Symbol tensor(int i, int j) const {
    const int next = (i + 1) % 3;
    const int last = (i + 2) % 3;
    if (i == j) return -(spin[next] * spin[next] + spin[last] * spin[last]);
    return j == next ? spin[i] * spin[j] - spin_rate[last] : spin[i] * spin[j] + spin_rate[next];
  }
  /// The acceleration of the point r, less that of the origin.
  [[nodiscard]] SymbolVector relative_acceleration(const SymbolVector& r) const {
    SymbolVector out;
    for (int i = 0; i < 3; ++i) out[i] = dot({tensor(i, 0), tensor(i, 1), tensor(i, 2)}, r);
    return out;
  }

  SymbolVector spin;
  SymbolVector spin_rate;
  /// Of the origin, less gravity.
  SymbolVector acceleration;
};

/// A force, and a moment about the frame's origin.
struct Wrench {
  SymbolVector force;
  SymbolVector moment;
};

/// Newton's and Euler's equations.
Wrench wrench_for(const Inertia& inertia, const FrameMotion& motion) {
  const SymbolVector first_moment{inertia.moment[0], inertia.moment[1], inertia.moment[2]};
  Wrench wrench{motion.relative_acceleration(first_moment), cross(first_moment, motion.acceleration)};
  const auto& tensor = inertia.tensor;
  const SymbolVector& spin = motion.spin;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    wrench.force[i] += inertia.mass * motion.acceleration[i];
    wrench.moment[i] += tensor[i][i] * motion.spin_rate[i] +
                        (tensor[k][k] - tensor[j][j]) * (spin[j] * spin[k]) -
                        tensor[i][j] * motion.tensor(k, i) + tensor[i][k] * motion.tensor(j, i) +
                        tensor[j][k] * (spin[j] * spin[j] - spin[k] * spin[k]);
  }
  return wrench;
}

/// Some of a turning link's inertia is the same at every angle, and takes no torque about the axis. As part
/// of the parent it gives the same torques, and leaves three zeros behind.
std::vector<Inertia> regrouped_inertias(const Arm& arm) {
  std::vector<Inertia> inertias(arm.frames.size());
  for (int i = count_of(arm.frames) - 1; i > 0; --i) {
    const Arm::Frame& frame = arm.frames[i];
    Inertia& own = inertias[i] += frame.inertia;
    if (frame.slides) continue;
    const double across = own.tensor[1][1];
    inertias[frame.parent] +=
        Inertia{own.mass, {0, 0, own.moment[2]}, {{{across, 0, 0}, {0, across, 0}, {}}}}.moved(frame.rest);
    own.mass = own.moment[2] = own.tensor[1][1] = 0;
    own.tensor[0][0] -= across;
  }
  return inertias;
}

std::vector<JointTransform> joint_transforms(const Arm& arm, std::span<const Symbol> positions) {
  std::vector<JointTransform> transforms;
  transforms.reserve(arm.frames.size());
  for (const Arm::Frame& frame : arm.frames) transforms.emplace_back(frame, positions);
  return transforms;
}

}  // namespace

std::vector<Body> bounding_bodies(const Arm& arm, std::span<const Symbol> positions) {
  const std::vector<JointTransform> transforms = joint_transforms(arm, positions);
  std::vector<Body> bodies;
  for (int frame = 0; frame < count_of(arm.frames); ++frame) {
    std::vector<Arm::Ball> balls;
    for (const Arm::Link& link : arm.links) {
      if (link.frame == frame) balls.insert(balls.end(), link.balls.begin(), link.balls.end());
    }
    if (balls.empty()) continue;
    const Arm::Ball bound = ball_around(balls);
    SymbolVector center = symbols_of(bound.center);
    for (int i = frame; i > 0; i = arm.frames[i].parent)
      center = sum_of(transforms[i].origin(), transforms[i].to_parent(center));
    bodies.push_back(ball({center.begin(), center.end()}, bound.radius));
  }
  return bodies;
}

// The recursive Newton-Euler algorithm.
std::vector<Symbol> joint_efforts(const Arm& arm, std::span<const Symbol> positions,
                                  std::span<const Symbol> velocities, std::span<const Symbol> accelerations) {
  const std::vector<JointTransform> transforms = joint_transforms(arm, positions);
  const std::vector<Inertia> inertias = regrouped_inertias(arm);
  std::vector<FrameMotion> motions(arm.frames.size());
  std::vector<Wrench> wrenches(arm.frames.size());
  motions[0].acceleration[2] = kEarthGravity;
  for (int i = 1; i < count_of(arm.frames); ++i) {
    const Arm::Frame& frame = arm.frames[i];
    const JointTransform& transform = transforms[i];
    const FrameMotion& parent = motions[frame.parent];
    FrameMotion& motion = motions[i];
    motion = {
        transform.from_parent(parent.spin), transform.from_parent(parent.spin_rate),
        transform.from_parent(sum_of(parent.acceleration, parent.relative_acceleration(transform.origin())))};
    const Symbol velocity = frame.multiplier * velocities[frame.entry];
    const Symbol coriolis = frame.slides ? 2 * velocity : velocity;
    SymbolVector& driven = frame.slides ? motion.acceleration : motion.spin_rate;
    driven = sum_of(driven, {motion.spin[1] * coriolis, -motion.spin[0] * coriolis,
                             frame.multiplier * accelerations[frame.entry]});
    if (!frame.slides) motion.spin[2] += velocity;
    wrenches[i] = wrench_for(inertias[i], motion);
  }

  std::vector<Symbol> efforts(arm.joints);
  for (int i = count_of(arm.frames) - 1; i > 0; --i) {
    const Arm::Frame& frame = arm.frames[i];
    const Wrench& own = wrenches[i];
    efforts[frame.entry] += frame.multiplier * (frame.slides ? own.force[2] : own.moment[2]);
    const SymbolVector force = transforms[i].to_parent(own.force);
    Wrench& parent = wrenches[frame.parent];
    parent.force = sum_of(parent.force, force);
    parent.moment = sum_of(parent.moment,
                           sum_of(transforms[i].to_parent(own.moment), cross(transforms[i].origin(), force)));
  }
  return efforts;
}

}  // namespace kinostitch
