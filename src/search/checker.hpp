#pragma once

#include <optional>
#include <span>

#include "dynamics/arm_clearance.hpp"
#include "primitives/primitive_index.hpp"
#include "search/drift.hpp"
#include "task/task.hpp"

namespace kinostitch {

inline constexpr int kSamples = PrimitiveIndex::kSamples;

/// Tests short motions against the bounds, the robot's limits and the obstacles, all their samples at once.
class Checker {
 public:
  explicit Checker(const Dynamics& dynamics);

  void set_task(const Task& task);
  /// See `Round::penetration`. A new task starts with none.
  void allow_penetration(double share) { penetration_ = share; }

  /// Puts a primitive into a frame. Its samples are then `states()`.
  void place(const PrimitiveIndex& primitives, int primitive, const Frame& frame);
  /// The same for the straight line between two states.
  void join(std::span<const double> from, std::span<const double> to);
  /// The same for rows evenly spaced from `first` up to `last`, with the position moved by `offset`.
  void take(const Rows& rows, int first, int last, const Point& offset);
  /// Whether all of `states()` are free. A motion that is `recovering` may be as far into the margin, and
  /// past each bound, as the task's start is.
  [[nodiscard]] bool free(bool recovering = false);

  /// Finds the bodies' poses at `states()`, as `free` does.
  void find_poses() { runner_.run(dynamics_.poses, kSamples / simd::kGroup); }
  /// Whether those keep clear of the task's traffic, if the motion begins at `time`.
  [[nodiscard]] bool clear(double time, double duration, bool recovering = false);
  /// The time from which those of the first state keep clear of `others` for ever.
  [[nodiscard]] double clear_from(const Traffic& others) const;

  /// The state at a share of the motion.
  void write_state(double share, std::span<double> x) const;
  [[nodiscard]] StateArray state_at(double share) const;
  /// How far `Drift` moved the end of the last primitive placed. Only for a robot that has one.
  [[nodiscard]] const StateArray& drift() const { return drift_->offset(); }
  /// A row for each entry, and `PrimitiveIndex::kSamples` columns.
  [[nodiscard]] const simd::Table<double>& states() const { return states_; }

 private:
  /// What a state must keep to.
  struct Rules {
    StateArray low{};
    StateArray high{};
    std::array<double, Model::kMaxLimits> least{};
    std::array<double, Model::kMaxLimits> most{};
    /// How far a body may be within the margin.
    double depth = 0;
  };

  void widen_to_start(Rules& rules);
  /// How far a body gets into the obstacles and their margin.
  [[nodiscard]] double depth_of(const BodyBatch& batch) const;

  const Dynamics& dynamics_;
  const Task* task_ = nullptr;
  double penetration_ = 0;
  Rules usual_;
  Rules recovering_;
  Runner runner_;
  std::optional<Drift> drift_;
  /// For an arm, it takes the place of the bodies.
  std::optional<ArmClearance> arm_;
  simd::Table<double> states_;
  /// Those of the samples, if they are known and a limit uses them.
  simd::Table<double> controls_;
  bool has_controls_ = false;
  simd::Table<double> poses_;
};

/// `Symmetry::place` for a primitive's samples.
template <simd::Isa>
void place_samples(const Symmetry& symmetry, const float* samples, int entries, double duration,
                   const Frame& frame, simd::Table<double>& states);

/// Whether `PrimitiveIndex::kSamples` values of each of `count` rows lie within that row's bounds.
template <simd::Isa>
bool samples_within(const double* rows, int count, const double* low, const double* high);

}  // namespace kinostitch
