#pragma once

#include "planner/repairer.hpp"
#include "search/expander.hpp"

namespace kinostitch {

/// Repairs what the user brings, with no search. Each function leaves its result with the repairer.
class Mender {
 public:
  Mender(Expander& expander, Repairer& repairer) : expander_(expander), repairer_(repairer) {}

  /// Tries a rough trajectory at several durations.
  bool repair(const Task& task, const Trajectory& rough, const Deadline& deadline);
  /// Tries what is left of an old trajectory as it is, then with its faulty part repaired, then all of it.
  bool reuse(const Task& task, const Trajectory& old, const Deadline& deadline);

 private:
  [[nodiscard]] int nearest_state(const Task& task, const Rows& states) const;
  bool repair_part(const Task& task, int first, int last, const Deadline& deadline);

  Expander& expander_;
  Repairer& repairer_;
  Trajectory rest_;
  Trajectory part_;
  Trajectory guess_;
};

}  // namespace kinostitch
