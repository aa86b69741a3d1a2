#include "fleet/wayfinder.hpp"

#include <algorithm>
#include <cmath>

#include "verify/goal.hpp"

namespace kinostitch::fleet {
namespace {

/// In manoeuvres.
constexpr double kLongRoute = 25;
/// The weight on the heuristic.
constexpr double kGreed = 1.3;
/// In the order of their angles.
constexpr std::array<std::array<int, 2>, 8> kMoves{
    {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
/// The lengths of a straight and a diagonal one.
constexpr std::array kLengths{5, 7};
constexpr int kFar = std::numeric_limits<int>::max();
constexpr float kNever = std::numeric_limits<float>::infinity();

}  // namespace

bool Wayfinder::suits(const Dynamics& dynamics, const Environment& environment, const FleetRobot& task) {
  const Scales& scales = dynamics.scales;
  if (dynamics.model.positions != 2 || dynamics.model.dimensions != 2 || scales.size == 0 ||
      !task.goal.via.empty())
    return false;
  const auto way_along = [&](int axis) {
    const double slack = goal_slack(task.goal, axis);
    return std::isinf(slack) ? 0 : std::max(std::abs(task.goal.state[axis] - task.start[axis]) - slack, 0.0);
  };
  return std::hypot(way_along(0), way_along(1)) >
             kLongRoute * std::max(scales.time, dynamics.model.dt) * scales.speed &&
         FloorGrid::cell_size_for(scales, environment) <= scales.size;
}

void Wayfinder::flood(int goal) {
  // Dijkstra's algorithm, with a bucket for each distance that can be pending.
  std::array<std::vector<int>, kLengths[1] + 1> buckets;
  to_go_.assign(grid_.cells(), kFar);
  to_go_[goal] = 0;
  buckets[0] = {goal};
  for (int distance = 0, pending = 1; pending > 0; ++distance) {
    std::vector<int>& bucket = buckets[distance % buckets.size()];
    for (const int cell : bucket) {
      for (int move = 0; move < 8 && to_go_[cell] == distance; ++move) {
        const int next = cell + kMoves[move][0] + kMoves[move][1] * grid_.columns();
        const int further = distance + kLengths[move % 2];
        if (further >= to_go_[next] || !grid_.is_open(next)) continue;
        to_go_[next] = further;
        buckets[further % buckets.size()].push_back(next);
        ++pending;
      }
    }
    pending -= count_of(bucket);
    bucket.clear();
  }
}

std::span<Wayfinder::Node> Wayfinder::nodes_of(int cell) {
  auto& [first, end] = ranges_[cell];
  if (first < 0) {
    first = count_of(nodes_);
    float free_from = 0;
    for (const FloorGrid::Visit& visit : grid_.visits(cell)) {
      if (visit.begin > free_from) nodes_.push_back({cell, free_from, visit.begin});
      free_from = std::max(free_from, visit.end);
    }
    if (free_from < kNever) nodes_.push_back({cell, free_from, kNever});
    end = count_of(nodes_);
  }
  return std::span(nodes_).subspan(first, end - first);
}

double Wayfinder::time_of_move(int direction) const {
  return cell_time_ * (direction % 2 == 0 ? 1 : std::numbers::sqrt2);
}

void Wayfinder::expand(int from) {
  const Node node = nodes_[from];
  for (int move = 0; move < 8; ++move) {
    const int cell = node.cell + kMoves[move][0] + kMoves[move][1] * grid_.columns();
    if (to_go_[cell] == kFar) continue;
    const int eighths =
        node.direction < 0 ? 0 : std::min((move - node.direction) & 7, (node.direction - move) & 7);
    // A slight bend is taken on the move.
    const double turn = turn_time_ * (eighths == 1 && node.parent >= 0 ? 0.1 : eighths);
    const auto earliest = static_cast<float>(node.arrival + turn + time_of_move(move));
    for (Node& next : nodes_of(cell)) {
      const float arrival = std::max(earliest, next.begin);
      if (arrival > node.end) break;
      if (arrival > next.end || arrival >= next.arrival || next.closed) continue;
      next.arrival = arrival;
      next.parent = from;
      next.direction = move;
      const double to_go = to_go_[cell] * cell_time_ / kLengths[0];
      open_.emplace_back(-(std::max<double>(arrival + to_go, not_before_) + (kGreed - 1) * to_go),
                         &next - nodes_.data());
      std::ranges::push_heap(open_);
    }
  }
}

int Wayfinder::search(int start, int direction, int goal, const Deadline& deadline) {
  nodes_.clear();
  ranges_.assign(grid_.cells(), {-1, -1});
  if (nodes_of(goal).empty() || nodes_of(goal).back().end < kNever) return -1;
  const int last = ranges_[goal][1] - 1;
  not_before_ = nodes_[last].begin;
  if (nodes_of(start).empty() || nodes_of(start)[0].begin > 0) return -1;
  const int first = ranges_[start][0];
  nodes_[first].arrival = 0;
  nodes_[first].direction = direction;
  open_.assign(1, {0, first});
  for (int expanded = 0; !open_.empty() && expanded < grid_.cells();) {
    std::ranges::pop_heap(open_);
    const int node = open_.back().second;
    open_.pop_back();
    if (node == last) return last;
    if (std::exchange(nodes_[node].closed, true)) continue;
    if (++expanded % 1024 == 0 && deadline.passed()) break;
    expand(node);
  }
  return -1;
}

std::vector<Waypoint> Wayfinder::waypoints(int last, const Trajectory& route) const {
  const auto place_of = [&](int node) {
    const auto end = node == last ? route.states.back() : route.states[0];
    return node == last || nodes_[node].parent < 0 ? std::array{end[0], end[1]}
                                                   : grid_.node_of(nodes_[node].cell);
  };
  std::vector<Waypoint> points;
  for (int at = last; at >= 0; at = nodes_[at].parent) {
    const Node& node = nodes_[at];
    points.push_back({node.arrival, place_of(at)});
    if (node.parent >= 0)
      points.push_back({node.arrival - time_of_move(node.direction), place_of(node.parent)});
  }
  std::ranges::reverse(points);
  return points;
}

std::optional<Trajectory> Wayfinder::find(const Trajectory& route, const Layout& others,
                                          const Deadline& deadline) {
  if (route.actions.size() < 2) return std::nullopt;
  const Cruise cruise(dynamics_, route);
  if (!(cruise.speed() > 0)) return std::nullopt;
  constexpr double kEighth = kPi / 4;
  const bool steers = cruise.turn_rate() > 0;
  cell_time_ = grid_.cell_size() / cruise.speed();
  turn_time_ = steers ? kEighth / cruise.turn_rate() : 0;
  grid_.follow(others);
  if (deadline.passed()) return std::nullopt;
  const int goal = grid_.cell_of(route.states.back());
  flood(goal);
  const int direction = steers ? static_cast<int>(std::lround(cruise.first_course() / kEighth)) & 7 : -1;
  const int last = search(grid_.cell_of(route.states[0]), direction, goal, deadline);
  if (last < 0) return std::nullopt;
  return cruise.along(waypoints(last, route), grid_.cell_size());
}

}  // namespace kinostitch::fleet
