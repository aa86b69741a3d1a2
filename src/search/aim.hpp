#pragma once

#include <cstdint>
#include <variant>

#include "search/guide.hpp"
#include "search/tree.hpp"

namespace kinostitch {

/// Nowhere: the primitives come in the random order that the bits pick.
struct RandomAim {
  std::uint64_t bits = 0;
};

/// A line that a point follows in time: it is at `position` after `time` seconds.
struct Course {
  Point position;
  Point velocity;
  double time;
};

/// That of a point which leaves a place on the guide at this speed, `offset` beside it. Its direction is
/// taken over `step` seconds either way.
inline Course course_along(const Guide& guide, double along, double speed, double time, double step,
                           const Point& offset) {
  const double place = along + speed * time;
  Course course{guide.at(place), guide.at(place + speed * step), time};
  const Point before = guide.at(place - speed * step);
  for (int axis = 0; axis < 3; ++axis) {
    course.position[axis] += offset[axis];
    course.velocity[axis] = (course.velocity[axis] - before[axis]) / (2 * step);
  }
  return course;
}

/// To end on one course and drift on to another, with a key near that of `calm`.
struct CourseAim {
  Course end;
  Course ahead;
  const Features* calm;
  /// The yaw to end with, if its weight is not 0.
  double yaw = 0;
  double yaw_weight = 0;
};

/// What an expansion tries to get near. Towards a state, it is the paper's focused expansion.
using Aim = std::variant<RandomAim, NodeState, CourseAim>;

/// The node to expand, and where to.
struct Selection {
  int node = 0;
  Aim aim;
  /// Times the round's weight on the primitives' costs.
  double thrift = 1;
};

}  // namespace kinostitch
