#include "fleet/timetable.hpp"

#include <algorithm>
#include <cmath>

#include "task/guess.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch::fleet {
namespace {

constexpr int kWordBits = 64;
/// Most delays are short, and the work grows with the longest that is allowed for.
constexpr int kFirstWidth = 128;
constexpr int kWidening = 4;
/// Bounds the memory, to 64 MB.
constexpr double kMostCells = 1 << 28;
/// Cells are tested at their states. What passes those and fails between them is blocked afterwards.
constexpr int kMostAmendments = 24;

Trajectory without_waits(const Model& model, const Trajectory& route) {
  Trajectory bare;
  start_guess(model, route.states[0], bare);
  for (int k = 0; k < count_of(route.actions); ++k) {
    if (!std::ranges::equal(route.states[k], route.states[k + 1])) append_steps(route, k, k + 1, bare);
  }
  return bare;
}

Trajectory with_waits(const Passage& route, const std::vector<int>& stops, std::span<const double> control) {
  const Trajectory& bare = route.trajectory();
  Trajectory timed{bare.dt, Rows(stops.size(), bare.states.width()), Rows(stops.size() - 1, control.size())};
  for (std::size_t t = 0; t < stops.size(); ++t) {
    std::ranges::copy(bare.states[stops[t]], timed.states[t].begin());
    if (t + 1 < stops.size())
      std::ranges::copy(stops[t + 1] == stops[t] ? control : bare.actions[stops[t]],
                        timed.actions[t].begin());
  }
  return timed;
}

/// The first step at or after a time, for times up to infinity.
int step_from(double time, double dt) { return static_cast<int>(std::min(std::ceil(time / dt - 1e-6), 1e9)); }

}  // namespace

void Timetable::Poses::reset(const Passage& passage, double dt, FleetVerifier& verifier) {
  passage_ = &passage;
  bodies_ = &verifier.bodies_of(passage.model());
  dt_ = dt;
  known_.assign(step_from(passage.trajectory().duration(), dt) + 1, 0);
  sweeps_.resize(std::max(sweeps_.size(), known_.size() * bodies_->count()));
  outer_.clear();
  inner_.clear();
  for (const BodyShape& body : passage.model().bodies) {
    outer_.push_back(body.outer_radius());
    inner_.push_back(body.footprint ? -kInfinity : body.inner_radius());
  }
}

std::span<const exact::Sweep> Timetable::Poses::at(int step) {
  step = std::min(step, count_of(known_) - 1);
  const auto sweeps = std::span(sweeps_).subspan(step * outer_.size(), outer_.size());
  if (std::exchange(known_[step], 1) == 0) passage_->place(step * dt_, step * dt_, *bodies_, sweeps);
  return sweeps;
}

bool Timetable::Poses::too_close(int step, Poses& other, int other_step, double separation) {
  const double needed = separation - tolerance::kPenetration / 2;
  const auto own = at(step);
  const auto theirs = other.at(other_step);
  for (int i = 0; i < count_of(own); ++i) {
    for (int j = 0; j < count_of(theirs); ++j) {
      const double apart = norm(Vector3{own[i].center} - Vector3{theirs[j].center}) - needed;
      if (apart >= outer_[i] + other.outer_[j]) continue;
      if (apart < inner_[i] + other.inner_[j] ||
          kinostitch::separation(own[i], theirs[j], other.bodies_->solid(j), needed) < needed)
        return true;
    }
  }
  return false;
}

std::optional<Passage> Timetable::fit(const Request& request, const Layout& others,
                                      const Deadline& deadline) {
  const Model& model = request.model;
  culprits_.clear();
  Passage route = verifier_.passage(model, without_waits(model, request.route));
  steps_ = route.steps();
  if (steps_ >= request.fewer_than) return std::nullopt;
  double last_change = 0;
  for (int robot = 0; robot < count_of(others); ++robot) {
    if (!others[robot]) continue;
    const Passage& other = others[robot]->passage;
    const bool stays = std::isinf(other.until());
    last_change = std::max(last_change, stays ? other.trajectory().duration() : other.until());
    const std::optional<Conflict> conflict = verifier_.first_conflict(route, other);
    if (!conflict) continue;
    if (stays && conflict->time >= other.trajectory().duration()) {
      culprits_ = {robot};
      return std::nullopt;
    }
    culprits_.push_back(robot);
  }
  if (culprits_.empty()) return route;

  const Rows& states = route.trajectory().states;
  Standstill standstill(model, states[0]);
  can_wait_.resize(steps_ + 1);
  for (int k = 0; k <= steps_; ++k)
    can_wait_[k] = standstill.holds(states[k]) || std::ranges::equal(states[k], request.pause);
  if (std::ranges::count(can_wait_, 1) == 0) return std::nullopt;
  own_.reset(route, model.dt, verifier_);
  const int widest = std::min({request.fewer_than - steps_, step_from(last_change, model.dt) + 2,
                               static_cast<int>(kMostCells / (steps_ + 1))});
  for (int width = kFirstWidth; !deadline.passed(); width *= kWidening) {
    if (auto passage = fit_within(std::min(width, widest), route, standstill, others, deadline))
      return passage;
    if (width >= widest) break;
  }
  return std::nullopt;
}

std::optional<Passage> Timetable::fit_within(int width, const Passage& route, Standstill& standstill,
                                             const Layout& others, const Deadline& deadline) {
  width_ = width;
  words_ = width / kWordBits + 1;
  free_.assign(static_cast<std::size_t>(words_) * (steps_ + 1), ~Word{0});
  for (int k = 0; k <= steps_; ++k) free_[(k + 1) * words_ - 1] = (Word{1} << width % kWordBits) - 1;
  marks_.clear();
  last_marked_by_.assign(steps_ + 1, -1);
  for (int robot = 0; robot < count_of(others); ++robot) {
    if (robot % 8 == 0 && deadline.passed()) return std::nullopt;
    if (others[robot]) block(route, others[robot]->passage, robot);
  }
  for (int amendment = 0; amendment < kMostAmendments && !deadline.passed() && find_stops(); ++amendment) {
    Passage timed = verifier_.passage(route.model(), with_waits(route, stops_, standstill.control()));
    culprits_.clear();
    for (int robot = 0; robot < count_of(others); ++robot) {
      const auto conflict =
          others[robot] ? verifier_.first_conflict(timed, others[robot]->passage) : std::nullopt;
      if (!conflict) continue;
      const int time = step_from(conflict->time, route.model().dt);
      block(stops_[std::min(time, timed.steps())], time, time, robot);
      culprits_.push_back(robot);
    }
    if (culprits_.empty()) return timed;
  }
  return std::nullopt;
}

void Timetable::block(const Passage& route, const Passage& other, int robot) {
  const double dt = route.model().dt;
  const double separation = verifier_.separation();
  bool met = false;
  route.all_meetings(
      other, separation, width_ * dt, [&](const Passage::Stretch& own, const Passage::Stretch& theirs) {
        if (!std::exchange(met, true)) theirs_.reset(other, dt, verifier_);
        const int first = step_from(theirs.begin, dt);
        const int end = step_from(theirs.end, dt);
        for (int k = own.first; k < std::max(own.last, own.first + 1); ++k) {
          if (theirs.first == theirs.last) {
            if (own_.too_close(k, theirs_, first, separation)) block(k, first, end, robot);
            continue;
          }
          for (int t = std::max(first, k); t < (k < steps_ ? std::min(end, k + width_) : end); ++t) {
            if (own_.too_close(k, theirs_, t, separation)) block(k, t, t, robot);
          }
        }
        return true;
      });
}

void Timetable::block(int state, int first_time, int last_time, int robot) {
  // Whoever comes to the goal later would find the robot standing there.
  const int first = state == steps_ ? 0 : std::max(first_time - state, 0);
  const int last = std::min(last_time - state, width_ - 1);
  if (first > last) return;
  for (int word = first / kWordBits; word <= last / kWordBits; ++word) {
    const Word from = ~Word{0} << std::max(first - word * kWordBits, 0);
    const Word up_to = ~Word{0} >> std::max((word + 1) * kWordBits - 1 - last, 0);
    free_[state * words_ + word] &= ~(from & up_to);
  }
  if (std::exchange(last_marked_by_[state], robot) != robot) marks_.push_back({state, robot});
}

bool Timetable::find_stops() {
  reached_.resize(free_.size());
  for (int k = 0; k <= steps_; ++k) {
    Word any = 0;
    Word carry = 0;
    for (int i = k * words_; i < (k + 1) * words_; ++i) {
      Word cells = ((k > 0 ? reached_[i - words_] : Word{i == 0}) | carry) & free_[i];
      if (can_wait_[k] != 0) {
        // An addition carries from each reached cell to the end of its run of free ones.
        cells |= ((cells + free_[i]) ^ free_[i]) & free_[i];
        carry = cells >> (kWordBits - 1);
      }
      any |= reached_[i] = cells;
    }
    if (any != 0) continue;
    culprits_.clear();
    for (const auto& [state, robot] : marks_) {
      if (state == k) culprits_.push_back(robot);
    }
    return false;
  }
  const auto is_reached = [&](int k, int delay) {
    return (reached_[k * words_ + delay / kWordBits] >> delay % kWordBits & 1) != 0;
  };
  int delay = 0;
  while (!is_reached(steps_, delay)) ++delay;
  // Driving back wherever that is possible gathers the waits into few, as early as they can be.
  stops_.resize(steps_ + delay + 1);
  for (int k = steps_; k + delay >= 0;) {
    stops_[k + delay] = k;
    --(k > 0 && is_reached(k - 1, delay) ? k : delay);
  }
  return true;
}

}  // namespace kinostitch::fleet
