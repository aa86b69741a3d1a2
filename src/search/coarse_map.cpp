#include "search/coarse_map.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <tuple>

#include "search/guide.hpp"
#include "support/work_counters.hpp"

namespace kinostitch {
namespace {

/// The price of a move that a wall may lie across: so high that most other ways are taken first. On a fitted
/// map the wall is certain, and any other way is.
constexpr float kBlindPrice = 100;

constexpr float kUnmeasured = std::numeric_limits<float>::quiet_NaN();
constexpr float kUnreached = std::numeric_limits<float>::infinity();
constexpr float kSolid = -std::numeric_limits<float>::infinity();
constexpr std::uint8_t kSource = 127;
/// The pages for so many cells are touched before the first query.
constexpr int kUsualCells = 16384;
/// A fitted node has nearly all the room that its cell offers, so with less than this share of the radius of
/// the robot's core, the robot does not fit there.
constexpr double kFittedShare = 0.8;
/// With less clearance than this, in cells, a fitted node is in a slit.
constexpr float kSlitRoom = 0.2F;

float toll_at(const Point& place, const std::vector<CoarseMap::Toll>& tolls) {
  float factor = 1;
  for (const CoarseMap::Toll& toll : tolls) {
    double squared = 0;
    for (int axis = 0; axis < 3; ++axis) squared += square(place[axis] - toll.center[axis]);
    if (squared < square(toll.radius)) factor *= static_cast<float>(toll.factor);
  }
  return factor;
}

}  // namespace

CoarseMap::CoarseMap(const Dynamics& dynamics)
    : dynamics_(dynamics), dimensions_(dynamics.model.dimensions), fences_(dynamics), open_(kUsualCells / 2) {
  clearance_.resize(kUsualCells);
  cost_.resize(kUsualCells);
  came_by_.resize(kUsualCells);
}

void CoarseMap::reset(const Task& task, const GuideTuning& tuning, double cell_size, bool fitted) {
  fitted_ = fitted;
  task_ = &task;
  tuning_ = &tuning;
  cell_size_ = cell_size;
  counts_ = {1, 1, 1};
  for (int axis = 0; axis < dimensions_; ++axis) {
    const double extent = std::max(task.high[axis] - task.low[axis], 1e-6 * cell_size);
    const int inner = static_cast<int>(std::ceil(extent / cell_size));
    counts_[axis] = inner + 2;
    spacing_[axis] = extent / inner;
    origin_[axis] = task.low[axis] - spacing_[axis] / 2;
  }
  clearance_.assign(std::size_t{1} * counts_[0] * counts_[1] * counts_[2], kUnmeasured);
  if (fitted) nodes_.resize(clearance_.size());

  // An aircraft climbs far more slowly than it flies, so its way had better go round a hill than over it.
  const Scales& scales = dynamics_.scales;
  const bool climbs_slowly = dimensions_ == 3 && scales.rate[2] < scales.speed / 2;
  const double climb = climbs_slowly ? std::min(scales.speed / scales.rate[2], 20.0) : 1;
  moves_.clear();
  for (int code = 0; code < (dimensions_ == 3 ? 27 : 9); ++code) {
    const Cell step{code % 3 - 1, code / 3 % 3 - 1, dimensions_ == 3 ? code / 9 - 1 : 0};
    // A path through cells that share only a corner also touches the cells beside them.
    if (step == Cell{} || (step[0] != 0 && step[1] != 0 && step[2] != 0)) continue;
    const double length = std::hypot(step[0] * spacing_[0], step[1] * spacing_[1], step[2] * spacing_[2]);
    const double effort =
        std::hypot(step[0] * spacing_[0], step[1] * spacing_[1], step[2] * spacing_[2] * climb);
    moves_.push_back({step, index_of(step), static_cast<float>(length / cell_size),
                      static_cast<float>(effort / cell_size)});
  }
}

CoarseMap::Cell CoarseMap::cell_of(const double* position) const {
  Cell cell{};
  for (int axis = 0; axis < dimensions_; ++axis) {
    cell[axis] = static_cast<int>(
        std::clamp((position[axis] - origin_[axis]) / spacing_[axis] + 0.5, 1.0, counts_[axis] - 2.0));
  }
  return cell;
}

CoarseMap::Cell CoarseMap::cell_at(int index) const {
  const int row = index / counts_[0];
  return {index % counts_[0], row % counts_[1], row / counts_[1]};
}

Point CoarseMap::center_of(const Cell& cell) const {
  return {origin_[0] + cell[0] * spacing_[0], origin_[1] + cell[1] * spacing_[1],
          origin_[2] + cell[2] * spacing_[2]};
}

Point CoarseMap::node_of(int index) const {
  if (!fitted_) return center_of(cell_at(index));
  return {origin_[0] + nodes_[index][0], origin_[1] + nodes_[index][1], origin_[2] + nodes_[index][2]};
}

void CoarseMap::measure_tile(const Cell& cell) {
  work_counters.cells += kTileCells;
  const int bits = dimensions_ == 3 ? 2 : 3;
  const int mask = (1 << bits) - 1;
  std::array<Cell, kTileCells> cells;  // NOLINT(*-member-init)
  alignas(64) Tile rows;               // NOLINT(*-member-init)
  for (int i = 0; i < kTileCells; ++i) {
    cells[i] = {(cell[0] & ~mask) + (i & mask), (cell[1] & ~mask) + (i >> bits & mask),
                (cell[2] & ~mask) + (i >> 2 * bits)};
    const Point center = center_of(cells[i]);
    for (int axis = 0; axis < 3; ++axis) rows[axis][i] = center[axis];
  }
  const Scales& scales = dynamics_.scales;
  const BodyBatch points{.x = rows[0].data(), .y = rows[1].data(), .z = rows[2].data(), .count = kTileCells};
  KINOSTITCH_LANES(signed_distance)
  (*task_->world, points, std::max(tuning_->comfort * scales.size, cell_size_), rows[3].data(), nullptr, 0);

  // Below this, the robot's core overlaps an obstacle wherever in the cell the position is.
  const double hopeless =
      scales.core_radius > 0
          ? scales.core_radius - std::hypot(spacing_[0], spacing_[1], spacing_[2]) / 2 - 1e-3
          : -kInfinity;
  for (int i = 0; i < kTileCells; ++i) {
    const Cell& at = cells[i];
    if (at[0] >= counts_[0] || at[1] >= counts_[1] || at[2] >= counts_[2]) continue;
    bool solid = rows[3][i] + waived_ < hopeless;
    for (int axis = 0; axis < dimensions_; ++axis) solid |= at[axis] == 0 || at[axis] == counts_[axis] - 1;
    clearance_[index_of(at)] = solid ? kSolid : static_cast<float>(rows[3][i] / cell_size_);
  }
  if (fitted_) return fit_tile(cells, rows);
  if (fences_.empty()) return;
  // Their distances are estimates, so they make no cell solid.
  fences_.lower(points, rows[3].data(), nullptr);
  for (int i = 0; i < kTileCells; ++i) {
    const Cell& at = cells[i];
    if (at[0] >= counts_[0] || at[1] >= counts_[1] || at[2] >= counts_[2]) continue;
    clearance_[index_of(at)] =
        std::min(clearance_[index_of(at)], static_cast<float>(rows[3][i] / cell_size_));
  }
}

std::pair<Point, Point> CoarseMap::range_of(const Cell& cell) const {
  // The way begins at the start and ends in the goal, whichever side of a wall those are on.
  const Point start{task_->start[0], task_->start[1], task_->start[2]};
  if (cell == cell_of(start.data())) return {start, start};
  const Point center = center_of(cell);
  bool in_goal = true;
  for (int axis = 0; axis < dimensions_; ++axis)
    in_goal &= std::abs(center[axis] - task_->goal[axis]) <= task_->tolerance[axis] + spacing_[axis] / 2;
  Point low{};
  Point high{};
  for (int axis = 0; axis < dimensions_; ++axis) {
    const double slack = in_goal ? task_->tolerance[axis] : kInfinity;
    low[axis] = std::max(center[axis] - spacing_[axis] / 2, task_->goal[axis] - slack);
    high[axis] = std::max(low[axis], std::min(center[axis] + spacing_[axis] / 2, task_->goal[axis] + slack));
  }
  return {low, high};
}

void CoarseMap::fit_tile(const std::array<Cell, kTileCells>& cells, Tile& tile) {
  constexpr int kClimbs = 6;
  const double enough = dynamics_.scales.core_radius + cell_size_ / 2;
  std::array<Point, kTileCells> low{};
  std::array<Point, kTileCells> high{};
  std::array<int, kTileCells> indices{};
  for (int i = 0; i < kTileCells; ++i) {
    const Cell& at = cells[i];
    const bool inside = at[0] < counts_[0] && at[1] < counts_[1] && at[2] < counts_[2];
    indices[i] = inside ? index_of(at) : -1;
    std::tie(low[i], high[i]) = range_of(at);
    for (int axis = 0; axis < dimensions_; ++axis)
      tile[axis][i] = std::clamp(tile[axis][i], low[i][axis], high[i][axis]);
  }

  // Each node climbs the clearance in ever shorter strides, and keeps the best place that it has seen.
  const BodyBatch points{.x = tile[0].data(), .y = tile[1].data(), .z = tile[2].data(), .count = kTileCells};
  const double reach = std::max({tuning_->comfort * dynamics_.scales.size, cell_size_, enough});
  bool climbing = true;
  for (int climb = 0; climb < kClimbs && climbing; ++climb) {
    KINOSTITCH_LANES(signed_distance)
    (*task_->world, points, reach, tile[3].data(), tile[4].data(), kTileCells);
    fences_.lower(points, tile[3].data(), tile[4].data());
    climbing = false;
    for (int i = 0; i < kTileCells; ++i) {
      if (indices[i] < 0) continue;
      float& best = clearance_[indices[i]];
      if (climb == 0 || tile[3][i] > best * cell_size_) {
        if (best != kSolid) best = static_cast<float>(tile[3][i] / cell_size_);
        for (int axis = 0; axis < 3; ++axis)
          nodes_[indices[i]][axis] = static_cast<float>(tile[axis][i] - origin_[axis]);
      }
      if (best == kSolid) indices[i] = -1;
      if (best == kSolid || tile[3][i] >= enough) continue;
      climbing = true;
      const double stride = std::max(-tile[3][i], 0.0) + std::ldexp(cell_size_, -2 - climb);
      for (int axis = 0; axis < dimensions_; ++axis)
        tile[axis][i] = std::clamp(tile[axis][i] + stride * tile[4 + axis][i], low[i][axis], high[i][axis]);
    }
  }
}

bool CoarseMap::line_is_free(const Point& a, const Point& b, double room) const {
  constexpr int kPoints = 2 * simd::kGroup;
  const double length = std::sqrt(square(b[0] - a[0]) + square(b[1] - a[1]) + square(b[2] - a[2]));
  const double radius = std::max(tuning_->tight_share * dynamics_.scales.core_radius, length / kPoints / 2);
  if (room > length + 2 * radius) return true;
  alignas(64) std::array<std::array<double, kPoints>, 3> rows;  // NOLINT(*-member-init)
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < kPoints; ++i) rows[axis][i] = a[axis] + (i + 0.5) / kPoints * (b[axis] - a[axis]);
  }
  return !KINOSTITCH_LANES(collides)(*task_->world, {.radius = radius - waived_,
                                                     .x = rows[0].data(),
                                                     .y = rows[1].data(),
                                                     .z = rows[2].data(),
                                                     .count = kPoints});
}

std::optional<Point> CoarseMap::passage(int from, int to) const {
  if (clearance_[from] > clearance_[to]) std::swap(from, to);
  const double least_room = clearance_[from] * cell_size_ + waived_;
  if (!(least_room > kFittedShare * dynamics_.scales.core_radius)) return std::nullopt;
  const Point tight = node_of(from);
  const Point open = node_of(to);
  if (line_is_free(tight, open, least_room + clearance_[to] * cell_size_ + waived_))
    return blend(tight, open, 0.5);
  // A node in a slit is seldom in line with one outside its mouth.
  for (int axis = 0; axis < dimensions_ && clearance_[from] < kSlitRoom; ++axis) {
    Point corner = tight;
    corner[axis] = open[axis];
    if (line_is_free(corner, open, 0) && line_is_free(tight, corner, 0)) return corner;
  }
  return std::nullopt;
}

float CoarseMap::wall_price(int from, int to, float length) const {
  if (fitted_) return passage(from, to) ? 0 : std::max(kBlindPrice, static_cast<float>(clearance_.size()));
  // Unless the two clearances cover the move, a wall may lie across it.
  return clearance_[from] + clearance_[to] < length ? kBlindPrice : 0;
}

template <class Visit>
void CoarseMap::visit_goal_cells(const Visit& visit) {
  Point low{};
  Point high{};
  for (int axis = 0; axis < dimensions_; ++axis) {
    low[axis] = task_->goal[axis] - task_->tolerance[axis];
    high[axis] = task_->goal[axis] + task_->tolerance[axis];
  }
  const Cell first = cell_of(low.data());
  const Cell last = cell_of(high.data());
  for (Cell cell = first; cell[2] <= last[2]; ++cell[2]) {
    for (cell[1] = first[1]; cell[1] <= last[1]; ++cell[1]) {
      for (cell[0] = first[0]; cell[0] <= last[0]; ++cell[0]) {
        if (std::isnan(clearance_[index_of(cell)])) measure_tile(cell);
        if (clearance_[index_of(cell)] != kSolid || first == last) visit(cell);
      }
    }
  }
}

unsigned CoarseMap::cheaper_moves(int index, float so_far, const float Move::*measure, float price) const {
  // No processor could predict a branch for each move.
  unsigned cheaper = 0;
  for (int i = count_of(moves_) - 1; i >= 0; --i)
    cheaper = 2 * cheaper + (so_far + moves_[i].*measure * price < cost_[index + moves_[i].offset] ? 1 : 0);
  return cheaper;
}

CoarseMap::Outcome CoarseMap::spread(int target, const Prices& prices, const Deadline& deadline) {
  cost_.assign(clearance_.size(), kUnreached);
  came_by_.resize(clearance_.size());
  const Cell aim = cell_at(std::max(target, 0));
  const auto heuristic_weight = static_cast<float>(target < 0 ? 0 : tuning_->heuristic_weight);
  const std::array<float, 3> unit{static_cast<float>(spacing_[0] / cell_size_),
                                  static_cast<float>(spacing_[1] / cell_size_),
                                  static_cast<float>(spacing_[2] / cell_size_)};
  const auto estimate = [&](const Cell& cell) {
    float squared = 0;
    for (int axis = 0; axis < 3; ++axis)
      squared += square(static_cast<float>(cell[axis] - aim[axis]) * unit[axis]);
    return heuristic_weight * std::sqrt(squared);
  };
  const auto push = [&](int index, const Cell& cell, float cost, std::uint8_t move) {
    cost_[index] = cost;
    came_by_[index] = move;
    open_.push(cost + estimate(cell), index);
  };

  Cell farthest{};
  for (int axis = 0; axis < 3; ++axis) farthest[axis] = 2 * aim[axis] < counts_[axis] ? counts_[axis] - 1 : 0;
  open_.reset(estimate(farthest));
  visit_goal_cells([&](const Cell& cell) { push(index_of(cell), cell, 0, kSource); });

  const auto comfort = static_cast<float>(tuning_->comfort * dynamics_.scales.size / cell_size_);
  const auto crowding = static_cast<float>(prices.shyness * tuning_->crowding_price / square(comfort));
  const float Move::*const measure = target >= 0 ? &Move::effort : &Move::length;
  for (int visited = 1, index = open_.pop(); index >= 0; ++visited, index = open_.pop()) {
    if (visited % 1024 == 0 && deadline.passed()) return Outcome::kInterrupted;
    if (index == target) return Outcome::kClear;
    const float so_far = cost_[index];
    if (std::signbit(so_far)) continue;
    cost_[index] = -so_far;
    work_counters.moves += count_of(moves_);

    const Cell cell = cell_at(index);
    const float here = clearance_[index];
    float price = 1 + crowding * square(std::max(comfort - std::max(here, 0.0F), 0.0F));
    if (!prices.tolls.empty()) price *= toll_at(center_of(cell), prices.tolls);
    for (unsigned cheaper = cheaper_moves(index, so_far, measure, price); cheaper != 0;
         cheaper &= cheaper - 1) {
      const int i = std::countr_zero(cheaper);
      const Move& move = moves_[i];
      const int next = index + move.offset;
      const Cell beside{cell[0] + move.step[0], cell[1] + move.step[1], cell[2] + move.step[2]};
      if (std::isnan(clearance_[next])) measure_tile(beside);
      if (clearance_[next] == kSolid && next != target) {
        if (cost_[next] == kUnreached) cost_[next] = -kUnreached;
        continue;
      }
      const float cost = so_far + move.*measure * price + move.length * wall_price(index, next, move.length);
      if (cost < cost_[next]) push(next, beside, cost, i);
    }
  }
  return target < 0 ? Outcome::kClear : Outcome::kDisconnected;
}

CoarseMap::Outcome CoarseMap::find_way(const Prices& prices, const Deadline& deadline,
                                       std::vector<Point>& way) {
  int index = index_of(cell_of(task_->start.data()));
  Outcome outcome = spread(index, prices, deadline);
  if (outcome != Outcome::kClear) return outcome;
  way.assign(1, node_of(index));
  while (came_by_[index] != kSource) {
    const Move& move = moves_[came_by_[index]];
    const int next = index - move.offset;
    const std::optional<Point> between = fitted_ ? passage(next, index) : std::nullopt;
    const bool tight = fitted_
                           ? !between
                           : clearance_[index] + clearance_[next] + 2 * waived_ / cell_size_ < move.length ||
                                 clearance_[index] * cell_size_ + waived_ <
                                     tuning_->tight_share * dynamics_.scales.core_radius;
    if (tight) outcome = Outcome::kTight;
    if (between) way.push_back(*between);
    way.push_back(node_of(index = next));
  }
  return outcome;
}

CoarseMap::Outcome CoarseMap::flood(const Deadline& deadline) { return spread(-1, {}, deadline); }

double CoarseMap::distance_to_goal(const Point& position) const {
  // Moves between cells are up to an eighth longer than straight lines, and the position is not at a centre.
  return (std::abs(cost_[index_of(cell_of(position.data()))]) / 1.13 - 1) * cell_size_;
}

}  // namespace kinostitch
