#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "kinostitch/grid.hpp"
#include "kinostitch/robot.hpp"

namespace kinostitch {

/// The numbers that `Robot::state` describes, in that order.
using State = std::vector<double>;

/// A 2D robot sees an obstacle's first two dimensions. Units are metres, seconds and radians.
struct Obstacle {
  enum class Shape { kBox, kSphere, kCylinder, kPolygon, kCapsule };

  Shape shape = Shape::kBox;
  std::vector<double> center;
  /// A box's full edge lengths; a sphere's radius; a cylinder's radius and height; a capsule's radius and the
  /// distance between the centres of its ends. The last two lie along their own z.
  std::vector<double> size;
  /// Turns a box about the vertical, in radians.
  double angle = 0;
  /// A polygon's corners, in the world's frame and in either order. It has no center, size or angle.
  std::vector<std::array<double, 2>> points = {};
  /// The z of a polygon's bottom and top. Left empty, it has neither.
  std::vector<double> heights = {};
  /// In place of `angle`, a quaternion (x, y, z, w) that turns it any way.
  std::vector<double> orientation = {};
  /// A constant velocity. The members above describe the obstacle at time 0, a trajectory's first state.
  std::vector<double> velocity = {};
  /// In place of `center` and `velocity`: rows of a time, a position in as many dimensions as the robot
  /// moves in, and optionally an angle. The obstacle moves linearly between rows, and stands still before the
  /// first and after the last. A polygon's points are then measured from that position.
  std::vector<std::vector<double>> path = {};
};

struct Environment {
  /// Bounds on the robot's position entries, not on its outline.
  std::vector<double> min;
  std::vector<double> max;
  std::vector<Obstacle> obstacles = {};
  /// The distance to keep from every obstacle.
  double margin = 0;
  /// Its blocked cells are obstacles too. To a robot in space, a 2D map's are walls without top or bottom.
  Grid map = {};
  /// For a robot in the plane on a 3D map: the lowest and the highest z at which cells block it.
  std::vector<double> height_band = {};
  /// Empty, or a polygon that the robot's whole outline stays inside, by the margin.
  std::vector<std::array<double, 2>> boundary = {};
  /// Further maps that block as `map` does, such as its keep-out mask.
  std::vector<Grid> extra_maps = {};
};

/// Where a link of an arm is to be, in the frame of its root link. A tolerance below 1e-3 counts as 1e-3.
struct LinkPose {
  std::string link;
  std::vector<double> position;
  /// A quaternion (x, y, z, w). Left empty, the link may face any way.
  std::vector<double> orientation = {};
  /// The distance by which the link's origin may miss.
  double position_tolerance = 0;
  /// The angle by which the link may be turned from `orientation`, in radians.
  double orientation_tolerance = 0;
};

/// A state to reach, or a region around it.
struct Goal {
  State state;
  /// Empty, or how far each entry may miss. Infinity leaves an entry free. The four entries of a
  /// quaternion are all 0 or all infinite.
  std::vector<double> tolerance = {};
  /// Waypoints, which the robot passes in this order. It stops at one only if that region's speeds say so.
  /// A waypoint has no `via` of its own.
  std::vector<Goal> via = {};
  /// For an arm: its last state, which lies in the region, must also put a link here. See `pose_goal`.
  std::optional<LinkPose> pose = {};
};

/// The goal of an arm that ends at rest with a link at `pose`, with its joints wherever that takes them.
/// Throws InputError for a robot that is no arm.
[[nodiscard]] Goal pose_goal(const Robot& arm, LinkPose pose);

/// The terms of the ride cost, which the planner lowers by default. None of them affects which trajectories
/// are valid. Those left empty are derived from the robot.
struct Preferences {
  /// The distance to keep from obstacles, beyond the margin, where there is room.
  std::optional<double> clearance = {};
  /// The cost, in seconds, of one second of driving backwards.
  std::optional<double> reverse = {};
  /// The cost, in seconds, of each change between forwards and backwards.
  std::optional<double> gear_change = {};
  /// Multiplies the usual weight on changes of the controls; 0 turns it off.
  std::optional<double> smoothness = {};
  /// The share of each control's range to leave for feedback, half of it at either end.
  std::optional<double> reserve = {};
  /// Your own term, integrated over time: an expression of the state and the control, such as "0.2*speed^2".
  std::string cost = {};

  bool operator==(const Preferences&) const = default;
};

struct Problem {
  Robot robot;
  Environment environment;
  State start;
  Goal goal;
  /// The title of pictures.
  std::string name = {};
  /// For a measured start, which may lie within the margin or past a bound: the seconds that the robot has to
  /// get back. Until then the margin is 0, and each bound is widened by as much as the start breaks it.
  double recover_within = 0;
  std::optional<Preferences> preferences = {};
};

}  // namespace kinostitch
