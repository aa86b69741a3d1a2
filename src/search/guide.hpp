#pragma once

#include <vector>

#include "search/coarse_map.hpp"
#include "support/random.hpp"

namespace kinostitch {

/// A line from the start to the goal that keeps clear of obstacles and knows nothing of dynamics. The trees
/// draw most of their targets from it.
class Guide {
 public:
  /// A point's place beside the line.
  struct Place {
    double along = 0;
    double aside = 0;
  };

  explicit Guide(const Dynamics& dynamics) : dynamics_(dynamics), map_(dynamics) {}

  void set_task(const Task& task);
  /// Draws the line, on as fine a map as it takes. False if the goal is proven out of reach.
  bool draw(const Deadline& deadline);
  /// Makes later lines shun a place where the search was stuck.
  void avoid(const Point& place);
  /// Makes the next line shun a few random places on this one and no others, and perhaps dare a tighter way.
  void vary(Random& random);

  /// There is none for a robot without a position in every dimension of its world.
  [[nodiscard]] bool exists() const { return !points_.empty(); }
  [[nodiscard]] double length() const { return spacing_ * (count_of(points_) - 1); }
  /// Stops at the ends.
  [[nodiscard]] Point at(double along) const;
  /// Looks only within `window` of `along`, so that a stretch beyond a wall is not mistaken for the nearest.
  [[nodiscard]] Place locate(const Point& point, double along, double window) const;

  [[nodiscard]] CoarseMap& map() { return map_; }

 private:
  void smooth();

  const Dynamics& dynamics_;
  const Task* task_ = nullptr;
  CoarseMap map_;
  double finest_cell_ = 0;
  bool stale_ = true;
  CoarseMap::Prices prices_;
  std::vector<Point> way_;
  /// Evenly spaced.
  std::vector<Point> points_;
  double spacing_ = 0;
};

}  // namespace kinostitch
