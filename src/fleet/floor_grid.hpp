#pragma once

#include <array>
#include <span>
#include <vector>

#include "dynamics/dynamics.hpp"
#include "fleet/claim.hpp"

namespace kinostitch::fleet {

/// The plane in cells, for a disc that stands in for one kind of robot: where the obstacles leave it room,
/// and when the other robots do. A closed border surrounds it.
class FloorGrid {
 public:
  /// A time in which a robot is too near a cell's node.
  struct Visit {
    float begin;
    float end;
    int robot;
  };

  FloorGrid(const Dynamics& dynamics, const Environment& environment, const World& world,
            FleetVerifier& verifier);

  /// Larger in a world that would otherwise have too many.
  [[nodiscard]] static double cell_size_for(const Scales& scales, const Environment& environment);

  [[nodiscard]] int cells() const { return count_of(open_); }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] double cell_size() const { return cell_size_; }
  /// The nearest within the border.
  [[nodiscard]] int cell_of(std::span<const double> position) const;
  /// Its centre, but in a passage that the centres would miss, the middle of that.
  [[nodiscard]] const std::array<double, 2>& node_of(int cell) const { return nodes_[cell]; }
  [[nodiscard]] bool is_open(int cell) const { return open_[cell] != 0; }
  /// By their beginnings.
  [[nodiscard]] const std::vector<Visit>& visits(int cell) const { return visits_[cell]; }

  /// Makes the visits those of these claims. Only those that have changed cost work.
  void follow(const Layout& layout);

 private:
  /// Cells are measured in squares of so many a side, since the poses of a batch should lie close together.
  static constexpr int kTile = 8;

  void measure_tile(const World& world, int first_row, int first_column);
  void add_visits(int robot, const Passage& passage);
  void add_visit(const exact::Sweep& body, const Visit& visit);

  FleetVerifier& verifier_;
  double cell_size_;
  double elbow_room_;
  double radius_;
  double time_margin_;
  std::array<double, 2> origin_;
  int columns_;
  int rows_;
  std::vector<char> open_;
  std::vector<std::array<double, 2>> nodes_;
  std::vector<std::vector<Visit>> visits_;
  /// The claims whose visits those are, and the cells of each.
  Layout layout_;
  std::vector<std::vector<int>> visited_;
};

}  // namespace kinostitch::fleet
