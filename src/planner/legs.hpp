#pragma once

#include <vector>

#include "search/grid_guide.hpp"
#include "task/ride_cost.hpp"

namespace kinostitch {

/// Cuts a task with waypoints into legs that the search can take. A leg that ended just anywhere in
/// its region could leave the robot at rest, or facing a wall. So each is aimed at a state in which the robot
/// cruises along the line through all the places.
class Legs {
 public:
  explicit Legs(const RideCost& ride) : dynamics_(ride.dynamics), has_gears_(ride.has_gears) {}

  /// It must outlive the last leg.
  void set_task(const Task& task);
  /// Draws the line, unless that is done. False if a place or the goal is proven out of reach.
  bool draw(GridGuide& guide, const GuideTuning& tuning, const Deadline& deadline);
  [[nodiscard]] const Guide& line() const { return line_; }

  /// One more than the places.
  [[nodiscard]] int count() const { return count_of(task_->via) + 1; }
  /// Whether `x` is in the region that a leg leads to.
  [[nodiscard]] bool ends_at(int leg, const StateArray& x) const;
  /// The task of a leg that may end anywhere in its region. Each call overwrites the last one's.
  const Task& open(int leg, const StateArray& from);
  /// The same, aimed at a cruising state: the likeliest, or with `random` another.
  const Task& aimed(int leg, const StateArray& from, Random* random);

 private:
  /// How the line passes a place.
  struct Passage {
    Point position{};
    /// Of length 1, and the speed that the bend allows.
    Point direction{1, 0, 0};
    double speed = 0;
  };

  [[nodiscard]] Passage passage(int leg) const;
  /// Sets the entries that move the position, as far as `region` lets them, for that velocity.
  void set_in_motion(const Region& region, const Passage& passage, StateArray& x) const;

  const Dynamics& dynamics_;
  bool has_gears_;
  const Task* task_ = nullptr;
  Task leg_{dynamics_.model};
  Guide line_;
  /// How far along the line each leg ends.
  std::vector<double> ends_;
};

}  // namespace kinostitch
