#include "urdf/crowded_pairs.hpp"

#include <algorithm>

#include "robots/arms/ball_fit.hpp"
#include "robots/arms/kinematics.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"
#include "verify/arms/link_separation.hpp"

namespace kinostitch::urdf {
namespace {

/// Random poses: to see how crowded a pair is, and to see that its shapes never meet.
constexpr int kSurveyedPoses = 200;
constexpr int kTrustedPoses = 2000;
/// A pair is crowded if its balls bar more than this share of its free poses, and a ball is too wide if it
/// has a part in that for more than the second.
constexpr double kCrowdedShare = 0.1;
constexpr double kTooWideShare = 0.02;
constexpr int kMostTightenings = 3;

/// For each link, a flag for each of its balls.
using BallFlags = std::vector<std::vector<bool>>;

/// One pair of links in a sequence of random poses, which is the same each time.
class PairSurvey {
 public:
  PairSurvey(const Arm& arm, const std::vector<PlannedJoint>& joints, const std::array<int, 2>& pair)
      : arm_(arm),
        joints_(joints),
        pair_(pair),
        first_(arm.links[pair[0]]),
        second_(arm.links[pair[1]]),
        second_bound_(ball_around(second_.balls)) {}

  /// If the pair is crowded, this flags the balls that are too wide.
  bool is_crowded(BallFlags& too_wide) const {
    std::array counts{std::vector<int>(first_.balls.size()), std::vector<int>(second_.balls.size())};
    int free = 0;
    int barred = 0;
    for (int pose = 0; pose < kSurveyedPoses; ++pose) {
      const Placement frame = placement_in(pose);
      const auto overlaps = overlapping_balls(frame);
      if (!overlaps[0].empty() && shapes_meet(frame)) continue;
      ++free;
      barred += overlaps[0].empty() ? 0 : 1;
      for (const int side : {0, 1}) {
        for (const int ball : overlaps[side]) ++counts[side][ball];
      }
    }
    if (barred <= kCrowdedShare * free) return false;
    for (const int side : {0, 1}) {
      for (int ball = 0; ball < count_of(counts[side]); ++ball) {
        if (counts[side][ball] > kTooWideShare * free) too_wide[pair_[side]][ball] = true;
      }
    }
    return true;
  }

  [[nodiscard]] bool shapes_ever_meet() const {
    for (int pose = 0; pose < kTrustedPoses; ++pose) {
      const Placement frame = placement_in(pose);
      if (!overlapping_balls(frame)[0].empty() && shapes_meet(frame)) return true;
    }
    return false;
  }

 private:
  /// Of the first link's frame in the second's.
  [[nodiscard]] Placement placement_in(int pose) const {
    Random random(0, pose);
    std::vector<double> positions;
    positions.reserve(joints_.size());
    for (const PlannedJoint& joint : joints_)
      positions.push_back(joint.max == kInfinity ? random.uniform(-kPi, kPi)
                                                 : random.uniform(joint.min, joint.max));
    return Placement::of(frame_pose(arm_, second_.frame, positions))
        .local(Placement::of(frame_pose(arm_, first_.frame, positions)));
  }

  [[nodiscard]] bool shapes_meet(const Placement& frame) const {
    return exact::separation(first_, frame, second_, {.hopeless = 0}) < 0;
  }

  /// Those of either link that overlap some ball of the other.
  [[nodiscard]] std::array<std::vector<int>, 2> overlapping_balls(const Placement& frame) const {
    std::array<std::vector<int>, 2> found;
    for (int i = 0; i < count_of(first_.balls); ++i) {
      const Vector3 center = frame(first_.balls[i].center);
      const auto overlaps = [&](const Arm::Ball& other) {
        return dot(center - other.center, center - other.center) <
               square(first_.balls[i].radius + other.radius);
      };
      if (!overlaps(second_bound_)) continue;
      const std::size_t before = found[1].size();
      for (int j = 0; j < count_of(second_.balls); ++j) {
        if (overlaps(second_.balls[j])) found[1].push_back(j);
      }
      if (found[1].size() > before) found[0].push_back(i);
    }
    std::ranges::sort(found[1]);
    found[1].erase(std::unique(found[1].begin(), found[1].end()), found[1].end());
    return found;
  }

  const Arm& arm_;
  const std::vector<PlannedJoint>& joints_;
  std::array<int, 2> pair_;
  const Arm::Link& first_;
  const Arm::Link& second_;
  Arm::Ball second_bound_;
};

}  // namespace

std::vector<bool> ease_crowded_pairs(Arm& arm, const std::vector<PlannedJoint>& joints) {
  std::vector<bool> spared(arm.pairs.size());
  std::vector<bool> crowded(arm.pairs.size(), true);
  for (int round = 0; round < kMostTightenings; ++round) {
    BallFlags too_wide;
    for (const Arm::Link& link : arm.links) too_wide.emplace_back(link.balls.size());
    for (int i = 0; i < count_of(arm.pairs); ++i) {
      if (!crowded[i]) continue;
      const PairSurvey survey(arm, joints, arm.pairs[i]);
      BallFlags with_this = too_wide;
      crowded[i] = survey.is_crowded(with_this);
      spared[i] = crowded[i] && round == 0 && !survey.shapes_ever_meet();
      crowded[i] = crowded[i] && !spared[i];
      if (crowded[i]) too_wide = std::move(with_this);
    }
    bool tightened = false;
    for (int i = 0; i < count_of(arm.links); ++i) {
      if (std::ranges::count(too_wide[i], true) > 0)
        tightened |= tighten_balls(arm.links[i].shapes, too_wide[i], arm.links[i].balls);
    }
    if (!tightened) break;
  }
  return spared;
}

}  // namespace kinostitch::urdf
