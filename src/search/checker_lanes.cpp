#include "search/checker.hpp"
#include "simd/lanes.hpp"

namespace kinostitch {

using simd::Doubles;
using simd::kDoubles;
using simd::load;
using simd::store;

template <>
void place_samples<simd::kIsa>(const Symmetry& symmetry, const float* samples, int entries, double duration,
                               const Frame& frame, simd::Table<double>& states) {
  double* const rows = states[0];
  for (int i = 0; i < entries * kSamples; i += kDoubles) store(rows + i, simd::widen(samples + i));
  const auto add = [&](int entry, double offset, double slope) {
    for (int i = 0; i < kSamples; i += kDoubles) {
      Doubles sample{};
      for (int lane = 0; lane < kDoubles; ++lane) sample[lane] = i + lane;
      store(rows + entry * kSamples + i, load(rows + entry * kSamples + i) + offset + slope * sample);
    }
  };
  const auto rotate = [&](int first, int second, double cos, double sin) {
    for (int i = 0; i < kSamples; i += kDoubles) {
      const Doubles x = load(rows + first * kSamples + i);
      const Doubles y = load(rows + second * kSamples + i);
      store(rows + first * kSamples + i, cos * x - sin * y);
      store(rows + second * kSamples + i, sin * x + cos * y);
    }
  };

  if (symmetry.turns) {
    rotate(0, 1, frame.cos, frame.sin);
    if (symmetry.velocity[0] >= 0 && symmetry.velocity[1] >= 0) {
      rotate(symmetry.velocity[0], symmetry.velocity[1], frame.cos, frame.sin);
    }
    for (const int heading : symmetry.headings) add(heading, frame.yaw, 0);
    if (const int q = symmetry.attitude; q >= 0) {
      const double half_cos = simd::cos(simd::splat(frame.yaw / 2))[0];
      const double half_sin = simd::sin(simd::splat(frame.yaw / 2))[0];
      rotate(q, q + 1, half_cos, half_sin);
      rotate(q + 3, q + 2, half_cos, half_sin);
    }
  }
  for (int axis = 0; axis < symmetry.positions; ++axis) {
    add(axis, frame.position[axis], frame.velocity[axis] * duration / (kSamples - 1));
    if (symmetry.boosts[axis]) add(symmetry.velocity[axis], frame.velocity[axis], 0);
  }
  for (std::size_t j = 0; j < symmetry.slides.size(); ++j) add(symmetry.slides[j], frame.slide[j], 0);
}

template <>
bool samples_within<simd::kIsa>(const double* rows, int count, const double* low, const double* high) {
  Doubles slack{};
  Doubles sum{};
  for (int row = 0; row < count; ++row) {
    for (int i = 0; i < kSamples; i += kDoubles) {
      const Doubles value = load(rows + row * kSamples + i);
      slack = simd::min(slack, simd::min(value - low[row], high[row] - value));
      sum += value;
    }
  }
  // The sum catches NaN.
  return simd::below(slack, Doubles{}) == 0 && simd::below(sum * 0, simd::splat(1.0)) == (1U << kDoubles) - 1;
}

}  // namespace kinostitch
