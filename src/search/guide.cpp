#include "search/guide.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinostitch {
namespace {

/// The first map's cells, in the robot's size, and the most of them. The same for varied lines.
constexpr double kFirstCell = 1.03;
constexpr double kFirstCells = 2300;
constexpr double kVariedCell = 0.25;
constexpr double kVariedCells = 8000;
/// What a tight way multiplies the cells' size by.
constexpr double kRefinement = 0.7;
constexpr int kSmoothingPasses = 2;
/// A place that is shunned: its radius in the robot's size, and the factor on its price.
constexpr double kTollRadius = 1.25;
constexpr double kTollFactor = 2.4;

constexpr double kMostCells = 2e6;
constexpr std::size_t kMostTolls = 12;

double squared_distance(const Point& a, const Point& b) {
  return square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]);
}

Point blend(const Point& a, const Point& b, double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])};
}

/// The smallest cell, from `least` up, of which no more than `count` cover the bounds.
double cell_for(const Task& task, int dimensions, double least, double count) {
  for (double size = least;; size *= 1.1) {
    double cells = 1;
    for (int axis = 0; axis < dimensions; ++axis)
      cells *= std::ceil((task.high[axis] - task.low[axis]) / size) + 2;
    if (cells <= count) return size;
  }
}

}  // namespace

void Guide::set_task(const Task& task) {
  const Model& model = dynamics_.model;
  const Scales& scales = dynamics_.scales;
  points_.clear();
  prices_.tolls.clear();
  prices_.shyness = 1;
  task_ = &task;
  stale_ = model.positions == model.dimensions;
  if (!stale_) return;
  finest_cell_ =
      cell_for(task, model.dimensions, 0.5 * std::max(scales.core_radius, scales.thickness / 2), kMostCells);
  map_.reset(task, cell_for(task, model.dimensions, kFirstCell * scales.size, kFirstCells));
}

bool Guide::draw(const Deadline& deadline) {
  if (!stale_) return true;
  CoarseMap::Outcome outcome = map_.find_way(prices_, deadline, way_);
  while (outcome == CoarseMap::Outcome::kTight && map_.cell_size() > finest_cell_) {
    map_.reset(*task_, std::max(finest_cell_, kRefinement * map_.cell_size()));
    outcome = map_.find_way(prices_, deadline, way_);
  }
  if (outcome == CoarseMap::Outcome::kDisconnected) return false;
  if (outcome == CoarseMap::Outcome::kInterrupted) return true;
  stale_ = false;

  if (way_.size() == 1) way_.push_back(way_.front());
  for (int axis = 0; axis < dynamics_.model.dimensions; ++axis) {
    const double slack = Task::kAimedShare * task_->tolerance[axis];
    way_.front()[axis] = task_->start[axis];
    way_.back()[axis] = std::clamp(way_.back()[axis], task_->goal[axis] - slack, task_->goal[axis] + slack);
  }
  smooth();
  return true;
}

void Guide::smooth() {
  for (int pass = 0; pass < kSmoothingPasses; ++pass) {
    Point before = way_.front();
    for (std::size_t i = 1; i + 1 < way_.size(); ++i) {
      before = std::exchange(way_[i], blend(way_[i], blend(before, way_[i + 1], 0.5), 0.5));
    }
  }
  double length = 1e-9 * map_.cell_size();
  for (std::size_t i = 1; i < way_.size(); ++i) length += std::sqrt(squared_distance(way_[i - 1], way_[i]));
  const Scales& scales = dynamics_.scales;
  const double pieces = std::ceil(
      length / std::max(std::min(map_.cell_size(), scales.size / 2), scales.speed * scales.time / 8));
  spacing_ = length / std::min(pieces, kMostCells);

  points_.clear();
  double along = 0;
  for (std::size_t i = 1; i < way_.size(); ++i) {
    const double piece = std::sqrt(squared_distance(way_[i - 1], way_[i]));
    for (; along < piece; along += spacing_) points_.push_back(blend(way_[i - 1], way_[i], along / piece));
    along -= piece;
  }
  if (points_.empty()) points_.push_back(way_.front());
  points_.push_back(way_.back());
}

void Guide::avoid(const Point& place) {
  if (prices_.tolls.size() == kMostTolls) prices_.tolls.erase(prices_.tolls.begin());
  prices_.tolls.push_back(
      {place, std::max(kTollRadius * dynamics_.scales.size, map_.cell_size()), kTollFactor});
  stale_ = true;
}

void Guide::vary(Random& random) {
  if (!exists()) return;
  prices_.tolls.clear();
  prices_.shyness = square(random.uniform());
  const double fine = cell_for(*task_, dynamics_.model.dimensions,
                               std::max(finest_cell_, kVariedCell * dynamics_.scales.size), kVariedCells);
  if (fine < map_.cell_size()) map_.reset(*task_, fine);
  for (int i = random.below(4); i > 0; --i) {
    prices_.tolls.push_back(
        {at(random.uniform(0, length())), random.uniform(0.03, 0.2) * length(), random.uniform(1.5, 6)});
  }
  stale_ = true;
}

Point Guide::at(double along) const {
  const double place = std::clamp(along / spacing_, 0.0, count_of(points_) - 1.0);
  const int before = std::min(static_cast<int>(place), count_of(points_) - 2);
  return blend(points_[before], points_[before + 1], place - before);
}

Guide::Place Guide::locate(const Point& point, double along, double window) const {
  const double last = count_of(points_) - 1;
  const int end = static_cast<int>(std::clamp((along + window) / spacing_ + 1, 0.0, last));
  int best = 0;
  double least = kInfinity;
  for (int i = static_cast<int>(std::clamp((along - window) / spacing_, 0.0, last)); i <= end; ++i) {
    const double squared = squared_distance(point, points_[i]);
    best = squared < least ? i : best;
    least = std::min(least, squared);
  }
  return {best * spacing_, std::sqrt(least)};
}

}  // namespace kinostitch
