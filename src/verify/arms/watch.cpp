#include "verify/arms/watch.hpp"

#include <cassert>

#include "robots/arms/pose_goal.hpp"
#include "verify/arms/link_separation.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

Measure from_solids(const Arm::Link& link, const Placement& frame, const exact::SolidTree& solids,
                    exact::Effort effort, double horizon) {
  const Vector3 center = frame(link.shape_bound.center);
  const Vector3 half = link.shape_bound.radius * Vector3{1, 1, 1};
  Measure nearest{horizon};
  const auto lower = [&](double distance, int solid) {
    if (distance < nearest.distance) nearest = {distance, solid};
    effort.lower_to(distance);
  };
  // A map has too many boxes near a link's ball to try each, so the boxes round groups of them are tried
  // first.
  const auto enters = [&](const exact::Extent& group) {
    exact::Solid box;
    const double far = link.shape_bound.radius + std::abs(nearest.distance);
    for (int axis = 0; axis < 3; ++axis) {
      const double low = std::max(group.low[axis], center[axis] - 2 * far);
      const double high = std::min(group.high[axis], center[axis] + 2 * far);
      box.center[axis] = (low + high) / 2;
      box.half[axis] = (high - low) / 2;
    }
    if (!std::isfinite(far)) return true;
    const double bound = exact::separation(link, frame, box, {effort.enough, effort.enough, true});
    if (bound <= 0 || bound < effort.enough) return true;
    lower(bound, -1);
    return false;
  };
  solids.all_near(
      {center - half, center + half}, nearest.distance,
      [&](int solid) {
        lower(exact::separation(link, frame, solids[solid], effort), solid);
        return true;
      },
      enters);
  return nearest;
}

double from_mover(const Arm::Link& link, const Placement& frame, const Mover& mover, double time,
                  const exact::Effort& effort) {
  const Track::Moment moment = mover.track.at(time);
  const Placement track = Placement::of({moment.position, Rotation::about_vertical(moment.angle)});
  return exact::separation(link, track.local(frame), mover.solid, effort);
}

/// Lowers `contact` to the watch's, if that is nearer.
void approach(const Arm& arm, const ExactClearance& clearance, const Watch& watch,
              const FramePlacements& frames, double time, NearestPair& contact) {
  const double margin = margin_of(clearance, watch);
  // Two links count only where they overlap.
  const double reach = watch.other_link >= 0 ? std::min(contact.clearance, -tolerance::kPenetration / 2)
                                             : contact.clearance + margin;
  const auto [distance, solid] =
      measure(arm, clearance, watch, frames, time, exact::Effort::exact_below(reach), reach);
  if (distance >= reach) return;
  const Arm::Link& link = arm.links[watch.link];
  contact = {.clearance = distance - margin,
             .body = watch.link,
             .obstacle = std::max(solid, watch.mover),
             .body_center = frames[link.frame](link.shape_bound.center),
             .other_body = watch.other_link,
             .moving = watch.mover >= 0};
}

}  // namespace

Measure measure(const Arm& arm, const ExactClearance& clearance, const Watch& watch,
                const FramePlacements& frames, double time, exact::Effort effort, double horizon) {
  assert(effort.needed <= effort.enough && effort.enough <= horizon);
  const Arm::Link& link = arm.links[watch.link];
  const Placement& frame = frames[link.frame];
  if (watch.mover >= 0) return {from_mover(link, frame, *clearance.traffic()[watch.mover], time, effort)};
  if (watch.other_link < 0) return from_solids(link, frame, clearance.solids(), effort, horizon);
  const Arm::Link& other = arm.links[watch.other_link];
  return {exact::separation(link, frames[other.frame].local(frame), other, effort)};
}

Levers::Levers(const Arm& arm) : arm_(&arm) {
  const auto distances = [](const Vector3& point, double radius) {
    return Distances{norm(point) + radius, std::sqrt(square(point[0]) + square(point[1])) + radius};
  };
  for (int i = 0; i < count_of(arm.frames); ++i) offsets_[i] = distances(arm.frames[i].origin, 0);
  links_.reserve(arm.links.size());
  for (const Arm::Link& link : arm.links)
    links_.push_back(distances(link.shape_bound.center, link.shape_bound.radius));
}

void Levers::travels(int link, const FrameValues& moves, const FrameValues& slides,
                     FrameValues& in_frames) const {
  Distances farthest = links_[link];
  double travel = 0;
  for (int i = arm_->links[link].frame; i > 0; i = arm_->frames[i].parent) {
    in_frames[i] = travel;
    travel += arm_->frames[i].slides ? moves[i] : moves[i] * farthest.from_axis;
    const double beyond = farthest.from_origin + slides[i];
    farthest = {offsets_[i].from_origin + beyond, offsets_[i].from_axis + beyond};
  }
  in_frames[0] = travel;
}

int Levers::common_frame(const Watch& watch) const {
  int frame = arm_->links[watch.link].frame;
  int other = watch.other_link < 0 ? 0 : arm_->links[watch.other_link].frame;
  while (frame != other) {
    int& later = frame > other ? frame : other;
    later = arm_->frames[later].parent;
  }
  return frame;
}

NearestPair arm_contact(const Arm& arm, const ExactClearance& clearance, std::span<const double> state,
                        double below, std::optional<double> time) {
  FramePlacements frames;
  place_frames(arm, state, frames);
  for (int link = 0; link < count_of(arm.links); ++link) {
    const Placement& frame = frames[arm.links[link].frame];
    if (!std::isfinite(dot(frame.origin, frame.origin) + frame.axes[0][0]))
      return {std::numeric_limits<double>::quiet_NaN(), link};
  }
  NearestPair contact{below};
  for_each_watch(arm, clearance, time.has_value(), [&](const Watch& watch) {
    approach(arm, clearance, watch, frames, time.value_or(0), contact);
  });
  return contact;
}

bool arm_surely_below(const Arm& arm, const ExactClearance& clearance, const StateBox& box, double most) {
  std::array<double, Model::kMaxControlSize> middle{};
  for (int i = 0; i < arm.joints; ++i) middle[i] = box[i].middle();
  FramePlacements frames;
  place_frames(arm, middle, frames);
  FrameValues moves{};
  FrameValues slides{};
  for (int i = 1; i < count_of(arm.frames); ++i) {
    const Arm::Frame& frame = arm.frames[i];
    moves[i] = std::abs(frame.multiplier) * box[frame.entry].radius();
    if (frame.slides) slides[i] = std::abs(joint_value(frame, middle)) + moves[i];
  }
  const Levers levers(arm);
  bool found = false;
  for_each_watch(arm, clearance, false, [&](const Watch& watch) {
    NearestPair contact{most};
    for (const int link : {watch.link, watch.other_link}) {
      if (link < 0) continue;
      FrameValues travels;
      levers.travels(link, moves, slides, travels);
      contact.clearance -= travels[levers.common_frame(watch)];
    }
    if (!found) approach(arm, clearance, watch, frames, 0, contact);
    found = found || contact.body >= 0;
  });
  return found;
}

NearestPair pose_contact(const Arm& arm, const ExactClearance& clearance, const LinkPose& pose) {
  assert(!pose.orientation.empty());
  const Arm::Link& aimed = arm.links[find_link(arm, pose.link)];
  FramePlacements frames;
  frames[aimed.frame] =
      Placement::of(target_of(pose)) * Placement::of({aimed.origin, aimed.rotation}).local(Placement{});
  NearestPair deepest{0};
  for (int i = 0; i < count_of(arm.links); ++i) {
    const Arm::Link& link = arm.links[i];
    if (link.frame != aimed.frame || link.shapes.empty()) continue;
    const double lever = norm(link.shape_bound.center - aimed.origin) + link.shape_bound.radius;
    const double play = std::max(pose.position_tolerance, kLeastPoseTolerance) +
                        lever * std::max(pose.orientation_tolerance, kLeastPoseTolerance);
    NearestPair contact{-play};
    approach(arm, clearance, {i}, frames, 0, contact);
    if (contact.body >= 0 && contact.clearance < deepest.clearance) deepest = contact;
  }
  return deepest;
}

}  // namespace kinostitch
