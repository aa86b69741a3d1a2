// The distances that an arm's validity rests on, and how fast they can change.

#pragma once

#include <array>
#include <optional>
#include <span>

#include "robots/arms/kinematics.hpp"
#include "verify/arms/convex.hpp"
#include "verify/clearance.hpp"

namespace kinostitch {

/// A link against all that stands still, or against one thing that moves, or against another link.
struct Watch {
  int link = 0;
  int mover = -1;
  int other_link = -1;
};

/// Calls `visit` with each, but for movers only if `with_movers`.
template <class Visit>
void for_each_watch(const Arm& arm, const ExactClearance& clearance, bool with_movers, const Visit& visit) {
  for (int link = 0; link < count_of(arm.links); ++link) {
    if (arm.links[link].shapes.empty()) continue;
    visit(Watch{link});
    for (int mover = 0; with_movers && mover < count_of(clearance.traffic()); ++mover)
      visit(Watch{link, mover});
  }
  for (const auto* pairs : {&arm.pairs, &arm.spared_pairs}) {
    for (const auto& [link, other] : *pairs) visit(Watch{link, -1, other});
  }
}

[[nodiscard]] inline double margin_of(const ExactClearance& clearance, const Watch& watch) {
  return watch.other_link >= 0 ? 0
         : watch.mover >= 0    ? clearance.margin_from(watch.mover)
                               : clearance.margin();
}

struct Measure {
  /// Signed, with no margin taken off.
  double distance = 0;
  /// The nearest of the solids that stand still, if the distance is below what was needed.
  int solid = -1;
};

/// Solids that are farther than `horizon`, which is at least `effort.enough`, count as that far.
[[nodiscard]] Measure measure(const Arm& arm, const ExactClearance& clearance, const Watch& watch,
                              const FramePlacements& frames, double time, exact::Effort effort,
                              double horizon);

/// A number for each frame of an arm.
using FrameValues = std::array<double, Arm::kMaxFrames>;

/// Bounds how far links move when their joints do.
class Levers {
 public:
  explicit Levers(const Arm& arm);

  /// Each frame's joint moves by at most its `moves`, and one that slides stays within its `slides` of zero.
  /// Writes, for each frame from the link's own to the world's, how far a point of the link can move in it.
  void travels(int link, const FrameValues& moves, const FrameValues& slides, FrameValues& in_frames) const;
  /// The frame in which a watch's distance is measured: the world's, or the last that carries both links.
  [[nodiscard]] int common_frame(const Watch& watch) const;
  /// Of the frame's origin from its parent's, while its joint is at 0.
  [[nodiscard]] double offset(int frame) const { return offsets_[frame].from_origin; }
  /// Of the link's farthest point from its frame's origin.
  [[nodiscard]] double reach(int link) const { return links_[link].from_origin; }

 private:
  struct Distances {
    double from_origin = 0;
    double from_axis = 0;
  };

  const Arm* arm_;
  std::array<Distances, Arm::kMaxFrames> offsets_{};
  std::vector<Distances> links_;
};

// These do for an arm what the members of ExactClearance do for other robots.

[[nodiscard]] NearestPair arm_contact(const Arm& arm, const ExactClearance& clearance,
                                      std::span<const double> state, double below,
                                      std::optional<double> time);
[[nodiscard]] bool arm_surely_below(const Arm& arm, const ExactClearance& clearance, const StateBox& box,
                                    double most);

/// The deepest collision with what stands still that the links fixed to the pose's link have anywhere within
/// its tolerances; one with no body if there is none. The pose must have an orientation.
[[nodiscard]] NearestPair pose_contact(const Arm& arm, const ExactClearance& clearance, const LinkPose& pose);

}  // namespace kinostitch
