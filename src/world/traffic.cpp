#include "world/traffic.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"

namespace kinostitch {
namespace {

constexpr int kMost = BodyBatch::kMaxCount;
/// Of x, y, z, and an angle or a quaternion.
constexpr int kPoseRows = 7;

/// A batch, as one mover after another sees it.
class View {
 public:
  View(const BodyBatch& bodies, const double* times, double reach)  // NOLINT(*-member-init): filled by `see`
      : bodies_(bodies), seen_(bodies), times_(times), reach_(bodies.outer_radius() + reach) {
    // Unlike std::minmax, it has no branches.
    const auto range = [&](const double* row) {
      std::ranges::minmax_result<double> ends{row[0], row[0]};
      for (int i = 0; i < bodies.count; i += 2)
        ends = {std::min(ends.min, std::min(row[i], row[i + 1])),
                std::max(ends.max, std::max(row[i], row[i + 1]))};
      return ends;
    };
    int axis = 0;
    for (const double* row : {bodies.x, bodies.y, bodies.z}) {
      const auto [low, high] = range(row);
      box_.low[axis] = low - reach_;
      box_.high[axis++] = high + reach_;
    }
    span_ = range(times);
    seen_.x = pose_[0].data();
    seen_.y = pose_[1].data();
    seen_.z = pose_[2].data();
    seen_.angle = pose_[3].data();
    seen_.stride = kMost;
  }

  /// Picks the poses that the mover is within reach of, and returns how many. `seen` holds those, and the
  /// last again to fill its group.
  int see(const Mover& mover) {
    if (!mover.may_meet(box_, span_.min, span_.max)) return 0;
    int picked = 0;
    const double near = square(reach_ + mover.radius + mover.margin);
    Track::Leg leg;
    for (int i = 0; i < bodies_.count; ++i) {
      const Vector3 center{bodies_.x[i], bodies_.y[i], bodies_.z[i]};
      if (!leg.covers(times_[i])) {
        if (!mover.may_reach(center, reach_, times_[i])) continue;
        leg = mover.leg_at(times_[i]);
      }
      const Track::Moment moment = leg.at(times_[i]);
      const Vector3 offset = center - moment.position;
      if (!(square(offset[0]) + square(offset[1]) < near)) continue;
      moments_[picked] = moment;
      for (int axis = 0; axis < 3; ++axis) pose_[axis][picked] = offset[axis];
      sources_[picked++] = i;
    }
    if (picked == 0) return 0;
    turns_ = mover.swing > 0;
    double last = 0;
    Turn turn;
    for (int i = 0; i < picked; ++i) {
      const double angle = turns_ ? moments_[i].angle : 0;
      if (angle != std::exchange(last, angle)) turn = {std::cos(angle / 2), std::sin(angle / 2)};
      half_turns_[i] = turn;
      turn.twice().inverse().apply(pose_[0][i], pose_[1][i]);
      if (bodies_.half_height == 0) {
        pose_[3][i] = bodies_.angle[sources_[i]] - angle;
        continue;
      }
      for (int j = 0; j < 4; ++j) pose_[3 + j][i] = bodies_.angle[sources_[i] + j * bodies_.stride];
      turn.inverse().apply(pose_[3][i], pose_[4][i]);
      turn.inverse().apply(pose_[6][i], pose_[5][i]);
    }
    seen_.count = round_up(picked, simd::kGroup);
    for (int row = 0; row < (bodies_.half_height > 0 ? kPoseRows : 4); ++row)
      std::fill(&pose_[row][picked - 1] + 1, pose_[row].data() + seen_.count, pose_[row][picked - 1]);
    return picked;
  }

  /// Which pose of the batch a picked one is.
  [[nodiscard]] int source(int i) const { return sources_[i]; }
  [[nodiscard]] const BodyBatch& seen() const { return seen_; }

  /// Turns the gradient of pose `i` from the mover's frame into the world's, and returns the derivative by
  /// time.
  double to_world(int i, std::array<double, kPoseRows>& slope) const {
    double by_turn = pose_[0][i] * slope[1] - pose_[1][i] * slope[0];
    half_turns_[i].twice().apply(slope[0], slope[1]);
    if (bodies_.half_height == 0) {
      by_turn += slope[3];
    } else {
      by_turn += (pose_[3][i] * slope[4] - pose_[4][i] * slope[3] + pose_[6][i] * slope[5] -
                  pose_[5][i] * slope[6]) /
                 2;
      half_turns_[i].apply(slope[3], slope[4]);
      half_turns_[i].apply(slope[6], slope[5]);
    }
    return -dot({slope[0], slope[1], slope[2]}, moments_[i].velocity) -
           (turns_ ? moments_[i].turn_rate * by_turn : 0);
  }

 private:
  struct Turn {
    [[nodiscard]] Turn inverse() const { return {cos, -sin}; }
    [[nodiscard]] Turn twice() const { return {cos * cos - sin * sin, 2 * sin * cos}; }
    void apply(double& x, double& y) const { y = sin * std::exchange(x, cos * x - sin * y) + cos * y; }

    double cos = 1;
    double sin = 0;
  };

  const BodyBatch& bodies_;
  BodyBatch seen_;
  const double* times_;
  double reach_;
  exact::Extent box_{};
  std::ranges::minmax_result<double> span_{};
  bool turns_ = false;
  std::array<int, kMost> sources_;
  alignas(64) std::array<std::array<double, kMost>, kPoseRows> pose_;
  // In unions, so that a batch of 16 does not pay for setting up all the lanes.
  union {
    std::array<Track::Moment, kMost> moments_;
  };
  union {
    std::array<Turn, kMost> half_turns_;
  };
};

}  // namespace

double top_speed(const Traffic& traffic) {
  double speed = 0;
  for (const auto& mover : traffic) speed = std::max(speed, mover->top_speed);
  return speed;
}

bool collides(const Traffic& traffic, const BodyBatch& bodies, const double* times) {
  View view(bodies, times, 0);
  return std::ranges::any_of(traffic, [&](const auto& mover) {
    return view.see(*mover) > 0 && KINOSTITCH_LANES(collides)(mover->world, view.seen());
  });
}

void signed_distance(const Traffic& traffic, const BodyBatch& bodies, const double* times, double reach,
                     double* distance, double* gradient, int stride) {
  std::fill_n(distance, bodies.count, reach);
  View view(bodies, times, reach);
  const int rows = bodies.half_height > 0 ? kPoseRows : 4;
  alignas(64) std::array<std::array<double, kMost>, 1 + kPoseRows> own;  // NOLINT(*-member-init)
  for (const auto& mover : traffic) {
    const int picked = view.see(*mover);
    if (picked == 0) continue;
    KINOSTITCH_LANES(signed_distance)(mover->world, view.seen(), reach, own[0].data(), own[1].data(), kMost);
    for (int i = 0; i < picked; ++i) {
      const int pose = view.source(i);
      if (!(own[0][i] < distance[pose])) continue;
      distance[pose] = own[0][i];
      if (gradient == nullptr) continue;
      std::array<double, kPoseRows> slope{};
      for (int j = 0; j < rows; ++j) slope[j] = own[1 + j][i];
      gradient[rows * stride + pose] = view.to_world(i, slope);
      for (int j = 0; j < rows; ++j) gradient[j * stride + pose] = slope[j];
    }
  }
}

double clear_from(const Traffic& traffic, const BodyBatch& body) {
  // In steps that move no point of a mover by more than this share of the two's size.
  constexpr double kStep = 0.1;
  constexpr double kMostSteps = 1e5;
  const double size = body.outer_radius();
  const exact::Extent box{{*body.x - size, *body.y - size, *body.z - size},
                          {*body.x + size, *body.y + size, *body.z + size}};
  double from = 0;
  std::array<double, kMost> times{};
  for (const auto& mover : traffic) {
    assert(norm(mover->track.velocity) == 0);
    const double end = std::max(0.0, mover->track.knots.back().time);
    if (!mover->may_meet(box, from, std::max(from, end))) continue;
    const auto meets = [&](double last, double step) {
      for (int i = 0; i < body.count; ++i) times[i] = std::max(0.0, last - i * step);
      View view(body, times.data(), 0);
      return view.see(*mover) > 0 && KINOSTITCH_LANES(collides)(mover->world, view.seen());
    };
    if (meets(end, 0)) return kInfinity;
    if (mover->top_speed == 0) continue;
    const double step = std::max(kStep * (size + mover->radius) / mover->top_speed, end / kMostSteps);
    double last = end;
    while (last > from && !meets(last, step)) last -= body.count * step;
    while (last > from && !meets(std::max(0.0, last - step), 0)) last -= step;
    from = std::max(from, last);
  }
  return from;
}

}  // namespace kinostitch
