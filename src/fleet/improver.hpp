#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "fleet/board.hpp"
#include "fleet/solos.hpp"

namespace kinostitch::fleet {

/// Lowers the sum of the durations on a board where all have arrived. It plans one robot or a small group
/// again, among the claims of the rest, and keeps what is shorter.
class Improver {
 public:
  /// `on_gain` is called after each gain, by the thread that made it.
  Improver(Board& board, Solos& solos, std::function<void()> on_gain)
      : board_(board), solos_(solos), on_gain_(std::move(on_gain)) {}

  /// Gives the robots that are much delayed a bounded amount of work. Each thread calls it.
  void polish(Router& router);
  /// Works until the router's deadline. Each thread calls it.
  void improve(Router& router);

 private:
  /// The seconds by which the robot arrives later than it would alone.
  [[nodiscard]] double delay_of(int robot, const Layout& layout) const;
  /// Most often one that is much delayed.
  int draw_robot(const Layout& layout, Random& random) const;
  /// The robot, and then up to `others` of those that its own route conflicts with, or theirs.
  std::vector<int> draw_group(int robot, int others, const Layout& layout, Router& router) const;
  /// Seconds for the single planner's own improvement.
  double draw_slice(int robot, Random& random) const;

  void shorten_alone(int robot, Router& router);
  void shorten_in_place(int robot, Router& router);
  /// In the group's order. See `Router::Effort` for the rounds.
  void replan(const std::vector<int>& group, const Layout& before, int rounds, bool shortens, Router& router);

  Board& board_;
  Solos& solos_;
  std::function<void()> on_gain_;
  std::atomic<int> polished_ = 0;
  std::atomic<int> shortened_ = 0;
};

}  // namespace kinostitch::fleet
