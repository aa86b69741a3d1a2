// A robot's bodies as exact shapes, and the distance between two of them.

#pragma once

#include <span>
#include <vector>

#include "robots/model.hpp"
#include "tape/interval.hpp"
#include "verify/straight_step.hpp"
#include "world/solid.hpp"

namespace kinostitch {

/// The body in its own frame.
[[nodiscard]] Obstacle shape_of(const BodyShape& body);

/// As `exact::separation`, between two bodies. `solid` is the shape of `other`.
[[nodiscard]] double separation(const exact::Sweep& body, const exact::Sweep& other,
                                const exact::Solid& solid, double enough);

/// Says where a robot's bodies can be within a box of states. Use it from one thread at a time.
class PlacedBodies {
 public:
  explicit PlacedBodies(const Model& model);

  [[nodiscard]] int count() const { return count_of(solids_); }
  /// In its own frame.
  [[nodiscard]] const exact::Solid& solid(int body) const { return solids_[body]; }
  /// The entries of the state that move a body. No others are read from a box.
  [[nodiscard]] const std::vector<int>& moving_entries() const { return poses_.used_inputs(); }

  /// Each writes a sweep for every body, and is false if a pose may be undefined.
  bool place(const StateBox& box, std::span<exact::Sweep> bodies);
  bool place(std::span<const double> state, std::span<exact::Sweep> bodies);

  /// The same in two parts, for a caller that may not need every body.
  void run(const StateBox& box) { poses_.run(box); }
  void run(std::span<const double> state);
  bool read_pose(int body, exact::Sweep& sweep) const;

 private:
  bool read_poses(std::span<exact::Sweep> bodies) const;

  const Model* model_;
  std::vector<exact::Solid> solids_;
  tape::IntervalTape poses_;
  StateBox point_;
};

}  // namespace kinostitch
