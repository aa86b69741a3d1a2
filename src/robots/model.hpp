#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "kinostitch/system.hpp"
#include "support/footprint.hpp"
#include "support/numbers.hpp"
#include "tape/tape.hpp"

namespace kinostitch {

/// A rectangle (radius 0), a ball (no length or width), or a polygon within such a rectangle. With a height,
/// the first is a box and the second a capsule.
struct BodyShape {
  /// The farthest that a turn by one radian carries a point of the outline.
  [[nodiscard]] double swing() const {
    return half_height > 0 ? std::hypot(half_length, half_width, half_height)
                           : std::hypot(half_length, half_width);
  }
  /// Of a ball round the centre that holds the body.
  [[nodiscard]] double outer_radius() const { return swing() + radius; }
  /// Of about the largest ball that the body holds.
  [[nodiscard]] double inner_radius() const {
    if (half_height > 0) return std::min({half_length, half_width, half_height}) + radius;
    return footprint ? footprint->core_radius : std::min(half_length, half_width) + radius;
  }

  double half_length = 0;
  double half_width = 0;
  double radius = 0;
  std::shared_ptr<const Footprint> footprint = {};
  double half_height = 0;
};

struct Arm;

struct TypicalRange {
  double min = 0;
  double max = 0;
};

struct LimitRange {
  std::string name;
  double min = 0;
  double max = 0;
};

/// Everything that is known of a robot, whether it came from a struct or from equations in a file.
struct Model {
  /// Numbers that `poses` gives for each body: x, y, z, and then the angle, or a quaternion of any length.
  static constexpr int kUprightPoseSize = 4;
  static constexpr int kFullPoseSize = 7;
  static constexpr int kMaxStateSize = 28;
  static constexpr int kMaxControlSize = 14;
  static constexpr int kMaxBodies = 32;
  static constexpr int kMaxLimits = 32;

  std::string name;
  double dt = 0;
  Integrator integrator = Integrator::kEuler;
  std::vector<Entry> state;
  std::vector<Entry> control;
  /// For each bounded entry of the state, the finite range that it is sampled and scaled by: its bounds, with
  /// stand-ins for those that it lacks. Nothing is held to them.
  std::vector<TypicalRange> typical;
  std::vector<DistanceTerm> distance_terms;
  /// Empty for a robot that has no geometry.
  std::vector<BodyShape> bodies;
  /// Each pair has one of the last `limits`, which is for the planner: the verifier judges the shapes.
  std::vector<std::array<int, 2>> keep_apart;
  /// Those on the state alone, and those that use a control.
  std::vector<LimitRange> limits;
  std::vector<LimitRange> control_limits;

  /// How many position entries lead the state.
  int positions = 0;
  /// Of the space that the bodies move in: 2 or 3.
  int dimensions = 2;
  /// Full if any body has a height.
  int pose_size = kUprightPoseSize;
  /// The first entry of the quaternion, or -1.
  int attitude = -1;

  /// (state, control) to each entry's derivative, but for an attitude the three of its angular velocity.
  tape::Tape rate;
  /// State to each body's pose.
  tape::Tape body_poses;
  /// (state, control) to the value of each of `limits`, and then of `control_limits`.
  tape::Tape constraints;

  // What the kernels run, made of the tapes above.
  /// (state, control, time step) to the next state: `integrator` applied to `rate`.
  tape::Tape step;
  /// State to each body's pose, then the value of each of `limits`. One tape lets them share their terms.
  tape::Tape poses;

  /// Null unless it was read from a URDF. Its `bodies` then only bound its links.
  std::shared_ptr<const Arm> arm;

  /// Differs between robots that move or collide differently. Names play no part.
  std::uint64_t fingerprint = 0;

  [[nodiscard]] int state_size() const { return count_of(state); }
  [[nodiscard]] int control_size() const { return count_of(control); }
  [[nodiscard]] bool is_angle(int entry) const { return state[entry].kind == Entry::Kind::kAngle; }

  /// The most that a point of the body moves on the straight line between two of its poses.
  [[nodiscard]] double travel(int body, const double* from, const double* to) const;

  /// The part of `constraints` that gives `control_limits`.
  [[nodiscard]] tape::Tape control_limit_tape() const;

  [[nodiscard]] double distance(std::span<const double> from, std::span<const double> to) const;
  /// Whether there is a quaternion, and that of one state is nearer to minus that of the other.
  [[nodiscard]] bool attitude_flips(std::span<const double> a, std::span<const double> b) const;
  /// Rewrites `x` as the same state with its angles and the sign of its quaternion nearest to `reference`.
  void align(std::span<double> x, std::span<const double> reference) const;
  /// Scales the quaternion, if there is one, to unit length.
  void normalise(std::span<double> x) const;
};

/// Such as "3 numbers (x, y, heading)", for messages.
[[nodiscard]] std::string list_entries(const std::vector<Entry>& entries);

}  // namespace kinostitch
