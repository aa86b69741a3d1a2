#pragma once

#include <optional>

#include "planner/query.hpp"
#include "repair/optimiser.hpp"
#include "verify/verifier.hpp"

namespace kinostitch {

/// Makes guesses into verified trajectories. It is the planner's only source of them.
class Repairer {
 public:
  explicit Repairer(const Dynamics& dynamics);

  void set_verifier(const Verifier& verifier) { verifier_ = verifier; }
  void set_query(const Query& query);

  /// Keeps the guess's duration if that will do, and otherwise lengthens it where it is tight.
  bool repair(const Trajectory& guess, const Deadline& deadline);
  /// To exactly so many steps.
  bool repair(const Trajectory& guess, int steps, int hold, const Deadline& deadline);

  /// What the last repair that succeeded gave.
  [[nodiscard]] const Trajectory& trajectory() const { return verified_; }
  [[nodiscard]] Optimiser& optimiser() { return optimiser_; }

 private:
  bool finish(const Deadline& deadline);

  const Dynamics& dynamics_;
  const Query* query_ = nullptr;
  std::optional<Verifier> verifier_;
  Optimiser optimiser_;
  Trajectory candidate_;
  Trajectory verified_;
};

}  // namespace kinostitch
