#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "dynamics/dynamics.hpp"
#include "search/bucket_queue.hpp"
#include "search/fences.hpp"
#include "search/tuning.hpp"
#include "support/deadline.hpp"
#include "task/task.hpp"

namespace kinostitch {

/// A distance field over the position's bounds, filled in a tile at a time as it is read, and the cheapest
/// ways through it for a point that likes to keep the robot's size from obstacles.
///
/// A plain map has a node at the centre of each cell. A fitted one moves the nodes beside obstacles to where
/// their cells have most room, and tests the moves between them. That costs more for each cell, but finds
/// gaps and walls that are far thinner than a cell.
class CoarseMap {
 public:
  /// A ball in which moving costs more.
  struct Toll {
    Point center;
    double radius;
    double factor;
  };
  /// What makes a way dearer than its length.
  struct Prices {
    std::vector<Toll> tolls;
    /// From 0 to 1: how much the point minds being near obstacles.
    double shyness = 0;
  };
  enum class Outcome {
    kClear,
    kTight,         ///< The way may pass where the robot can't; a finer map would tell.
    kDisconnected,  ///< No way exists for the ball that the robot's outline always holds.
    kInterrupted,
  };

  explicit CoarseMap(const Dynamics& dynamics);

  /// Covers the task's bounds with cells of about this size, and forgets the field.
  void reset(const Task& task, const GuideTuning& tuning, double cell_size, bool fitted);

  /// From the next `reset` on, lets ways go this far into the margin, at a price.
  void waive_margin(double depth) { waived_ = depth; }
  [[nodiscard]] double waived() const { return waived_; }

  /// A* from the task's goal to its start. `way` gets the nodes of the cells between, from the start.
  Outcome find_way(const Prices& prices, const Deadline& deadline, std::vector<Point>& way);
  /// Instead finds each cell's plain distance from the goal, for `distance_to_goal`.
  Outcome flood(const Deadline& deadline);
  [[nodiscard]] double distance_to_goal(const Point& position) const;

  [[nodiscard]] double cell_size() const { return cell_size_; }
  [[nodiscard]] bool fitted() const { return fitted_; }

 private:
  using Cell = std::array<int, 3>;
  static constexpr int kTileCells = 64;
  /// Rows of x, y, z, the clearance, and its gradient.
  using Tile = std::array<std::array<double, kTileCells>, 8>;
  struct Move {
    Cell step;
    int offset;
    float length;
    /// The length, with a climb counted by the time that it takes.
    float effort;
  };

  [[nodiscard]] Cell cell_of(const double* position) const;
  [[nodiscard]] int index_of(const Cell& cell) const {
    return cell[0] + counts_[0] * (cell[1] + counts_[1] * cell[2]);
  }
  [[nodiscard]] Cell cell_at(int index) const;
  [[nodiscard]] Point center_of(const Cell& cell) const;
  [[nodiscard]] Point node_of(int index) const;
  void measure_tile(const Cell& cell);
  /// The least and the greatest place that a cell's node may move to.
  [[nodiscard]] std::pair<Point, Point> range_of(const Cell& cell) const;
  /// Moves the nodes of a tile's cells, whose centres have been measured.
  void fit_tile(const std::array<Cell, kTileCells>& cells, Tile& tile);
  /// `room` is the sum of the clearances at its ends, or less.
  [[nodiscard]] bool line_is_free(const Point& a, const Point& b, double room) const;
  /// A point by way of which two nodes of a fitted map are joined. Empty if a wall lies between them, or the
  /// robot's core does not fit at both.
  [[nodiscard]] std::optional<Point> passage(int from, int to) const;
  /// What a move costs for each unit of its length because of a wall across it, or 0.
  [[nodiscard]] float wall_price(int from, int to, float length) const;
  /// The goal's own cell, or those of its region that are not solid.
  template <class Visit>
  void visit_goal_cells(const Visit& visit);
  /// A bit for each move from a cell that may lower the cost of the cell that it leads to.
  [[nodiscard]] unsigned cheaper_moves(int index, float so_far, const float Move::*measure,
                                       float price) const;
  /// With `target` -1, goes on until every cell has its cost.
  Outcome spread(int target, const Prices& prices, const Deadline& deadline);

  const Dynamics& dynamics_;
  const int dimensions_;
  Fences fences_;
  const Task* task_ = nullptr;
  const GuideTuning* tuning_ = nullptr;
  double cell_size_ = 0;
  bool fitted_ = false;
  double waived_ = 0;
  /// The cells include a closed border.
  Cell counts_{};
  Point origin_{};
  Point spacing_{};
  std::vector<Move> moves_;
  /// Each cell's clearance in cell sizes, NaN until it is measured.
  std::vector<float> clearance_;
  /// On a fitted map, each measured node's place from `origin_`.
  std::vector<std::array<float, 3>> nodes_;
  /// Negated once it is final.
  std::vector<float> cost_;
  std::vector<std::uint8_t> came_by_;
  BucketQueue open_;
};

}  // namespace kinostitch
