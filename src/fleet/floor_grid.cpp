#include "fleet/floor_grid.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch::fleet {
namespace {

// In the robot's size: a cell, and what the disc has beyond the robot's half width.
constexpr double kCell = 0.4;
constexpr double kElbowRoom = 0.15;
/// In manoeuvres: how much earlier and later than the truth a visit is taken to last.
constexpr double kTimeMargin = 0.5;
/// Each way floods them all, between two looks at the clock.
constexpr double kMostFloorCells = 250'000;

int lines_across(const Environment& environment, int axis, double cell_size) {
  return static_cast<int>((environment.max[axis] - environment.min[axis]) / cell_size) + 3;
}

}  // namespace

double FloorGrid::cell_size_for(const Scales& scales, const Environment& environment) {
  const auto side = [&](int axis) { return environment.max[axis] - environment.min[axis] + 3 * scales.size; };
  return std::max(kCell * scales.size, std::sqrt(side(0) * side(1) / kMostFloorCells));
}

FloorGrid::FloorGrid(const Dynamics& dynamics, const Environment& environment, const World& world,
                     FleetVerifier& verifier)
    : verifier_(verifier),
      cell_size_(cell_size_for(dynamics.scales, environment)),
      elbow_room_(kElbowRoom * dynamics.scales.size),
      radius_(dynamics.scales.thickness + elbow_room_),
      time_margin_(kTimeMargin * dynamics.scales.time),
      origin_{environment.min[0] - cell_size_, environment.min[1] - cell_size_},
      columns_(lines_across(environment, 0, cell_size_)),
      rows_(lines_across(environment, 1, cell_size_)),
      open_(columns_ * rows_),
      nodes_(open_.size()),
      visits_(open_.size()) {
  for (int row = 1; row < rows_ - 1; row += kTile) {
    for (int column = 1; column < columns_ - 1; column += kTile) measure_tile(world, row, column);
  }
}

void FloorGrid::measure_tile(const World& world, int first_row, int first_column) {
  constexpr int kCells = kTile * kTile;
  using Lanes = std::array<double, kCells>;
  std::array<int, kCells> cells{};
  for (int i = 0; i < kCells; ++i) {
    const int row = std::min(first_row + i / kTile, rows_ - 2);
    const int column = std::min(first_column + i % kTile, columns_ - 2);
    cells[i] = row * columns_ + column;
    nodes_[cells[i]] = {origin_[0] + column * cell_size_, origin_[1] + row * cell_size_};
  }
  alignas(64) std::array<Lanes, 4> away{};
  Lanes shift{};
  // The disc's room at each centre, once that is shifted away from its nearest obstacle.
  const auto measure = [&](double* gradient) {
    alignas(64) std::array<Lanes, 4> rows{};
    auto& [x, y, zero, room] = rows;
    for (int i = 0; i < kCells; ++i) {
      x[i] = nodes_[cells[i]][0] + (shift[i] > 0 ? shift[i] * away[0][i] : 0);
      y[i] = nodes_[cells[i]][1] + (shift[i] > 0 ? shift[i] * away[1][i] : 0);
    }
    const BodyBatch discs{0, 0, radius_, x.data(), y.data(), zero.data(), zero.data(), kCells};
    KINOSTITCH_LANES(signed_distance)(world, discs, cell_size_, room.data(), gradient, kCells);
    return room;
  };
  const Lanes at_centre = measure(away[0].data());
  for (int i = 0; i < kCells; ++i) {
    open_[cells[i]] = at_centre[i] >= 0 ? 1 : 0;
    shift[i] = at_centre[i] < 0 ? cell_size_ - at_centre[i] : 0;
  }
  if (std::ranges::max(shift) == 0) return;
  // A disc that is pushed a cell beyond one wall, and meets another, is in a passage.
  const Lanes beyond = measure(nullptr);
  for (int i = 0; i < kCells; ++i)
    shift[i] = at_centre[i] < 0 && beyond[i] < 0 ? (cell_size_ + beyond[i]) / 2 - at_centre[i] : 0;
  const Lanes in_middle = measure(nullptr);
  for (int i = 0; i < kCells; ++i) {
    if (!(shift[i] > 0 && shift[i] < 0.6 * cell_size_ && in_middle[i] > -elbow_room_) || is_open(cells[i]))
      continue;
    open_[cells[i]] = 1;
    for (const int axis : {0, 1}) nodes_[cells[i]][axis] += shift[i] * away[axis][i];
  }
}

int FloorGrid::cell_of(std::span<const double> position) const {
  const auto line = [&](int axis, int lines) {
    return static_cast<int>(
        std::clamp((position[axis] - origin_[axis]) / cell_size_ + 0.5, 1.0, lines - 2.0));
  };
  return line(1, rows_) * columns_ + line(0, columns_);
}

void FloorGrid::follow(const Layout& layout) {
  layout_.resize(layout.size());
  visited_.resize(layout.size());
  for (int robot = 0; robot < count_of(layout); ++robot) {
    if (layout[robot] == layout_[robot]) continue;
    for (const int cell : visited_[robot])
      std::erase_if(visits_[cell], [&](const Visit& visit) { return visit.robot == robot; });
    visited_[robot].clear();
    layout_[robot] = layout[robot];
    if (layout[robot]) add_visits(robot, layout[robot]->passage);
  }
}

void FloorGrid::add_visits(int robot, const Passage& passage) {
  PlacedBodies& bodies = verifier_.bodies_of(passage.model());
  std::vector<exact::Sweep> poses(bodies.count());
  double last_time = -kInfinity;
  Vector3 last_place{};
  for (int k = 0; k <= passage.steps(); ++k) {
    const double time = k * passage.model().dt;
    const bool ends = k == passage.steps();
    bodies.place(passage.trajectory().states[k], poses);
    const Vector3 place{poses[0].center};
    if (!ends && time < last_time + time_margin_ / 2 && norm(place - last_place) < cell_size_ / 2) continue;
    last_time = time;
    last_place = place;
    const Visit visit{static_cast<float>(time - time_margin_),
                      static_cast<float>((ends ? passage.until() : time + passage.model().dt) + time_margin_),
                      robot};
    for (const exact::Sweep& body : poses) add_visit(body, visit);
  }
  for (const int cell : visited_[robot]) {
    std::vector<Visit>& visits = visits_[cell];
    for (auto late = std::ranges::is_sorted_until(visits, {}, &Visit::begin); late != visits.end(); ++late)
      std::rotate(std::ranges::upper_bound(visits.begin(), late, late->begin, {}, &Visit::begin), late,
                  late + 1);
  }
}

void FloorGrid::add_visit(const exact::Sweep& body, const Visit& visit) {
  const double apart = body.radius + radius_ + verifier_.separation();
  const double reach = body.swing() + apart;
  const auto [first_row, first_column] =
      std::div(cell_of(std::array{body.center[0] - reach, body.center[1] - reach}), columns_);
  const auto [last_row, last_column] =
      std::div(cell_of(std::array{body.center[0] + reach, body.center[1] + reach}), columns_);
  for (int row = first_row; row <= last_row; ++row) {
    for (int column = first_column; column <= last_column; ++column) {
      const int cell = row * columns_ + column;
      const double x = nodes_[cell][0] - body.center[0];
      const double y = nodes_[cell][1] - body.center[1];
      const double along = std::max(std::abs(body.cosine * x + body.sine * y) - body.half_length, 0.0);
      const double across = std::max(std::abs(body.cosine * y - body.sine * x) - body.half_width, 0.0);
      if (square(along) + square(across) >= square(apart)) continue;
      std::vector<Visit>& visits = visits_[cell];
      const bool again = !visits.empty() && visits.back().robot == visit.robot;
      if (again && visits.back().end >= visit.begin) {
        visits.back().end = visit.end;
        continue;
      }
      visits.push_back(visit);
      if (!again) visited_[visit.robot].push_back(cell);
    }
  }
}

}  // namespace kinostitch::fleet
