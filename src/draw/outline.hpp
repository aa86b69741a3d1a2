#pragma once

#include <span>
#include <vector>

#include "draw/skin.hpp"
#include "robots/model.hpp"

namespace kinostitch::draw {

/// A body as it is drawn, in its own frame: a polygon, an arm's link, or else a ball.
struct Part {
  Polyline corners;
  /// A ball's own, and otherwise that of a ball that holds it.
  double radius = 0;
  /// Lines that show the heading or the attitude.
  std::vector<Polyline> marks;
  /// A link's shapes, and whether it belongs to the base.
  Skin skin = {};
  bool is_fixed = false;
};

/// The pose of each part at one state.
using Stance = std::vector<Pose>;

std::vector<Part> parts_of(const Model& model);

/// Throws InputError if the robot's equations put a body at no finite place.
Stance stance_at(const Model& model, std::span<const double> state);

/// The point that paths follow: the position, or the last body's centre if the position doesn't fill the
/// space. For an arm it is the origin of `link`, or else its tip.
Point tracked_point(const Model& model, std::span<const double> state, int link = -1);

/// The furthest that any point of the robot lies from its place in the other stance, roughly.
double displacement(const std::vector<Part>& parts, const Stance& from, const Stance& to);

}  // namespace kinostitch::draw
