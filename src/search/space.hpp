#pragma once

#include <vector>

#include "search/checker.hpp"
#include "search/primitive_costs.hpp"
#include "search/round.hpp"
#include "search/tree.hpp"

namespace kinostitch {

/// What every search moves in: states and the distance between them, and primitives, with where they lead,
/// what they cost and whether they are free.
class SearchSpace {
 public:
  SearchSpace(const Dynamics& dynamics, const Metric& metric, const PrimitiveIndex& primitives);

  void set_task(const Task& task);
  /// `primitives` must begin with those of every round before.
  void set_round(const PrimitiveIndex& primitives, const Round& round);

  [[nodiscard]] NodeState node_state(const StateArray& x) const;
  /// The state at a node, in full.
  [[nodiscard]] StateArray state_of(const Tree& tree, int node);
  /// The distance that δ is in.
  [[nodiscard]] double distance(const NodeState& a, const NodeState& b) const;
  /// A state as it is seen from its own frame.
  [[nodiscard]] StateArray localised(StateArray x) const;
  /// From such a state to where a primitive applies, in the robot's own distance, which the round must use.
  [[nodiscard]] double jump(const StateArray& local, Direction direction, int primitive) const {
    return dynamics_.model.distance(local, applying_[static_cast<int>(direction)][primitive]);
  }

  /// Where a primitive that is put into a frame begins, and where it leads from the frame of a node.
  [[nodiscard]] NodeState start_of(int primitive, const Frame& frame) const;
  [[nodiscard]] NodeState end_of(int primitive, const Frame& frame, Direction direction);
  /// The same in place, since a state is large and most of it unused.
  void write_start(int primitive, const Frame& frame, NodeState& start) const;
  void write_end(int primitive, const Frame& frame, Direction direction, NodeState& end);
  [[nodiscard]] StateArray first_state(int primitive, const Frame& frame) const {
    return placed_end(primitive, frame, false);
  }
  /// Its every state and control, by the robot's own steps. The next call overwrites them.
  const Trajectory& roll_out(int primitive, const Frame& frame);

  /// What it costs to follow a primitive: its duration, or the round's ride.
  [[nodiscard]] double cost(int primitive) const {
    return primitives_->duration(primitive) + (round_.ride != nullptr ? costs_.extra()[primitive] : 0);
  }
  /// What it costs to go on in one gear after another.
  [[nodiscard]] double shift_cost(float from, float to) const {
    return from * to < 0 ? round_.ride->gear_change : 0;
  }
  /// Only for a round with a ride.
  [[nodiscard]] const PrimitiveCosts& costs() const { return costs_; }
  /// Finds those of the indexed primitives now, and not in a query.
  void prepare(const RideCost& ride) { costs_.update(ride, *primitives_, primitives_->size()); }
  /// How a primitive from a node would reach a new one. Every search sums its costs here.
  [[nodiscard]] Tree::Link link(const Tree& tree, int node, int primitive) const;

  /// Whether a primitive is free at its samples.
  [[nodiscard]] bool free(int primitive, const Frame& frame, bool recovering = false);
  /// Whether each of the states is.
  [[nodiscard]] bool free(const Rows& states, bool recovering = false);
  /// Whether a motion from a node begins within the task's recovery; see `Checker::free`.
  [[nodiscard]] bool recovering(const Tree& tree, int node) const {
    return tree.forward() && tree[node].time < task_->recovery.steps * dynamics_.model.dt;
  }
  /// Whether the straight line between two states is; always so unless the round tests jumps.
  [[nodiscard]] bool jump_free(const StateArray& from, const StateArray& to);

  [[nodiscard]] const Dynamics& dynamics() const { return dynamics_; }
  [[nodiscard]] const Metric& metric() const { return metric_; }
  [[nodiscard]] const PrimitiveIndex& primitives() const { return *primitives_; }
  [[nodiscard]] const Task& task() const { return *task_; }
  [[nodiscard]] const Round& round() const { return round_; }
  [[nodiscard]] const SearchTuning& tuning() const { return *round_.tuning; }
  [[nodiscard]] Checker& checker() { return checker_; }

 private:
  /// A primitive's first or last state, once it is put into a frame.
  [[nodiscard]] StateArray placed_end(int primitive, const Frame& frame, bool last) const;

  const Dynamics& dynamics_;
  const Metric& metric_;
  const PrimitiveIndex* primitives_;
  const Task* task_ = nullptr;
  Round round_;
  Checker checker_;
  PrimitiveCosts costs_;
  Point origin_{};
  /// For each direction, the states at which the primitives apply, each in its own frame.
  std::array<Rows, 2> applying_;
  Trajectory motion_;
  std::vector<double> scratch_;
};

}  // namespace kinostitch
