#pragma once

#include <optional>
#include <vector>

#include "fleet/cruise.hpp"
#include "fleet/floor_grid.hpp"
#include "kinostitch/fleet.hpp"
#include "support/deadline.hpp"

namespace kinostitch::fleet {

/// Finds a long way through heavy traffic, as a guess for the planner to repair. The planner's own search
/// keeps near one route, while this one also sees which aisle is empty.
///
/// It is safe-interval path planning for a disc on a grid: A* over cells and the spans of time in which they
/// are free.
class Wayfinder {
 public:
  Wayfinder(const Dynamics& dynamics, const Environment& environment, const World& world,
            FleetVerifier& verifier)
      : dynamics_(dynamics), grid_(dynamics, environment, world, verifier) {}

  /// Whether the robot is in the plane, and goes so far that on the whole it moves as a disc could.
  [[nodiscard]] static bool suits(const Dynamics& dynamics, const Environment& environment,
                                  const FleetRobot& task);

  /// Between the ends of `route`, at about its speed.
  [[nodiscard]] std::optional<Trajectory> find(const Trajectory& route, const Layout& others,
                                               const Deadline& deadline);

 private:
  /// A cell, and a span of time in which it is free.
  struct Node {
    int cell;
    float begin;
    float end;
    float arrival = std::numeric_limits<float>::infinity();
    int parent = -1;
    /// Of the move that came here, in eighths of a turn.
    int direction = -1;
    bool closed = false;
  };

  /// Fills `to_go_`.
  void flood(int goal);
  /// They are made when first asked for.
  std::span<Node> nodes_of(int cell);
  /// The last node of the way, or -1.
  int search(int start, int direction, int goal, const Deadline& deadline);
  void expand(int from);
  [[nodiscard]] double time_of_move(int direction) const;
  [[nodiscard]] std::vector<Waypoint> waypoints(int last, const Trajectory& route) const;

  const Dynamics& dynamics_;
  FloorGrid grid_;
  /// Of a move to the next cell, and of an eighth of a turn.
  double cell_time_ = 0;
  double turn_time_ = 0;
  /// Each cell's distance from the goal among the obstacles alone, in fifths of a cell.
  std::vector<int> to_go_;
  /// For each cell, the first of its nodes, or -1, and the end of them.
  std::vector<std::array<int, 2>> ranges_;
  std::vector<Node> nodes_;
  std::vector<std::pair<float, int>> open_;
  /// The time from which the goal is free for ever.
  float not_before_ = 0;
};

}  // namespace kinostitch::fleet
