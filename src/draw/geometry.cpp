#include "draw/geometry.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <tuple>

namespace kinostitch::draw {
namespace {

/// Keeps the side of `polygon` on which sign · (coordinate - edge) is not negative.
Polyline cut(const Polyline& polygon, int axis, double edge, double sign) {
  Polyline kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point from = polygon[i];
    const Point to = polygon[(i + 1) % polygon.size()];
    const double from_depth = sign * (from[axis] - edge);
    const double to_depth = sign * (to[axis] - edge);
    if (from_depth >= 0) kept.push_back(from);
    if (from_depth * to_depth < 0) kept.push_back(from + from_depth / (from_depth - to_depth) * (to - from));
  }
  return kept;
}

}  // namespace

Point Pose::place(Point point) const {
  const Point axis{attitude[0], attitude[1], attitude[2]};
  return center + point + 2 * cross(axis, cross(axis, point) + attitude[3] * point);
}

Polyline Pose::place(Polyline line) const {
  for (Point& point : line) point = place(point);
  return line;
}

Point Pose::seen(Point point) const {
  return Pose{{}, {attitude[0], attitude[1], attitude[2], -attitude[3]}}.place(point - center);
}

Pose upright_pose(Point center, double angle) {
  return {center, {0, 0, std::sin(angle / 2), std::cos(angle / 2)}};
}

Pose pose_between(const Pose& from, const Pose& to, double share) {
  const auto product = [](const Pose& a, const Pose& b) {
    return std::inner_product(a.attitude.begin(), a.attitude.end(), b.attitude.begin(), 0.0);
  };
  Pose pose{from.center + share * (to.center - from.center)};
  const double short_way = std::copysign(share, product(from, to));
  for (int i = 0; i < 4; ++i) pose.attitude[i] = (1 - share) * from.attitude[i] + short_way * to.attitude[i];
  const double length = std::sqrt(product(pose, pose));
  for (double& part : pose.attitude) part /= length;
  return pose;
}

void Box::grow(Point center, double radius) {
  for (int axis = 0; axis < 3; ++axis) {
    min[axis] = std::min(min[axis], center[axis] - radius);
    max[axis] = std::max(max[axis], center[axis] + radius);
  }
}

Point Box::nearest(Point point) const {
  for (int axis = 0; axis < 3; ++axis) point[axis] = std::min(std::max(point[axis], min[axis]), max[axis]);
  return point;
}

Polyline Box::corners() const {
  Polyline result;
  for (const double z : {min.z, max.z}) {
    result.insert(result.end(), {{min.x, min.y, z}, {max.x, min.y, z}, {max.x, max.y, z}, {min.x, max.y, z}});
  }
  return result;
}

std::vector<Polyline> stretches_within(const Polyline& line, const Box& box) {
  std::vector<Polyline> stretches;
  bool goes_on = false;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const Point from = line[k - 1];
    const Point way = line[k] - from;
    if (norm(way) == 0) continue;
    double enter = 0;
    double leave = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double low = box.min[axis] - from[axis];
      const double high = box.max[axis] - from[axis];
      if (way[axis] != 0) {
        enter = std::max(enter, (way[axis] > 0 ? low : high) / way[axis]);
        leave = std::min(leave, (way[axis] > 0 ? high : low) / way[axis]);
      } else if (low > 0 || high < 0) {
        leave = 0;
      }
    }
    if (enter < leave) {
      if (!goes_on) stretches.push_back({from + enter * way});
      stretches.back().push_back(from + leave * way);
    }
    goes_on = enter < leave && leave == 1;
  }
  return stretches;
}

// Douglas and Peucker's method.
Polyline simplified(const Polyline& line, double tolerance) {
  if (line.size() < 3) return line;
  Polyline kept{line.front()};
  std::vector<std::size_t> ends{line.size() - 1};
  for (std::size_t first = 0; !ends.empty();) {
    const Point chord = line[ends.back()] - line[first];
    std::size_t furthest = first;
    double most = tolerance;
    for (std::size_t k = first + 1; k < ends.back(); ++k) {
      const Point offset = line[k] - line[first];
      const double share = norm(chord) > 0 ? std::clamp(dot(offset, chord) / dot(chord, chord), 0.0, 1.0) : 0;
      const double miss = norm(offset - share * chord);
      if (miss <= most) continue;
      most = miss;
      furthest = k;
    }
    if (furthest != first) {
      ends.push_back(furthest);
      continue;
    }
    first = ends.back();
    ends.pop_back();
    kept.push_back(line[first]);
  }
  return kept;
}

Polyline rectangle_corners(double half_length, double half_width) {
  const double x = half_length;
  const double y = half_width;
  return {{-x, -y}, {x, -y}, {x, y}, {-x, y}};
}

Polyline regular_polygon(Point center, double radius, int sides) {
  Polyline polygon;
  for (int i = 0; i < sides; ++i) {
    const double angle = 2 * kPi * i / sides;
    polygon.push_back(center + radius * Point{std::cos(angle), std::sin(angle)});
  }
  return polygon;
}

// Andrew's monotone chain.
Polyline convex_hull(Polyline points) {
  std::sort(points.begin(), points.end(),
            [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  Polyline hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t first = hull.size();
    for (const Point point : points) {
      while (hull.size() >= first + 2 && cross(hull.back() - hull.end()[-2], point - hull.back()).z <= 0) {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

Polyline clipped(Polyline polygon, const Box& box) {
  for (const int axis : {0, 1}) polygon = cut(cut(polygon, axis, box.min[axis], 1), axis, box.max[axis], -1);
  return polygon;
}

}  // namespace kinostitch::draw
