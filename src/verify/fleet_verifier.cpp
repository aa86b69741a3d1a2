// A stretch of time is accepted if all that the two robots sweep in it is apart. Otherwise it is cut: at the
// states of either robot, and then into halves.

#include "verify/fleet_verifier.hpp"

#include <cmath>

#include "verify/tolerances.hpp"

namespace kinostitch {

double least_separation(std::span<const exact::Sweep> one, std::span<const exact::Sweep> other,
                        const PlacedBodies& shapes, double enough) {
  for (const exact::Sweep& body : one) {
    for (int i = 0; i < count_of(other); ++i)
      enough = std::min(enough, separation(body, other[i], shapes.solid(i), enough));
  }
  return enough;
}

class FleetVerifier::Pair {
 public:
  Pair(FleetVerifier& verifier, const Passage& one, const Passage& other, double share_of_tolerance,
       const std::function<bool(const Conflict&)>& found)
      : one_(one),
        other_(other),
        own_bodies_(verifier.bodies_of(one.model())),
        other_bodies_(verifier.bodies_of(other.model())),
        own_sweeps_(std::span(verifier.sweeps_).first(own_bodies_.count())),
        other_sweeps_(std::span(verifier.sweeps_).last(other_bodies_.count())),
        separation_(verifier.separation_),
        at_states_(share_of_tolerance * tolerance::kPenetration),
        between_(share_of_tolerance * tolerance::kPenetrationBetween),
        found_(found) {}

  /// False once the caller has heard enough, as for the functions below.
  bool judge(double begin, double end) {
    if (shortfall(begin, end) <= at_states_) return true;
    for (const Passage* passage : {&one_, &other_}) {
      const double first = std::floor(passage->progress(begin)) + 1;
      const double last = std::ceil(passage->progress(end)) - 1;
      if (first > last) continue;
      const double cut = std::floor((first + last) / 2) * passage->model().dt;
      return judge(begin, cut) && judge(cut, end);
    }
    parts_ = 0;
    std::optional<Conflict> conflict = conflict_at(begin);
    if (!conflict) conflict = conflict_at(end);
    if (!conflict && begin < end) conflict = conflict_within(begin, end, 0);
    return !conflict || found_(*conflict);
  }

 private:
  /// Past these, a pose jumps or all but touches the tolerance.
  static constexpr int kDeepest = 40;
  static constexpr int kMostPieces = 1 << 18;

  /// An upper bound on how much too close they come, which is exact for an instant.
  double shortfall(double begin, double end) {
    if (!one_.place(begin, end, own_bodies_, own_sweeps_) ||
        !other_.place(begin, end, other_bodies_, other_sweeps_))
      return kInfinity;
    return separation_ - least_separation(own_sweeps_, other_sweeps_, other_bodies_, separation_);
  }

  std::optional<Conflict> conflict_at(double time) {
    const auto is_whole = [](double steps) { return steps == std::floor(steps); };
    const Conflict conflict{time, shortfall(time, time),
                            is_whole(one_.progress(time)) && is_whole(other_.progress(time))};
    if (conflict.amount <= (conflict.at_states ? at_states_ : between_)) return std::nullopt;
    return conflict;
  }

  std::optional<Conflict> conflict_within(double begin, double end, int depth) {
    if (shortfall(begin, end) <= between_) return std::nullopt;
    const double middle = (begin + end) / 2;
    if (const double amount = shortfall(middle, middle); amount > between_) return Conflict{middle, amount};
    if (depth == kDeepest || ++parts_ > kMostPieces) return Conflict{middle, kInfinity};
    if (auto conflict = conflict_within(begin, middle, depth + 1)) return conflict;
    return conflict_within(middle, end, depth + 1);
  }

  const Passage& one_;
  const Passage& other_;
  PlacedBodies& own_bodies_;
  PlacedBodies& other_bodies_;
  std::span<exact::Sweep> own_sweeps_;
  std::span<exact::Sweep> other_sweeps_;
  double separation_;
  /// The most that passes.
  double at_states_;
  double between_;
  const std::function<bool(const Conflict&)>& found_;
  int parts_ = 0;
};

PlacedBodies& FleetVerifier::bodies_of(const Model& model) {
  return bodies_.try_emplace(&model, model).first->second;
}

void FleetVerifier::judge(const Passage& one, const Passage& other, double share_of_tolerance,
                          const std::function<bool(const Conflict&)>& found) {
  std::optional<Pair> pair;
  one.all_meetings(other, separation_, 0, [&](const Passage::Stretch& own, const Passage::Stretch& theirs) {
    const double begin = std::max(own.begin, theirs.begin);
    const bool both_stand = own.first == own.last && theirs.first == theirs.last;
    const double end = both_stand ? begin : std::min(own.end, theirs.end);
    // An instant at which two leaves only meet belongs to others too.
    if (begin == end && !both_stand) return true;
    if (!pair) pair.emplace(*this, one, other, share_of_tolerance, found);
    return pair->judge(begin, end);
  });
}

std::optional<Conflict> FleetVerifier::first_conflict(const Passage& one, const Passage& other) {
  std::optional<Conflict> first;
  judge(one, other, 0.99, [&](const Conflict& conflict) {
    first = conflict;
    return false;
  });
  return first;
}

std::vector<Conflict> FleetVerifier::conflicts(const Passage& one, const Passage& other) {
  const double longest_pause = 1.5 * std::max(one.model().dt, other.model().dt);
  std::vector<Conflict> spells;
  double latest = -kInfinity;
  judge(one, other, 1, [&](const Conflict& conflict) {
    if (conflict.time > latest + longest_pause) spells.push_back(conflict);
    if (conflict.amount > spells.back().amount) spells.back() = conflict;
    latest = conflict.time;
    return true;
  });
  return spells;
}

}  // namespace kinostitch
