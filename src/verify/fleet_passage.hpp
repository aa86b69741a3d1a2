#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kinostitch/trajectory.hpp"
#include "verify/placed_bodies.hpp"
#include "world/extent.hpp"

namespace kinostitch {

/// Where one robot of a fleet is at each time: a trajectory, and a tree of boxes over stretches of it. It
/// never changes.
class Passage {
 public:
  /// The steps between two states. The last stretch has none, and stands for the time after the arrival.
  struct Stretch {
    exact::Extent box;
    int first = 0;
    int last = 0;
    /// In seconds.
    double begin = 0;
    double end = 0;
    /// Its earlier half follows it in the tree, and this is where the later one is. 0 for a leaf.
    int later = 0;
  };

  /// `bodies` are the model's, which must outlive this. After its last state the robot stays there `until`
  /// that time.
  Passage(const Model& model, PlacedBodies& bodies, Trajectory trajectory, double until = kInfinity);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Trajectory& trajectory() const { return trajectory_; }
  [[nodiscard]] int steps() const { return count_of(trajectory_.states) - 1; }
  [[nodiscard]] double until() const { return tree_[0].end; }

  /// The time in steps, up to the last. It is whole at a state, however the time was rounded.
  [[nodiscard]] double progress(double time) const;
  /// Places the bodies for all the time between these. False if a pose may be undefined.
  bool place(double begin, double end, PlacedBodies& bodies, std::span<exact::Sweep> sweeps) const;

  /// Calls `visit(own, theirs)` for the leaves whose boxes are at most `reach` apart, at the same time or
  /// with this robot up to `delay` seconds late, until it returns false. Returns whether it never did.
  /// Without a delay, they come in the order of time.
  template <class Visit>
  bool all_meetings(const Passage& other, double reach, double delay, const Visit& visit) const {
    return descend(0, other, 0, reach, delay, visit);
  }

 private:
  /// Adds the part of the tree over these leaves.
  void grow(int first_leaf, int leaves, PlacedBodies& bodies, std::span<exact::Sweep> sweeps, double until);

  template <class Visit>
  bool descend(int own_node, const Passage& other, int other_node, double reach, double delay,
               const Visit& visit) const {
    const Stretch& own = tree_[own_node];
    const Stretch& theirs = other.tree_[other_node];
    if (theirs.end < own.begin || own.end + delay < theirs.begin || gap_between(own.box, theirs.box) > reach)
      return true;
    if (own.later == 0 && theirs.later == 0) return visit(own, theirs);
    if (theirs.later == 0 || (own.later != 0 && own.last - own.first >= theirs.last - theirs.first)) {
      return descend(own_node + 1, other, other_node, reach, delay, visit) &&
             descend(own.later, other, other_node, reach, delay, visit);
    }
    return descend(own_node, other, other_node + 1, reach, delay, visit) &&
           descend(own_node, other, theirs.later, reach, delay, visit);
  }

  const Model* model_;
  Trajectory trajectory_;
  std::vector<Stretch> tree_;
};

}  // namespace kinostitch
