#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "verify/fleet_passage.hpp"

namespace kinostitch {

/// Two robots that are too close.
struct Conflict {
  double time = 0;
  /// By how much, or infinity if they can't be shown to be apart.
  double amount = 0;
  /// Whether both are at a state of their trajectories.
  bool at_states = false;
};

/// Judges, exactly and in double, whether two robots keep apart: at their states and all the way between
/// them. Their models must outlive it. Use it from one thread at a time.
class FleetVerifier {
 public:
  explicit FleetVerifier(double separation) : separation_(separation) {}

  [[nodiscard]] double separation() const { return separation_; }
  [[nodiscard]] PlacedBodies& bodies_of(const Model& model);
  [[nodiscard]] Passage passage(const Model& model, Trajectory trajectory, double until = kInfinity) {
    return {model, bodies_of(model), std::move(trajectory), until};
  }

  /// It keeps a hundredth of each tolerance in hand, as `Verifier::valid` does.
  [[nodiscard]] std::optional<Conflict> first_conflict(const Passage& one, const Passage& other);
  /// The worst moment of each spell of conflict, in order.
  [[nodiscard]] std::vector<Conflict> conflicts(const Passage& one, const Passage& other);

 private:
  class Pair;
  /// Tells `found` of conflicts in order, until it returns false.
  void judge(const Passage& one, const Passage& other, double share_of_tolerance,
             const std::function<bool(const Conflict&)>& found);

  double separation_;
  std::unordered_map<const Model*, PlacedBodies> bodies_;
  std::vector<exact::Sweep> sweeps_ = std::vector<exact::Sweep>(2 * Model::kMaxBodies);
};

/// A lower bound on the signed distance between two robots, which is exact for still ones if it is below
/// `enough`. The second one's sweeps are of `shapes`.
[[nodiscard]] double least_separation(std::span<const exact::Sweep> one, std::span<const exact::Sweep> other,
                                      const PlacedBodies& shapes, double enough);

}  // namespace kinostitch
