#pragma once

#include "planner/feasibility_solver.hpp"
#include "search/grid_guide.hpp"
#include "search/space.hpp"
#include "support/random.hpp"

namespace kinostitch {

/// Positions evenly along a guide, as a rough trajectory of this duration.
void write_waypoints(const Model& model, const Guide& guide, int pieces, double duration,
                     Trajectory& waypoints);

/// The optimiser alone, from guesses that need no primitives. Where the rates depend much on the position, as
/// in an orbit, or the robot has next to one way to go, as a glider has, chained primitives come nowhere near
/// a solution, and these do.
class DirectAttempts {
 public:
  DirectAttempts(SearchSpace& space, FeasibilitySolver& feasibility)
      : space_(space), feasibility_(feasibility) {}

  /// For a new query.
  void reset() {
    attempts_ = 0;
    detoured_ = false;
  }
  /// Tries the next kind of guess, with the next duration. On a success the feasibility solver has the
  /// result.
  bool attempt(const Guide& guide, Random& random, const Deadline& deadline);

 private:
  /// Of some free places at random, the one where the rates differ most from those at the start, if it stands
  /// out.
  [[nodiscard]] std::optional<Point> unusual_place(Random& random);
  /// Leaves a guess that goes by such a place and waits there, as at a charger or in a thermal.
  bool make_detour(const Point& place, Random& random, const Deadline& deadline);
  /// Each leaves a guess of so many steps. Along the guide, or else straight to the goal.
  void follow_line(const Guide& guide, int steps);
  /// As the robot moves under constant controls: the usual ones, or of some random ones those that bring it
  /// nearest to the goal.
  void coast(int steps, int draws, Random& random);
  /// Stops early where the robot leaves its bounds. Returns the least squared distance from the goal in its
  /// second half, in the robot's scales, and ends the trajectory there.
  double roll_out(std::span<const double> control, int steps, Trajectory& trajectory);

  SearchSpace& space_;
  FeasibilitySolver& feasibility_;
  int attempts_ = 0;
  /// Whether the last attempt was a detour. Every other one is, if there is an unusual place.
  bool detoured_ = false;
  /// Empty until it is needed.
  std::optional<GridGuide> detour_guide_;
  Trajectory guess_;
  Trajectory other_;
  std::vector<double> scratch_;
};

}  // namespace kinostitch
