#include "verify/placed_bodies.hpp"

#include <cmath>

namespace kinostitch {
namespace {

/// In a body's pose: where the angle or the quaternion is.
constexpr int kTurnEntry = 3;

std::vector<int> angle_outputs(const Model& model) {
  std::vector<int> angles(model.pose_size == Model::kUprightPoseSize ? model.bodies.size() : 0);
  for (int body = 0; body < count_of(angles); ++body) angles[body] = body * model.pose_size + kTurnEntry;
  return angles;
}

}  // namespace

Obstacle shape_of(const BodyShape& body) {
  using Shape = Obstacle::Shape;
  if (body.footprint) return {Shape::kPolygon, {}, {}, 0, body.footprint->corners};
  if (body.half_length > 0)
    return {Shape::kBox, {0, 0, 0}, {2 * body.half_length, 2 * body.half_width, 2 * body.half_height}};
  if (body.half_height > 0) return {Shape::kCapsule, {0, 0, 0}, {body.radius, 2 * body.half_height}};
  return {Shape::kSphere, {0, 0, 0}, {body.radius}};
}

double separation(const exact::Sweep& body, const exact::Sweep& other, const exact::Solid& solid,
                  double enough) {
  const Vector3 offset = Vector3{body.center} - Vector3{other.center};
  exact::Sweep seen = body.still();
  if (other.half_height > 0) {
    const Rotation back = other.attitude.inverse();
    seen.center = back(offset);
    seen.attitude = back * body.attitude;
  } else {
    // In space such a body is a ball, which has no angle.
    seen.center = {other.cosine * offset[0] + other.sine * offset[1],
                   other.cosine * offset[1] - other.sine * offset[0], offset[2]};
    seen.cosine = other.cosine * body.cosine + other.sine * body.sine;
    seen.sine = other.cosine * body.sine - other.sine * body.cosine;
  }
  const double motion = body.motion() + other.motion();
  return exact::separation(seen, solid, enough + motion) - motion;
}

PlacedBodies::PlacedBodies(const Model& model)
    : model_(&model), poses_(model.body_poses, angle_outputs(model)) {
  for (const BodyShape& body : model.bodies) solids_.emplace_back(shape_of(body), model.dimensions);
}

bool PlacedBodies::place(const StateBox& box, std::span<exact::Sweep> bodies) {
  run(box);
  return read_poses(bodies);
}

bool PlacedBodies::place(std::span<const double> state, std::span<exact::Sweep> bodies) {
  run(state);
  return read_poses(bodies);
}

void PlacedBodies::run(std::span<const double> state) {
  for (const int entry : moving_entries()) point_[entry] = {state[entry], state[entry]};
  run(point_);
}

bool PlacedBodies::read_poses(std::span<exact::Sweep> bodies) const {
  bool defined = true;
  for (int body = 0; body < count(); ++body) defined &= read_pose(body, bodies[body]);
  return defined;
}

bool PlacedBodies::read_pose(int body, exact::Sweep& sweep) const {
  const BodyShape& shape = model_->bodies[body];
  const auto output = [&](int i) { return poses_.output(body * model_->pose_size + i); };
  sweep = {.center = {output(0).middle(), output(1).middle(), output(2).middle()},
           .half_length = shape.half_length,
           .half_width = shape.half_width,
           .radius = shape.radius,
           .shift = {output(0).radius(), output(1).radius(), output(2).radius()},
           .footprint = shape.footprint.get(),
           .half_height = shape.half_height};
  const bool placed = std::isfinite(sweep.center[0] + sweep.center[1] + sweep.center[2]);
  if (shape.half_height > 0) {
    std::array<double, 4> q{};
    double length = 0;
    double doubt = 0;
    for (int i = 0; i < 4; ++i) {
      q[i] = output(kTurnEntry + i).middle();
      length += square(q[i]);
      doubt += square(output(kTurnEntry + i).radius());
    }
    if (length > 0) sweep.attitude = Rotation::of(q[0], q[1], q[2], q[3]);
    // A body turns by twice the angle between two quaternions.
    sweep.turn = doubt < length ? 2 * std::asin(std::sqrt(doubt / length)) : kPi;
    return placed && std::isfinite(length + doubt) && length + doubt > 0;
  }
  if (shape.half_length == 0) return placed;
  const double angle = output(kTurnEntry).middle();
  sweep.cosine = std::cos(angle);
  sweep.sine = std::sin(angle);
  sweep.turn = output(kTurnEntry).radius();
  return placed && std::isfinite(angle);
}

}  // namespace kinostitch
