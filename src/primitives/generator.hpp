#pragma once

#include "primitives/primitive_set.hpp"
#include "repair/optimiser.hpp"
#include "support/random.hpp"

namespace kinostitch {

/// Makes primitives by solving boundary-value problems between random states in open space, and cutting the
/// solutions to random lengths.
class Generator {
 public:
  /// Primitives are made so many at a time, mostly from one solution.
  static constexpr int kBrood = 8;

  explicit Generator(const Dynamics& dynamics)
      : dynamics_(dynamics.placeless()), optimiser_(dynamics_), task_(dynamics_.model) {}

  /// The brood with this number, which is always the same unless the deadline passes. If a few problems don't
  /// fill it, random controls are rolled out. It is short only if those leave the bounds too.
  [[nodiscard]] PrimitiveSet make(int number, const Deadline& deadline);

 private:
  void draw_state(Random& random, StateArray& x) const;
  void draw_problem(Random& random);
  bool solve(Random& random, const Deadline& deadline);
  /// Leaves the optimiser's iterate in `trajectory_`, on the robot's own steps.
  void put_on_steps(const Deadline& deadline);
  void cut(Random& random, PrimitiveSet& brood);
  void roll_out(Random& random, PrimitiveSet& brood);
  /// Of a piece of `trajectory_`, rolled out from its first state.
  [[nodiscard]] int steps_within_bounds(int first, int steps);

  const Dynamics& dynamics_;
  Optimiser optimiser_;
  Task task_;
  Trajectory trajectory_;
  std::vector<double> scratch_;
};

}  // namespace kinostitch
