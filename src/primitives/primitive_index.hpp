#pragma once

#include <array>
#include <utility>
#include <vector>

#include "primitives/metric.hpp"
#include "primitives/primitive_set.hpp"

namespace kinostitch {

enum class Direction { kForward, kBackward };

/// Primitives as the search reads them, each in the frame of its first state.
class PrimitiveIndex {
 public:
  /// A primitive is checked for collisions at this many states, evenly spaced from its first to its last.
  static constexpr int kSamples = 2 * simd::kGroup;

  /// The primitives as a tree that grows in one direction sees them. Backwards, each is reversed: it applies
  /// at its last state, and leads to its first in negative time.
  struct View {
    /// Blocks of `simd::kFloatGroup` primitives, in which each row holds one number for them all.
    /// `keys` has the key where the primitive applies.
    simd::Table<float> keys;
    /// The features of the state that it leads to; then where the position is `look_ahead` seconds after
    /// that, if it drifts on; then the signed duration.
    simd::Table<float> ends;
    /// The frame of that state.
    std::vector<Frame> frames;
    /// That position, before it is scaled.
    std::vector<Point> ahead;
  };

  PrimitiveIndex(const Dynamics& dynamics, const Metric& metric, std::vector<double> mean_control)
      : dynamics_(dynamics.placeless()),
        metric_(metric),
        motions_(dynamics.model),
        mean_control_(std::move(mean_control)) {}

  void add(const PrimitiveSet& motions);

  [[nodiscard]] int size() const { return motions_.size(); }
  /// The memory that a motion like these takes here, but for what containers hold in reserve.
  [[nodiscard]] std::size_t bytes_each(const PrimitiveSet& motions) const;
  [[nodiscard]] const PrimitiveSet& motions() const { return motions_; }
  [[nodiscard]] const View& view(Direction direction) const { return views_[static_cast<int>(direction)]; }
  [[nodiscard]] double duration(int primitive) const {
    return motions_.steps(primitive) * dynamics_.model.dt;
  }
  /// `kSamples` values of each state entry.
  [[nodiscard]] const float* samples(int primitive) const { return samples_[primitive]; }
  /// The key of the state that a primitive leads to.
  void end_key(Direction direction, int primitive, float* key) const;
  /// In seconds; see `MetricTuning::look_ahead`.
  [[nodiscard]] double look_ahead() const;
  /// That of the first primitives, however many are here.
  [[nodiscard]] const std::vector<double>& mean_control() const { return mean_control_; }

 private:
  void roll_out(int first, int count, Runner& runner, simd::Table<double>& states) const;
  void index(int primitive, const simd::Table<double>& states, int lane);

  const Dynamics& dynamics_;
  const Metric& metric_;
  PrimitiveSet motions_;
  std::vector<double> mean_control_;
  simd::Table<float> samples_;
  std::array<View, 2> views_;
};

}  // namespace kinostitch
