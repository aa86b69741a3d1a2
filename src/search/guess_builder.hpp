#pragma once

#include "search/path.hpp"

namespace kinostitch {

/// Makes a path into the optimiser's first guess: states and controls at the robot's `dt`.
class GuessBuilder {
 public:
  explicit GuessBuilder(SearchSpace& space) : space_(space) {}

  /// If the round has bridges, a long jump is spread over steps of its own, which gives the repair time to
  /// close it.
  void build(const Path& path, Trajectory& guess);

  [[nodiscard]] int bridge_steps(double jump) const;
  /// Appends a primitive, after a bridge of so many steps.
  void append_samples(const Path::Segment& segment, int bridge, Trajectory& guess);

 private:
  [[nodiscard]] int bridge_steps(const Path& path, int joint) const;
  /// As `append_samples`, by the robot's own steps.
  void append_roll_out(const Path::Segment& segment, int bridge, Trajectory& guess);

  SearchSpace& space_;
  Joints joints_;
};

}  // namespace kinostitch
