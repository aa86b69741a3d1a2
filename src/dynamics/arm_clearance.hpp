#pragma once

#include <span>
#include <vector>

#include "dynamics/arm_balls.hpp"
#include "simd/buffer.hpp"
#include "simd/isa.hpp"
#include "world/mover.hpp"

namespace kinostitch {

/// What the kernels for arms work on: a column for each of some poses.
struct ArmBatch {
  /// A frame's rows: its axes, and then its origin.
  static constexpr int kFrameRows = 12;

  /// Null to test the arm against itself alone.
  const World* world = nullptr;
  int count = 0;
  /// A row for each joint.
  simd::Table<float> joints;
  simd::Table<float> frames;
  /// A row for each part. Going in, it is the distance below which the part matters; coming out, the least.
  simd::Table<float> distances;
  /// Where that has fallen: the ball, and the other link's.
  simd::Table<std::int32_t> nearest;
  simd::Table<std::int32_t> opposite;
  /// The balls' centres, for the lanes in hand, and whether those within each bound are there.
  simd::Buffer<float> centers;
  std::vector<std::uint8_t> opened;
};

/// Whether any distance is below the one going in. It stops at the first.
template <simd::Isa>
bool arm_collides(const ArmBalls& arm, ArmBatch& batch);
template <simd::Isa>
void arm_distances(const ArmBalls& arm, ArmBatch& batch);

/// Fills `frames` alone.
template <simd::Isa>
void place_arm(const ArmBalls& arm, ArmBatch& batch);

/// How far an arm's balls are from the world, from the traffic and from each other, for batches of its poses.
class ArmClearance {
 public:
  explicit ArmClearance(const ArmBalls& arm);

  /// Forgets all that was excused.
  void set_world(const World& world, const Traffic* traffic);
  /// Near these positions, each part may be as close as it is there. Balls bulge beyond the true shapes, so a
  /// start or a goal that is free may not seem so.
  void excuse(std::span<const double> joints, double horizon = 0);
  void forget_excuses() { excuses_.clear(); }
  /// A part's distance at one of those, from 0 up to the horizon that it was given.
  [[nodiscard]] double excused(int excuse, int part) const {
    return std::max(0.0F, excused_[excuses_[excuse].first + part]);
  }

  /// The joints are the first rows. The columns must be whole groups.
  void set_poses(const simd::Table<double>& states, int count);
  /// Whether any part overlaps something in any pose.
  [[nodiscard]] bool collides();
  /// Each pose has a time.
  [[nodiscard]] bool meets_traffic(const double* times);
  /// How deep the deepest part is in a single pose, whatever has been excused; 0 if it is free.
  [[nodiscard]] double depth_at(std::span<const double> joints);

  /// Finds each part's distance in each pose, but at most `horizon`.
  void measure(double horizon);
  /// Then the same for the traffic, in place of the world parts' distances.
  void measure_traffic(const double* times, double horizon);
  [[nodiscard]] const float* distances(int part) const { return batch_.distances[part]; }
  /// Of a distance that is below the horizon: its derivatives by the joints, and then by the time. For the
  /// traffic it takes the pose's time.
  void gradient(int part, int pose, const double* time, std::span<double> slopes);

  [[nodiscard]] const ArmBalls& balls() const { return arm_; }

 private:
  struct Excuse {
    JointValues joints;
    /// Where each part's distance there is in `excused_`.
    int first;
  };

  void reshape(int count);
  void measure_one(std::span<const double> joints, double horizon);
  /// Adds this sign times what each part overlaps in the excused positions nearby.
  void add_excuses(float sign);
  [[nodiscard]] Vector3 center(int frame, int ball, int pose) const;
  /// Lowers the world parts' distances to those that `query` gives for a batch of one ball.
  template <class Query>
  void measure_each_ball(double horizon, const Query& query);
  void measure_polygons(double horizon);

  const ArmBalls& arm_;
  const World* world_ = nullptr;
  const Traffic* traffic_ = nullptr;
  std::vector<Excuse> excuses_;
  std::vector<float> excused_;
  ArmBatch batch_;
  int poses_ = 0;
  simd::Table<double> points_;
  simd::Table<float> nearness_;
};

}  // namespace kinostitch
