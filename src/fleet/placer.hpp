#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <vector>

#include "fleet/board.hpp"
#include "fleet/solos.hpp"

namespace kinostitch::fleet {

/// Finds the first solution. Robots are placed in turn, those with the shortest way first. One that finds no
/// way makes room: it takes its route, and those that block it lose their claims and come next. Where that
/// has been tried before, they step aside for it.
class Placer {
 public:
  /// The best that was reached, for a failure's message.
  struct Shortfall {
    std::vector<std::size_t> unplaced;
    /// Robots that those were seen to be blocked by.
    std::vector<std::size_t> in_the_way;
  };

  /// The board has a hold for each robot.
  Placer(Board& board, const Solos& solos, int robots);

  /// Each thread calls it. It returns once all have arrived, or at the router's deadline.
  void work(Router& router);

  // Once all threads have returned.
  [[nodiscard]] bool solved() const { return waiting_.empty(); }
  [[nodiscard]] Shortfall shortfall() const;

 private:
  /// -1 if there is nothing left to do.
  int take(const Deadline& deadline);
  /// `next` are the robots that now wait for a plan, which may include the one that was taken.
  void finish(const std::vector<int>& next);
  std::vector<int> place(int robot, Router& router);
  std::vector<int> make_room(int robot, const Trajectory& route, const Layout& before, Router& router);
  /// The claim of a robot that loses its place: its last way aside if that is still clear, and otherwise a
  /// hold.
  std::shared_ptr<const Claim> fall_back(int robot, const Layout& layout, Router& router);
  std::shared_ptr<const Claim> longer_hold(int robot, Router& router);
  /// Has the `lifted` robots step aside where they can, and fits the robot's route in again. It changes
  /// nothing if that fails.
  void let_pass(int robot, const Trajectory& route, const std::vector<int>& lifted, Layout& layout,
                Router& router);
  /// The same, but the robot steps aside too, and all go where there is room to pass them.
  void clear_out(int robot, std::vector<int> lifted, Layout& layout, Router& router);
  [[nodiscard]] int failures(int robot);

  Board& board_;
  const Solos& solos_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<int> waiting_;
  int in_hand_ = 0;
  std::vector<int> failures_;
  std::vector<std::vector<int>> blockers_;
  /// The last way aside that each robot came back from.
  Layout asides_;
  std::deque<int> fewest_waiting_;
};

}  // namespace kinostitch::fleet
