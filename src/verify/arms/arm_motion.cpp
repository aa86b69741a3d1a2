// Each watch carries a lower bound on its distance from state to state, less what its links may have moved,
// and is measured again only when that runs out. Over a step or a part of one, a distance is at least (first
// + last - chord) / 2 - sag. Where that proves too little, the part is halved.

#include "verify/arms/arm_motion.hpp"

#include <algorithm>
#include <utility>

#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

/// A step that cannot be decided within these, because it all but touches the tolerance, fails.
constexpr double kShortestShare = 0x1p-40;
constexpr int kMostArmParts = 1 << 16;
/// Of a step's numbers, summed. Below this, no bound on its travels overflows.
constexpr double kLargestSquares = 1e100;
/// How many points of a failed step are tried, to report about the deepest.
constexpr int kReportSamples = 16;

// In travels like the one at hand. They affect speed only.
constexpr double kCloselyAhead = 1.5;
constexpr double kRoughlyAhead = 12;

/// The farthest that a point of the ball moves between two placements.
inline double chord_between(const Placement& from, const Placement& to, const Arm::Ball& ball) {
  const Vector3 x = to.axes[0] - from.axes[0];
  const Vector3 y = to.axes[1] - from.axes[1];
  const Vector3 z = to.axes[2] - from.axes[2];
  const Vector3 shift =
      to.origin - from.origin + ball.center[0] * x + ball.center[1] * y + ball.center[2] * z;
  // The difference of two rotations has two equal singular values, and a third of zero.
  return norm(shift) + std::sqrt((dot(x, x) + dot(y, y) + dot(z, z)) / 2) * ball.radius;
}

}  // namespace

ArmMotionCheck::ArmMotionCheck(const Model& model)
    : model_(&model),
      arm_(model.arm.get()),
      levers_(*arm_),
      travels_(arm_->links.size()),
      sags_(arm_->links.size()),
      frames_(kSharedParts + 2) {
  watches_.reserve(arm_->links.size() + arm_->pairs.size() + arm_->spared_pairs.size());
}

void ArmMotionCheck::list_watches(ExactClearance& clearance) {
  clearance_ = &clearance;
  watches_.clear();
  for_each_watch(*arm_, clearance, true, [&](const Watch& watch) {
    watches_.push_back({watch, levers_.common_frame(watch), margin_of(clearance, watch)});
  });
  const ExactClearance::WithoutMargin relaxed(clearance);
  for (Watched& watch : watches_) watch.early_margin = margin_of(clearance, watch);
}

// The parabola is that of the control, but for the error that the dynamics are allowed: it ends at the next
// state.
bool ArmMotionCheck::begin_step(const Rows& states, std::size_t step) {
  const auto from = states[step];
  const auto to = states[step + 1];
  const int joints = arm_->joints;
  const double dt = model_->dt;
  double sum = 0;
  for (int i = 0; i < joints; ++i) {
    double change = to[i] - from[i];
    if (model_->is_angle(i)) {
      const double expected = dt * (from[joints + i] + to[joints + i]) / 2;
      change = expected + wrap_angle(change - expected);
    }
    start_[i] = from[i];
    slope_[i] = dt * from[joints + i];
    bend_[i] = change - slope_[i];
    sum += square(start_[i]) + square(slope_[i]) + square(bend_[i]);
  }
  step_ = step;
  return sum < kLargestSquares;
}

void ArmMotionCheck::bound_travels() {
  // Bounds with a step as the unit of time: on each joint's speed, and on each frame's angular velocity and
  // acceleration and the acceleration of its origin.
  FrameValues speeds{};
  FrameValues slides{};
  FrameValues spins{};
  FrameValues spin_rates{};
  FrameValues accelerations{};
  for (int i = 1; i < count_of(arm_->frames); ++i) {
    const Arm::Frame& frame = arm_->frames[i];
    const int parent = frame.parent;
    const double slope = frame.multiplier * slope_[frame.entry];
    const double change = 2 * frame.multiplier * bend_[frame.entry];
    speeds[i] = std::max(std::abs(slope), std::abs(slope + change));
    spins[i] = spins[parent];
    spin_rates[i] = spin_rates[parent];
    accelerations[i] = accelerations[parent];
    if (frame.slides) {
      slides[i] = std::abs(joint_value(frame, start_)) + speeds[i];
      accelerations[i] += std::abs(change) + 2 * spins[parent] * speeds[i];
    } else {
      spins[i] += speeds[i];
      spin_rates[i] += std::abs(change) + spins[parent] * speeds[i];
    }
    accelerations[i] += (spin_rates[parent] + square(spins[parent])) * (levers_.offset(i) + slides[i]);
  }
  for (int link = 0; link < count_of(arm_->links); ++link) {
    if (arm_->links[link].shapes.empty()) continue;
    const int i = arm_->links[link].frame;
    levers_.travels(link, speeds, slides, travels_[link]);
    sags_[link] = (accelerations[i] + (spin_rates[i] + square(spins[i])) * levers_.reach(link)) / 8;
  }
}

std::array<double, Model::kMaxControlSize> ArmMotionCheck::positions_at(double share) const {
  std::array<double, Model::kMaxControlSize> positions{};
  for (int i = 0; i < arm_->joints; ++i) positions[i] = start_[i] + share * (slope_[i] + share * bend_[i]);
  return positions;
}

const FramePlacements& ArmMotionCheck::frames_at(double share) {
  const auto part = static_cast<unsigned>(share * kSharedParts);
  const bool shared = part == share * kSharedParts;
  FramePlacements& frames = shared ? frames_[part] : frames_.back();
  if (shared && (placed_ >> part & 1) != 0) return frames;
  place_frames(*arm_, positions_at(share), frames);
  if (shared) placed_ |= 1U << part;
  return frames;
}

double ArmMotionCheck::range_of(int mover, double begin, double end) const {
  const Mover& moving = *clearance_->traffic()[mover];
  const auto [low, high] = moving.track.between(time_at(begin), time_at(end));
  return norm(high.position - low.position) + moving.swing * (high.angle - low.angle);
}

inline ArmMotionCheck::Travel ArmMotionCheck::travel(const Watched& watch, double begin,
                                                     const Placement& from, double end,
                                                     const Placement& to) const {
  const double length = end - begin;
  if (watch.other_link >= 0)
    return {
        length * (travels_[watch.link][watch.common_frame] + travels_[watch.other_link][watch.common_frame]),
        0};
  // A mover may go to and fro, so all of its range counts at every moment.
  const double range = watch.mover >= 0 ? range_of(watch.mover, begin, end) : 0;
  return {chord_between(from, to, arm_->links[watch.link].shape_bound) + range,
          square(length) * sags_[watch.link] + range / 2};
}

ArmMotionCheck::Sample ArmMotionCheck::sample(const Watched& watch, double share, double margin,
                                              const Travel& travel) {
  const FramePlacements& frames = frames_at(share);
  const double stride = travel.chord + travel.sag;
  const Measure found =
      measure(*arm_, *clearance_, watch, frames, time_at(share),
              {.needed = margin, .enough = margin + kCloselyAhead * stride, .hopeless = margin - allowance_},
              margin + kRoughlyAhead * stride);
  return {share, found.distance, frames[arm_->links[watch.link].frame]};
}

bool ArmMotionCheck::is_clear(const Watched& watch, const Sample& from, const Sample& to, double margin) {
  const Travel way = travel(watch, from.share, from.frame, to.share, to.frame);
  const double least = margin - allowance_;
  if ((from.distance + to.distance - way.chord) / 2 - way.sag >= least) return true;
  suspect_ = (from.share + to.share) / 2;
  if (to.share - from.share < kShortestShare || ++parts_ > kMostArmParts) return false;
  const Sample middle = sample(watch, suspect_, margin, {way.chord / 2, way.sag / 4});
  return middle.distance >= least && is_clear(watch, from, middle, margin) &&
         is_clear(watch, middle, to, margin);
}

void ArmMotionCheck::renew(Watched& watch, const Travel& way, double margin, double end_margin,
                           const Findings& findings) {
  const double before = watch.distance;
  const bool was_measured = std::exchange(watch.measured, step_ + 1) == step_;
  const Sample to = sample(watch, 1, end_margin, way);
  watch.distance = to.distance;
  end_is_clear_ = end_is_clear_ && to.distance >= end_margin - findings.allowance(tolerance::kPenetration);
  if (!way_is_clear_ || (!end_is_clear_ && !findings.listing())) return;
  if ((before + to.distance - way.chord) / 2 - way.sag >= margin - allowance_) return;
  const Sample from = was_measured ? Sample{0, before, frames_at(0)[arm_->links[watch.link].frame]}
                                   : sample(watch, 0, margin, way);
  way_is_clear_ = is_clear(watch, from, to, margin);
}

void ArmMotionCheck::run_step(bool early, bool early_end, Findings& findings) {
  const FramePlacements& first = frames_at(0);
  const FramePlacements& last = frames_at(1);
  const double allowance_at_end = findings.allowance(tolerance::kPenetration);
  end_is_clear_ = way_is_clear_ = true;
  parts_ = 0;
  for (Watched& watch : watches_) {
    const double margin = early ? watch.early_margin : watch.margin;
    const double end_margin = early_end ? watch.early_margin : watch.margin;
    const int frame = arm_->links[watch.link].frame;
    const Travel way = travel(watch, 0, first[frame], 1, last[frame]);
    const double left = watch.distance - way.chord;
    if (left >= end_margin - allowance_at_end && left - way.sag >= margin - allowance_) {
      watch.distance = left;
    } else {
      renew(watch, way, margin, end_margin, findings);
    }
  }
  if (!way_is_clear_) judge_suspect(early, findings);
  if (!end_is_clear_) judge_state(positions_at(1), step_ + 1, early_end, findings);
}

void ArmMotionCheck::judge_state(std::span<const double> state, std::size_t step, bool early,
                                 Findings& findings) {
  std::optional<ExactClearance::WithoutMargin> relaxed;
  if (early) relaxed.emplace(*clearance_);
  const NearestPair contact = clearance_->at(state, 0, static_cast<double>(step) * model_->dt);
  findings.judge(Violation::Kind::kPenetration, step, -contact.clearance, tolerance::kPenetration,
                 [&] { return clearance_->describe(contact); });
}

void ArmMotionCheck::judge_suspect(bool early, Findings& findings) {
  std::optional<ExactClearance::WithoutMargin> relaxed;
  if (early) relaxed.emplace(*clearance_);
  NearestPair deepest{0};
  for (int i = 0; i < kReportSamples && findings.listing(); ++i) {
    const double share = i == 0 ? suspect_ : static_cast<double>(i) / kReportSamples;
    const NearestPair contact = clearance_->at(positions_at(share), deepest.clearance, time_at(share));
    if (contact.clearance < deepest.clearance) deepest = contact;
  }
  const bool undecided = -deepest.clearance <= allowance_;
  findings.judge(Violation::Kind::kPenetrationBetween, step_, undecided ? kInfinity : -deepest.clearance,
                 tolerance::kPenetrationBetween, [&] {
                   return undecided ? "the motion cannot be shown to be clear of the obstacles"
                                    : clearance_->describe(deepest);
                 });
}

void ArmMotionCheck::run(ExactClearance& clearance, const Rows& states, std::size_t recovering,
                         Findings& findings) {
  list_watches(clearance);
  allowance_ = findings.allowance(tolerance::kPenetrationBetween);
  judge_state(states[0], 0, recovering > 0, findings);
  bool carries = false;
  for (std::size_t step = 0; step + 1 < states.size() && !findings.done(); ++step) {
    if (!begin_step(states, step)) {
      findings.judge(Violation::Kind::kPenetrationBetween, step, kInfinity, tolerance::kPenetrationBetween,
                     [] { return "a joint's position or velocity is not a number of any sensible size"; });
      carries = false;
      continue;
    }
    if (carries) {
      std::copy_n(frames_[kSharedParts].begin(), arm_->frames.size(), frames_[0].begin());
    } else {
      for (Watched& watch : watches_) watch.distance = -kInfinity;
    }
    placed_ = std::exchange(carries, true) ? 1 : 0;
    bound_travels();
    run_step(step < recovering, step + 1 < recovering, findings);
  }
}

}  // namespace kinostitch
