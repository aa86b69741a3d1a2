#include "planner/repairer.hpp"

#include <cmath>
#include <cstdio>

#include "support/knob.hpp"

namespace kinostitch {

Repairer::Repairer(const Dynamics& dynamics) : dynamics_(dynamics), optimiser_(dynamics) {}

void Repairer::set_query(const Query& query) {
  query_ = &query;
  optimiser_.set_task(query.task);
}

bool Repairer::repair(const Trajectory& guess, const Deadline& deadline) {
  const int steps = static_cast<int>(std::ceil(KNOB(stretch, 1.05) * count_of(guess.actions)));
  const int hold = optimiser_.usual_hold(steps);
  if (KNOB(free_first, 0) == 0) {
    if (repair(guess, steps, hold, deadline)) return true;
    if (optimiser_.cost() > KNOB(hopeful, 0.01)) return false;
    optimiser_.loosen();
  } else {
    optimiser_.load(guess, steps, hold);
  }
  if (KNOB(verbose, 0)) std::printf("  free pace\n");
  if (!optimiser_.make_feasible(deadline, true)) return false;
  optimiser_.extract(candidate_);
  optimiser_.load(candidate_, static_cast<int>(std::ceil(optimiser_.length())), hold);
  optimiser_.tighten();
  return finish(deadline);
}

bool Repairer::repair(const Trajectory& guess, int steps, int hold, const Deadline& deadline) {
  optimiser_.load(guess, steps, hold);
  return finish(deadline);
}

bool Repairer::finish(const Deadline& deadline) {
  for (int look = 0; look < 4 && optimiser_.make_feasible(deadline); ++look) {
    optimiser_.extract(candidate_);
    candidate_.dt = dynamics_.model.dt;
    if (verifier_->valid(query_->start, query_->goal, candidate_)) {
      std::swap(verified_, candidate_);
      return true;
    }
    if (KNOB(verbose, 0))
      std::printf("  %s\n",
                  verifier_->violations(query_->start, query_->goal, candidate_)[0].message.c_str());
    optimiser_.look_closer();
  }
  return false;
}

}  // namespace kinostitch
