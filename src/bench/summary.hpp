#pragma once

#include <span>
#include <string>
#include <vector>

#include "bench/run.hpp"

namespace kinostitch::bench {

/// A planner's runs on one problem, by the paper's rule: medians in which a failure counts as worse than any
/// solution; if fewer than half are solved, the best values; and NaN if none is.
struct Summary {
  explicit Summary(std::span<const Run> runs);

  [[nodiscard]] bool reliable() const { return 2 * solved >= count; }

  int count;
  int solved;
  double time_s;
  double cost;
  /// The solved runs' median distance from the goal, and the ball's radius. NaN where the goal was no region.
  double goal_miss;
  double goal_radius;
};

/// One member of each solved run, in ascending order.
[[nodiscard]] std::vector<double> solved_values(std::span<const Run> runs, double Run::*member);

/// Of values in ascending order, interpolated. NaN if there are none.
[[nodiscard]] double quantile(std::span<const double> sorted, double share);

/// The paper's table, for any format to lay out. No text is escaped yet.
struct Table {
  struct Cell {
    /// A number, a percentage, or "-".
    std::string text;
    /// Takes an asterisk.
    bool rare = false;
    bool best = false;
  };
  struct Group {
    std::string planner;
    /// Takes a dagger.
    bool region = false;
    std::vector<std::string> columns;
  };
  struct Row {
    std::string name;
    /// One for each column of each group.
    std::vector<Cell> cells;
  };

  explicit Table(const Results& results);

  std::vector<Group> groups;
  /// The last is for all problems together.
  std::vector<Row> rows;
  std::string caption;
  /// What the dagger means, if there is one.
  std::string region_note;
};

}  // namespace kinostitch::bench
