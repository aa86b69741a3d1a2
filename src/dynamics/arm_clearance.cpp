#include "dynamics/arm_clearance.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "world/traffic.hpp"

namespace kinostitch {
namespace {

/// In the arm's reach: how far it may move until nothing is left of an excuse, and what float rounds away.
constexpr double kExcusedTravel = 0.25;
constexpr double kRounding = 2e-6;

BodyBatch batch_of_ball(const simd::Table<double>& points, double radius, int count) {
  return {0, 0, radius, points[0], points[1], points[2], points[0], count};
}

}  // namespace

ArmClearance::ArmClearance(const ArmBalls& arm) : arm_(arm) {
  batch_.centers.resize(arm.balls.size() * 3 * simd::kFloatGroup);
  batch_.opened.resize(arm.balls.size());
  // x, y, z, a distance and its four derivatives.
  points_.reshape(9, BodyBatch::kMaxCount);
  reshape(4 * simd::kFloatGroup);
}

void ArmClearance::set_world(const World& world, const Traffic* traffic) {
  world_ = &world;
  traffic_ = traffic;
  // The arm's own kernel knows nothing of the ground within a polygon.
  batch_.world = world.rings().empty() && !world.prisms().empty() ? &world : nullptr;
  excuses_.clear();
}

void ArmClearance::reshape(int count) {
  poses_ = count;
  const int columns = round_up(count, simd::kFloatGroup);
  batch_.joints.reshape(arm_.arm.joints, columns);
  batch_.frames.reshape(count_of(arm_.arm.frames) * ArmBatch::kFrameRows, columns);
  batch_.distances.reshape(count_of(arm_.parts), columns);
  batch_.nearest.reshape(count_of(arm_.parts), columns);
  batch_.opposite.reshape(count_of(arm_.parts), columns);
  nearness_.reshape(1, columns);
  batch_.count = count;
}

void ArmClearance::set_poses(const simd::Table<double>& states, int count) {
  assert(count % simd::kGroup == 0);
  reshape(count);
  for (int j = 0; j < arm_.arm.joints; ++j) {
    float* row = batch_.joints[j];
    std::copy_n(states[j], count, row);
    std::fill(row + count, row + batch_.joints.columns(), row[0]);
  }
}

void ArmClearance::measure_one(std::span<const double> joints, double horizon) {
  reshape(simd::kGroup);
  for (int j = 0; j < arm_.arm.joints; ++j) std::fill_n(batch_.joints[j], simd::kFloatGroup, joints[j]);
  std::fill(batch_.distances[0], batch_.distances[count_of(arm_.parts)], horizon);
  KINOSTITCH_LANES(arm_distances)(arm_, batch_);
  measure_polygons(horizon);
}

void ArmClearance::excuse(std::span<const double> joints, double horizon) {
  measure_one(joints, std::max(horizon, 2 * kRounding * arm_.reach));
  Excuse& excuse = excuses_.emplace_back();
  std::copy_n(joints.begin(), arm_.arm.joints, excuse.joints.begin());
  excuse.first = (count_of(excuses_) - 1) * count_of(arm_.parts);
  excused_.resize(excuse.first);
  for (int part = 0; part < count_of(arm_.parts); ++part) excused_.push_back(batch_.distances[part][0]);
}

double ArmClearance::depth_at(std::span<const double> joints) {
  measure_one(joints, 0);
  double depth = 0;
  for (int part = 0; part < count_of(arm_.parts); ++part)
    depth = std::max<double>(depth, -batch_.distances[part][0]);
  return depth;
}

void ArmClearance::add_excuses(float sign) {
  const int columns = batch_.joints.columns();
  const auto least = static_cast<float>(kRounding * arm_.reach);
  float* nearness = nearness_[0];
  for (const Excuse& excuse : excuses_) {
    const std::span distances(excused_.data() + excuse.first, arm_.parts.size());
    if (std::ranges::all_of(distances, [&](float distance) { return distance >= least; })) continue;
    std::fill_n(nearness, columns, 1);
    for (int j = 0; j < arm_.arm.joints; ++j) {
      const auto lever = static_cast<float>(arm_.levers[j] / (kExcusedTravel * arm_.reach));
      const auto there = static_cast<float>(excuse.joints[j]);
      const float* row = batch_.joints[j];
      for (int i = 0; i < columns; ++i) nearness[i] -= lever * lever * (row[i] - there) * (row[i] - there);
    }
    for (int part = 0; part < count_of(distances); ++part) {
      const float lack = least - distances[part];
      float* row = batch_.distances[part];
      for (int i = 0; i < columns && lack > 0; ++i) row[i] += sign * lack * std::max(nearness[i], 0.0F);
    }
  }
}

bool ArmClearance::collides() {
  float* const end = batch_.distances[count_of(arm_.parts)];
  if (!world_->rings().empty()) {
    measure(0);
    return std::any_of(batch_.distances[0], end, [](float distance) { return distance < 0; });
  }
  std::fill(batch_.distances[0], end, 0);
  add_excuses(-1);
  return KINOSTITCH_LANES(arm_collides)(arm_, batch_);
}

void ArmClearance::measure(double horizon) {
  std::fill(batch_.distances[0], batch_.distances[count_of(arm_.parts)], horizon);
  KINOSTITCH_LANES(arm_distances)(arm_, batch_);
  measure_polygons(horizon);
  add_excuses(1);
}

Vector3 ArmClearance::center(int frame, int ball, int pose) const {
  const auto& [x, y, z] = arm_.balls[ball].center;
  const auto entry = [&](int row) { return batch_.frames[frame * ArmBatch::kFrameRows + row][pose]; };
  Vector3 point{};
  for (int i = 0; i < 3; ++i) point[i] = x * entry(i) + y * entry(3 + i) + z * entry(6 + i) + entry(9 + i);
  return point;
}

template <class Query>
void ArmClearance::measure_each_ball(double horizon, const Query& query) {
  for (int first = 0; first < poses_; first += BodyBatch::kMaxCount) {
    const int count = std::min(poses_ - first, BodyBatch::kMaxCount);
    const auto is_near = [&](int frame, int ball) {
      for (int i = 0; i < count; ++i) {
        const Vector3 point = center(frame, ball, first + i);
        for (int axis = 0; axis < 3; ++axis) points_[axis][i] = point[axis];
      }
      query(batch_of_ball(points_, arm_.balls[ball].radius, count), first, points_[3]);
      return *std::min_element(points_[3], points_[3] + count) < horizon;
    };
    for (int part = 0; part < arm_.world_parts; ++part) {
      const ArmBalls::Link& link = arm_.links[arm_.parts[part].link];
      for (int ball = link.bound; ball < link.end; ++ball) {
        const bool near = is_near(link.frame, ball);
        if (!near) ball = arm_.balls[ball].end - 1;
        for (int i = 0; i < count && near && !arm_.is_bound(ball); ++i) {
          if (!(points_[3][i] < std::min<double>(horizon, batch_.distances[part][first + i]))) continue;
          batch_.distances[part][first + i] = static_cast<float>(points_[3][i]);
          batch_.nearest[part][first + i] = ball;
        }
      }
    }
  }
}

void ArmClearance::measure_polygons(double horizon) {
  if (world_->rings().empty()) return;
  measure_each_ball(horizon, [&](const BodyBatch& balls, int /*first*/, double* distance) {
    KINOSTITCH_LANES(signed_distance)(*world_, balls, horizon, distance, nullptr, 0);
  });
}

void ArmClearance::measure_traffic(const double* times, double horizon) {
  std::fill(batch_.distances[0], batch_.distances[arm_.world_parts], horizon);
  measure_each_ball(horizon, [&](const BodyBatch& balls, int first, double* distance) {
    signed_distance(*traffic_, balls, times + first, horizon, distance, nullptr, 0);
  });
}

bool ArmClearance::meets_traffic(const double* times) {
  KINOSTITCH_LANES(place_arm)(arm_, batch_);
  measure_traffic(times, 0);
  return std::any_of(batch_.distances[0], batch_.distances[arm_.world_parts],
                     [](float distance) { return distance < 0; });
}

void ArmClearance::gradient(int part, int pose, const double* time, std::span<double> slopes) {
  std::ranges::fill(slopes, 0);
  const int frame = arm_.links[arm_.parts[part].link].frame;
  const int ball = batch_.nearest[part][pose];
  const Vector3 point = center(frame, ball, pose);
  Vector3 normal{};
  std::uint32_t against = 0;
  if (part >= arm_.world_parts) {
    const int other = batch_.opposite[part][pose];
    const int other_frame = std::ranges::upper_bound(arm_.links, other, {}, &ArmBalls::Link::end)->frame;
    const Vector3 apart = point - center(other_frame, other, pose);
    normal = 1 / (norm(apart) + 1e-12) * apart;
    against = arm_.chains[other_frame];
  } else {
    for (int axis = 0; axis < 3; ++axis) std::fill_n(points_[axis], simd::kGroup, point[axis]);
    const BodyBatch balls = batch_of_ball(points_, arm_.balls[ball].radius, simd::kGroup);
    const double reach = batch_.distances[part][pose] + 1e-3 * arm_.reach;
    if (time != nullptr) {
      std::array<double, simd::kGroup> times{};
      times.fill(*time);
      signed_distance(*traffic_, balls, times.data(), reach, points_[3], points_[4], points_.columns());
    } else {
      KINOSTITCH_LANES(signed_distance)(*world_, balls, reach, points_[3], points_[4], points_.columns());
    }
    if (!(points_[3][0] < reach)) return;
    normal = {points_[4][0], points_[5][0], points_[6][0]};
    if (time != nullptr) slopes[arm_.arm.joints] = points_[8][0];
  }

  // A joint that carries both links moves neither against the other.
  for (int f = 1; f < count_of(arm_.arm.frames); ++f) {
    const int sign = static_cast<int>(arm_.chains[frame] >> f & 1) - static_cast<int>(against >> f & 1);
    if (sign == 0) continue;
    const auto vector = [&](int first) {
      const int row = f * ArmBatch::kFrameRows + first;
      return Vector3{batch_.frames[row][pose], batch_.frames[row + 1][pose], batch_.frames[row + 2][pose]};
    };
    const Arm::Frame& joint = arm_.arm.frames[f];
    slopes[joint.entry] +=
        sign * joint.multiplier * dot(vector(6), joint.slides ? normal : cross(point - vector(9), normal));
  }
}

}  // namespace kinostitch
