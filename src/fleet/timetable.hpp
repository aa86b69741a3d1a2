#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "fleet/claim.hpp"
#include "fleet/standstill.hpp"
#include "support/deadline.hpp"

namespace kinostitch::fleet {

/// As a bound on the steps of a trajectory: none.
inline constexpr int kAnySteps = std::numeric_limits<int>::max();

/// Puts waits into a robot's route, so that it arrives as early as the other robots allow. Waiting changes no
/// step of the route, so this needs no search and no optimiser.
///
/// A cell is a state of the route and a delay, in steps. Driving on keeps the delay, and waiting adds one.
/// The others block cells, and each state's cells are one row of bits.
class Timetable {
 public:
  struct Request {
    const Model& model;
    /// The waits that it has already are taken out first.
    const Trajectory& route;
    /// The result has fewer steps.
    int fewer_than = kAnySteps;
    /// A state in which the robot is nearly at rest. It may wait there too, though that breaks the dynamics.
    std::span<const double> pause = {};
  };

  explicit Timetable(FleetVerifier& verifier) : verifier_(verifier) {}

  /// The result conflicts with none of the claims.
  [[nodiscard]] std::optional<Passage> fit(const Request& request, const Layout& others,
                                           const Deadline& deadline);

  /// After a failure: the robots that block the route where it gets furthest.
  [[nodiscard]] const std::vector<int>& culprits() const { return culprits_; }

 private:
  using Word = std::uint64_t;

  /// A robot's bodies at the multiples of a time step, each placed when it is first needed.
  class Poses {
   public:
    void reset(const Passage& passage, double dt, FleetVerifier& verifier);
    [[nodiscard]] std::span<const exact::Sweep> at(int step);
    [[nodiscard]] bool too_close(int step, Poses& other, int other_step, double separation);

   private:
    const Passage* passage_ = nullptr;
    PlacedBodies* bodies_ = nullptr;
    double dt_ = 0;
    std::vector<char> known_;
    std::vector<exact::Sweep> sweeps_;
    /// Of balls round each body's centre, which hold it and which it holds.
    std::vector<double> outer_;
    std::vector<double> inner_;
  };

  /// With delays below `width`.
  std::optional<Passage> fit_within(int width, const Passage& route, Standstill& standstill,
                                    const Layout& others, const Deadline& deadline);
  void block(const Passage& route, const Passage& other, int robot);
  /// The cells of a state between two times, which count steps.
  void block(int state, int first_time, int last_time, int robot);
  /// False if the goal is not reached. Otherwise `stops_` has the route's state at each step.
  bool find_stops();

  FleetVerifier& verifier_;
  Poses own_;
  Poses theirs_;
  int steps_ = 0;
  int width_ = 0;
  int words_ = 0;
  std::vector<Word> free_;
  std::vector<Word> reached_;
  std::vector<char> can_wait_;
  std::vector<int> stops_;
  /// Each state that a robot blocks at some time.
  struct Mark {
    int state;
    int robot;
  };
  std::vector<Mark> marks_;
  std::vector<int> last_marked_by_;
  std::vector<int> culprits_;
};

}  // namespace kinostitch::fleet
