#include "primitives/metric.hpp"

#include <algorithm>
#include <cmath>

#include "support/knob.hpp"

namespace kinostitch {

Metric::Metric(const Dynamics& dynamics) : model_(dynamics.model), symmetry_(dynamics.symmetry) {
  for (int i = 0; i < model_.state_size(); ++i) {
    weight_[i] = 1 / dynamics.scales.state[i];
    in_key_[i] = i >= positions();
    if (i < positions())
      weight_[i] *= KNOB(m_pos, 1.17);
    else if (model_.state[i].kind == Entry::Kind::kBounded)
      weight_[i] *= KNOB(m_bounded, 0.832);
  }
  first_key_ = positions();
  for (int axis = 0; axis < positions(); ++axis) {
    if (!symmetry_.boosts[axis]) continue;
    in_key_[symmetry_.velocity[axis]] = false;
    weight_[symmetry_.velocity[axis]] *= KNOB(m_vel, 0.884);
    ++first_key_;
  }
  if (symmetry_.turns) {
    first_key_ += 2;
    // Of a quaternion without yaw, z is 0; and it changes by half the angle.
    const bool by_attitude = symmetry_.headings.empty();
    const int entry = by_attitude ? model_.attitude + 2 : symmetry_.headings[0];
    in_key_[entry] = false;
    yaw_weight_ = by_attitude ? KNOB(m_yaw3, 0.756) * weight_[entry] / 2 : weight_[entry];
    if (symmetry_.boosts[0]) weight_[symmetry_.velocity[1]] = weight_[symmetry_.velocity[0]];
  }
  Features key{};
  size_ = first_key_ + write_key({}, key.data());
}

int Metric::write_key(const StateArray& local, float* key) const {
  int count = 0;
  const auto write = [&](double value) { key[count++] = static_cast<float>(value); };
  for (int i = 0; i < model_.state_size(); ++i) {
    if (!in_key_[i]) continue;
    if (model_.is_angle(i)) {
      write(weight_[i] * std::cos(local[i]));
      write(weight_[i] * std::sin(local[i]));
    } else {
      const bool negate = model_.state[i].kind == Entry::Kind::kAttitude && local[model_.attitude + 3] < 0;
      write(weight_[i] * (negate ? -local[i] : local[i]));
    }
  }
  return count;
}

Frame Metric::split(std::span<const double> x, float* key) const {
  const Frame frame = symmetry_.frame_of(x);
  StateArray local{};
  std::copy_n(x.begin(), model_.state_size(), local.begin());
  symmetry_.localise(frame, 0, local);
  write_key(local, key);
  return frame;
}

void Metric::embed(const Frame& frame, const Point& origin, float* features) const {
  const auto write = [&](double value) { *features++ = static_cast<float>(value); };
  for (int axis = 0; axis < positions(); ++axis) write(weight_[axis] * (frame.position[axis] - origin[axis]));
  for (int axis = 0; axis < positions(); ++axis) {
    if (symmetry_.boosts[axis]) write(weight_[symmetry_.velocity[axis]] * frame.velocity[axis]);
  }
  if (symmetry_.turns) {
    write(yaw_weight_ * frame.cos);
    write(yaw_weight_ * frame.sin);
  }
}

void Metric::localise(const Features& from, const Frame& frame, Features& target) const {
  for (int i = 0; i < first_key_ - (symmetry_.turns ? 2 : 0); ++i) target[i] -= from[i];
  if (!symmetry_.turns) return;
  const auto turn_back = [&](int i) {
    const double x = target[i];
    target[i] = static_cast<float>(frame.cos * x + frame.sin * target[i + 1]);
    target[i + 1] = static_cast<float>(frame.cos * target[i + 1] - frame.sin * x);
  };
  turn_back(0);
  if (symmetry_.boosts[0]) turn_back(positions());
  turn_back(first_key_ - 2);
}

float Metric::distance(const Features& a, const Features& b, int first) const {
  float sum = 0;
  for (int i = first; i < size_; ++i) sum += square(a[i] - b[i]);
  return std::sqrt(sum);
}

Frame Metric::compose(const Frame& outer, const Frame& inner, double time) {
  Frame frame{outer.yaw + inner.yaw, outer.cos * inner.cos - outer.sin * inner.sin,
              outer.sin * inner.cos + outer.cos * inner.sin, outer.turned(inner.position),
              outer.turned(inner.velocity)};
  for (int axis = 0; axis < 3; ++axis) {
    frame.position[axis] += outer.position[axis] + time * outer.velocity[axis];
    frame.velocity[axis] += outer.velocity[axis];
  }
  return frame;
}

Frame Metric::invert(const Frame& frame, double time) {
  Frame inverse{-frame.yaw, frame.cos, -frame.sin};
  const Point position = inverse.turned(frame.position);
  const Point velocity = inverse.turned(frame.velocity);
  for (int axis = 0; axis < 3; ++axis) {
    inverse.position[axis] = time * velocity[axis] - position[axis];
    inverse.velocity[axis] = -velocity[axis];
  }
  return inverse;
}

}  // namespace kinostitch
