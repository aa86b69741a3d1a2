#include "draw/markers.hpp"

#include <array>

#include "draw/links.hpp"
#include "robots/arms/kinematics.hpp"
#include "robots/arms/shapes.hpp"
#include "verify/reach.hpp"
#include "verify/validate.hpp"

namespace kinostitch::draw {
namespace {

std::array<double, 7> numbers_of(const Pose& pose) {
  const auto& [center, q] = pose;
  return {center.x, center.y, center.z, q[0], q[1], q[2], q[3]};
}

/// In the link's own frame.
ShapeFields shape_fields(const Arm::Link& link, const Arm::Shape& shape) {
  constexpr std::array kKinds{"sphere", "box", "cylinder", "capsule"};
  const Rotation back = link.rotation.inverse();
  const kinostitch::Pose to_link{-1 * back(link.origin), back};
  Rows corners(0, 3);
  if (shape.kind == Arm::Shape::Kind::kMesh) {
    for (const Corners& triangle : triangles_of(shape)) {
      for (const Vector3& corner : triangle) corners.push_back(to_link(corner));
    }
    return {"mesh", numbers_of({}), {1, 1, 1}, corners};
  }
  Vector3 half = shape.half;
  if (shape.kind != Arm::Shape::Kind::kBox)
    half = {shape.radius, shape.radius, shape.kind == Arm::Shape::Kind::kSphere ? shape.radius : half[2]};
  return {kKinds[static_cast<int>(shape.kind)], numbers_of(pose_of(to_link * shape.pose)), 2 * half, corners};
}

}  // namespace

Rows body_sizes(const Robot& robot) {
  Rows sizes;
  for (const BodyShape& body : robot.model().bodies)
    sizes.push_back(std::array{2 * body.half_length, 2 * body.half_width, body.radius, 2 * body.half_height});
  return sizes;
}

std::vector<Polygon> body_corners(const Robot& robot) {
  std::vector<Polygon> corners;
  for (const BodyShape& body : robot.model().bodies)
    corners.push_back(body.footprint ? body.footprint->corners : Polygon());
  return corners;
}

std::vector<std::tuple<std::string, std::vector<ShapeFields>>> link_shapes(const Robot& robot) {
  std::vector<std::tuple<std::string, std::vector<ShapeFields>>> links;
  if (!robot.model().arm) return links;
  for (const Arm::Link& link : shown_links(*robot.model().arm)) {
    std::vector<ShapeFields> shapes;
    for (const Arm::Shape& shape : link.shapes) shapes.push_back(shape_fields(link, shape));
    links.emplace_back(link.name, std::move(shapes));
  }
  return links;
}

Rows body_poses(const Robot& robot, const State& state) {
  const Model& model = robot.model();
  validate_start(model, state);
  Rows poses;
  if (const Arm* arm = model.arm.get()) {
    poses.push_back(numbers_of(pose_of(link_pose(*arm, tips_of(*arm)[0], state))));
    for (const Arm::Link& link : shown_links(*arm)) {
      const kinostitch::Pose own{link.origin, link.rotation};
      poses.push_back(numbers_of(pose_of(frame_pose(*arm, link.frame, state) * own)));
    }
    return poses;
  }
  const Stance stance = stance_at(model, state);
  const Pose& lead = model.positions < model.dimensions ? stance.back() : stance.front();
  poses.push_back(numbers_of({tracked_point(model, state), lead.attitude}));
  for (const Pose& pose : stance) poses.push_back(numbers_of(pose));
  return poses;
}

Rows map_boxes(const Problem& problem) {
  Rows boxes(0, 7);
  for (const exact::Solid& box : reachable_map(problem.robot.model(), problem.environment).solids()) {
    boxes.push_back(std::array{box.center[0], box.center[1], box.center[2], 2 * box.half[0], 2 * box.half[1],
                               2 * box.half[2], std::atan2(box.sine, box.cosine)});
  }
  return boxes;
}

}  // namespace kinostitch::draw
