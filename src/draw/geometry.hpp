#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "support/numbers.hpp"

namespace kinostitch::draw {

/// Far beyond any robot's world, and small enough that nothing overflows.
inline constexpr double kLargestNumber = 1e12;

/// In the world, in metres; or on the page, in pixels and with z = 0.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  [[nodiscard]] double operator[](int axis) const { return this->*kAxes[axis]; }
  [[nodiscard]] double& operator[](int axis) { return this->*kAxes[axis]; }

 private:
  static constexpr std::array kAxes{&Point::x, &Point::y, &Point::z};
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y, scale * a.z}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline Point cross(Point a, Point b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

using Polyline = std::vector<Point>;

struct Pose {
  Point center;
  /// A unit quaternion: x, y, z, w.
  std::array<double, 4> attitude{0, 0, 0, 1};

  /// From the body's frame to the world's.
  [[nodiscard]] Point place(Point point) const;
  [[nodiscard]] Polyline place(Polyline line) const;
  /// From the world's frame to the body's.
  [[nodiscard]] Point seen(Point point) const;
};

/// Turned by `angle` about the vertical.
Pose upright_pose(Point center, double angle);
/// For poses that are near each other.
Pose pose_between(const Pose& from, const Pose& to, double share);

/// Axis-aligned, and empty until it is grown.
struct Box {
  Point min{kInfinity, kInfinity, kInfinity};
  Point max{-kInfinity, -kInfinity, -kInfinity};

  /// To hold a ball.
  void grow(Point center, double radius = 0);
  [[nodiscard]] Point nearest(Point point) const;
  [[nodiscard]] Point size() const { return max - min; }
  [[nodiscard]] Polyline corners() const;
};

/// The parts of a line that lie within a box and have some length.
std::vector<Polyline> stretches_within(const Polyline& line, const Box& box);
/// Some of a line's points, whose line stays within `tolerance` of the rest.
Polyline simplified(const Polyline& line, double tolerance);

// Polygons lie in a level plane, and run anticlockwise.

Polyline rectangle_corners(double half_length, double half_width);
Polyline regular_polygon(Point center, double radius, int sides);
Polyline convex_hull(Polyline points);
/// The part of a polygon within the x and y ranges of `box`. Several parts stay joined along its sides.
Polyline clipped(Polyline polygon, const Box& box);

}  // namespace kinostitch::draw
