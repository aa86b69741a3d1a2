#pragma once

#include <array>
#include <string>
#include <tuple>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/trajectory.hpp"
#include "support/polygon.hpp"

// A robot and a map as rows of numbers, for viewers other than our own.

namespace kinostitch::draw {

/// Each body's length, width, radius and height.
[[nodiscard]] Rows body_sizes(const Robot& robot);
/// Each body's corners in its own frame, if it is a polygon.
[[nodiscard]] std::vector<Polygon> body_corners(const Robot& robot);

/// "sphere", "box", "cylinder", "capsule" or "mesh"; its pose; its full size along its own axes, without a
/// capsule's ends; and a mesh's corners, three to a triangle.
using ShapeFields = std::tuple<std::string, std::array<double, 7>, std::array<double, 3>, Rows>;
/// The name and the shapes of each link that is drawn, in the frames that `body_poses` gives. None for a
/// robot that is no arm.
[[nodiscard]] std::vector<std::tuple<std::string, std::vector<ShapeFields>>> link_shapes(const Robot& robot);

/// The pose of the robot as a whole and then of each body, each a position and a quaternion. For an arm they
/// are those of its tip and of its links. Throws InputError for a malformed state.
[[nodiscard]] Rows body_poses(const Robot& robot, const State& state);

/// The centre, the edge lengths and the angle of each box of the maps' merged cells.
[[nodiscard]] Rows map_boxes(const Problem& problem);

}  // namespace kinostitch::draw
