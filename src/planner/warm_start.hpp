#pragma once

#include "planner/feasibility_solver.hpp"
#include "search/sidestep.hpp"
#include "search/space.hpp"

namespace kinostitch {

/// Repairs what the user brings, with no search. Each function leaves its result with the feasibility solver.
class WarmStart {
 public:
  WarmStart(SearchSpace& space, FeasibilitySolver& feasibility) : space_(space), feasibility_(feasibility) {}

  /// Tries a rough trajectory at several durations.
  bool repair(const Task& task, const Trajectory& rough, const Deadline& deadline);
  /// Tries a list of positions at so many times its own duration.
  bool follow(const Task& task, const Trajectory& positions, double stretch, const Deadline& deadline);
  /// Tries what is left of an old trajectory as it is, then with its faulty part repaired, then all of it.
  /// Its controls, its timing and the end of its recovery change only as far as they must.
  bool reuse(const Task& task, const Trajectory& old, const Deadline& deadline);

  /// Whether the last `reuse` had to go round an obstacle, or reach a start, a place or a goal that is far
  /// off.
  [[nodiscard]] bool reshaped() const { return reshaped_; }

 private:
  /// Whether `rest_` does.
  [[nodiscard]] bool misses_a_place(const Task& task) const;
  /// The state from which `rest_` keeps the usual rules, as far as the task's recovery goes.
  int recovered_at(const Task& task);
  bool repair_part(const Task& task, const Stretch& part, const FeasibilitySolver::Care& care,
                   const Deadline& deadline);

  SearchSpace& space_;
  FeasibilitySolver& feasibility_;
  Trajectory rest_;
  Trajectory part_;
  Trajectory guess_;
  bool reshaped_ = false;
};

}  // namespace kinostitch
