#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "verify/fleet_verifier.hpp"
#include "world/mover.hpp"

namespace kinostitch::fleet {

/// The room that one robot takes up in time, which the others plan round. Threads share it.
class Claim {
 public:
  enum class Kind {
    /// A robot that has no plan yet needs its start for a while. The others respect that if they can.
    kHold,
    /// It goes to a refuge, and stands there until it is planned for.
    kAside,
    kArrival,
  };

  Claim(Kind of_kind, Passage taken) : kind(of_kind), passage(std::move(taken)) {}

  /// Whether no other firm claim may ever conflict with it.
  [[nodiscard]] bool firm() const { return kind != Kind::kHold; }
  [[nodiscard]] const Trajectory& trajectory() const { return passage.trajectory(); }

  /// Adds its bodies as the planner of another robot sees them: all along, or only standing at the last
  /// state.
  void add_moving(FleetVerifier& verifier, Traffic& traffic) const;
  void add_standing(FleetVerifier& verifier, Traffic& traffic) const;

  const Kind kind;
  const Passage passage;

 private:
  /// Most claims are never shown to a planner.
  struct Lazy {
    std::once_flag made;
    Traffic movers;
  };

  void add(Lazy& lazy, int first_step, FleetVerifier& verifier, Traffic& traffic) const;

  mutable Lazy moving_;
  mutable Lazy standing_;
};

/// One for each robot. A null one takes up no room.
using Layout = std::vector<std::shared_ptr<const Claim>>;

/// With null in place of the claims of one kind.
[[nodiscard]] Layout without(Claim::Kind kind, Layout layout);

}  // namespace kinostitch::fleet
