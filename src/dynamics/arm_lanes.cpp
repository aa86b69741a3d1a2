#include <bit>

#include "dynamics/arm_clearance.hpp"
#include "simd/lanes.hpp"
#include "world/tree_lanes.hpp"

namespace kinostitch {
namespace {

using simd::Floats;
using simd::Ints;
using simd::kFloats;
using simd::kGroup;
using simd::load;
using simd::splat;
using simd::store;
using Points = std::array<Floats, 3>;

Floats magnitude(Floats value) { return simd::max(value, -value); }
Floats positive(Floats value) { return simd::max(value, Floats{}); }
bool any_below(Floats a, Floats b) { return simd::below(a, b) != 0; }
/// Whether a distance whose square this is may be below `limit`, which may be negative.
bool within(Floats squared, Floats limit) { return any_below(squared, square(positive(limit)) + 1e-20F); }

/// To about 1e-7.
void sine_and_cosine(Floats angle, Floats& sine, Floats& cosine) {
  constexpr float kRounder = 0x1.8p23F;
  const Floats rounded = angle * 0.318309886F + kRounder;
  const Floats half_turns = rounded - kRounder;
  const Floats x = (angle - half_turns * 3.140625F) - half_turns * 9.67653590e-4F;
  const Floats x2 = x * x;
  const Floats sign = (reinterpret_cast<Ints>(rounded) & 1) != 0 ? splat(-1.0F) : splat(1.0F);
  sine = sign * x *
         (1 + x2 * (-1 / 6.0F +
                    x2 * (1 / 120.0F + x2 * (-1 / 5040.0F + x2 * (1 / 362880.0F - x2 * (1 / 39916800.0F))))));
  cosine =
      sign *
      (1 + x2 * (-0.5F + x2 * (1 / 24.0F +
                               x2 * (-1 / 720.0F + x2 * (1 / 40320.0F + x2 * (-1 / 3628800.0F +
                                                                              x2 * (1 / 479001600.0F)))))));
}

/// One of the world's, in float.
struct Solid {
  Solid(const World& world, const World::Prism& prism)
      : side_radius(static_cast<float>(prism.side_radius)),
        radius(static_cast<float>(prism.radius)),
        tilted(prism.tilt >= 0) {
    for (int i = 0; i < 3; ++i) {
      center[i] = static_cast<float>(prism.center[i]);
      half[i] = static_cast<float>(prism.half[i]);
      for (int j = 0; j < 3 && tilted; ++j) axes[i][j] = static_cast<float>(world.tilts()[prism.tilt][i][j]);
    }
    if (!tilted) axes[0] = {static_cast<float>(prism.cos), static_cast<float>(prism.sin), 0};
  }

  /// The squared distance of points that lie outside, without `radius`. `inner` gets the signed one of the
  /// others.
  Floats squared_distance(const Points& points, Floats& inner) const {
    const Floats x = points[0] - center[0];
    const Floats y = points[1] - center[1];
    const Floats z = points[2] - center[2];
    Points local{axes[0][0] * x + axes[0][1] * y, axes[0][0] * y - axes[0][1] * x, z};
    for (int i = 0; i < 3 && tilted; ++i) local[i] = axes[i][0] * x + axes[i][1] * y + axes[i][2] * z;
    const Floats above = magnitude(local[2]) - half[2];
    if (side_radius > 0) {
      const Floats aside = simd::sqrt(square(local[0]) + square(local[1])) - side_radius;
      inner = simd::max(aside, above);
      return square(positive(aside)) + square(positive(above));
    }
    const Floats along = magnitude(local[0]) - half[0];
    const Floats across = magnitude(local[1]) - half[1];
    inner = simd::max(simd::max(along, across), above);
    return square(positive(along)) + square(positive(across)) + square(positive(above));
  }

  std::array<float, 3> center{};
  std::array<float, 3> half{};
  std::array<std::array<float, 3>, 3> axes{};
  float side_radius;
  float radius;
  bool tilted;
};

/// The lanes of a batch from `first` on. With `kFirstHit`, each method returns true at the first distance
/// that is below the batch's; otherwise it lowers that.
template <bool kFirstHit>
class Lanes {
 public:
  Lanes(const ArmBalls& arm, ArmBatch& batch, int first) : arm_(arm), batch_(batch), first_(first) {}

  bool run() {
    place_frames();
    __builtin_memset(batch_.opened.data(), 0, batch_.opened.size());
    for (const ArmBalls::Link& link : arm_.links) place_balls(link.frame, link.bound, link.bound + 1);
    const int parts = static_cast<int>(arm_.parts.size());
    for (int part = batch_.world != nullptr ? 0 : arm_.world_parts; part < parts; ++part) {
      link_ = &arm_.links[arm_.parts[part].link];
      least_ = load(batch_.distances[part] + first_);
      if (part < arm_.world_parts && against_world()) return true;
      for (const int other : arm_.parts[part].others) {
        other_frame_ = arm_.links[other].frame;
        if (against_ball(link_->bound, arm_.links[other].bound)) return true;
      }
      if (kFirstHit) continue;
      store(batch_.distances[part] + first_, least_);
      __builtin_memcpy(batch_.nearest[part] + first_, &nearest_, sizeof(Ints));
      __builtin_memcpy(batch_.opposite[part] + first_, &opposite_, sizeof(Ints));
    }
    return false;
  }

  void place_frames() const {
    for (int row = 0; row < ArmBatch::kFrameRows; ++row)
      store(frame_row(0, row), splat(row % 4 == 0 ? 1.0F : 0.0F));
    for (int f = 1; f < static_cast<int>(arm_.arm.frames.size()); ++f) {
      const Arm::Frame& frame = arm_.arm.frames[f];
      const Floats value = load(batch_.joints[frame.entry] + first_) * static_cast<float>(frame.multiplier) +
                           static_cast<float>(frame.offset);
      Floats sine{};
      Floats cosine = splat(1.0F);
      if (!frame.slides) sine_and_cosine(value, sine, cosine);
      for (int i = 0; i < 3; ++i) {
        const Points parent{load(frame_row(frame.parent, i)), load(frame_row(frame.parent, 3 + i)),
                            load(frame_row(frame.parent, 6 + i))};
        const auto turned = [&](const Vector3& v) {
          return parent[0] * static_cast<float>(v[0]) + parent[1] * static_cast<float>(v[1]) +
                 parent[2] * static_cast<float>(v[2]);
        };
        const Floats x = turned(frame.rest.axes[0]);
        const Floats y = turned(frame.rest.axes[1]);
        const Floats z = turned(frame.rest.axes[2]);
        const Floats origin = load(frame_row(frame.parent, 9 + i)) + turned(frame.rest.origin);
        store(frame_row(f, i), cosine * x + sine * y);
        store(frame_row(f, 3 + i), cosine * y - sine * x);
        store(frame_row(f, 6 + i), z);
        store(frame_row(f, 9 + i), frame.slides ? origin + value * z : origin);
      }
    }
  }

 private:
  [[nodiscard]] float* frame_row(int frame, int row) const {
    return batch_.frames[frame * ArmBatch::kFrameRows + row] + first_;
  }

  void place_balls(int frame, int first, int last) const {
    for (int i = 0; i < 3; ++i) {
      const Points axes{load(frame_row(frame, i)), load(frame_row(frame, 3 + i)),
                        load(frame_row(frame, 6 + i))};
      const Floats origin = load(frame_row(frame, 9 + i));
      for (int ball = first; ball < last; ball = arm_.balls[ball].end) {
        const auto& [x, y, z] = arm_.balls[ball].center;
        store(batch_.centers.data() + (3 * ball + i) * kFloats,
              origin + x * axes[0] + y * axes[1] + z * axes[2]);
      }
    }
  }

  void open(int frame, int bound) const {
    if (batch_.opened[bound] == 0) place_balls(frame, bound + 1, arm_.balls[bound].end);
    batch_.opened[bound] = 1;
  }

  [[nodiscard]] Points center(int ball) const {
    const float* rows = batch_.centers.data() + 3 * ball * kFloats;
    return {load(rows), load(rows + kFloats), load(rows + 2 * kFloats)};
  }

  bool keep(Floats distance, int ball, int other) {
    if (kFirstHit) return any_below(distance, least_);
    const auto nearer = distance < least_;
    least_ = nearer ? distance : least_;
    nearest_ = nearer ? ball + Ints{} : nearest_;
    opposite_ = nearer ? other + Ints{} : opposite_;
    return false;
  }

  bool against_world() {
    const int bound = link_->bound;
    const Points middle = center(bound);
    const double reach = arm_.balls[bound].radius - simd::least(-least_);
    for (int axis = 0; axis < 3; ++axis) {
      low_[axis] = simd::least(middle[axis]) - reach;
      high_[axis] = reach - simd::least(-middle[axis]);
    }
    return against_node(batch_.world->levels() - 1, 0);
  }

  bool against_node(int level, int index) {
    const World::Node& node = batch_.world->node(level, index);
    for (unsigned bits = overlapping(node, low_, high_, 3); bits != 0; bits &= bits - 1) {
      const int child = std::countr_zero(bits);
      if (level == 0 ? against_prism(batch_.world->prisms()[index * kGroup + child])
                     : (level == batch_.world->levels() - 1 || is_near(node, child)) &&
                           against_node(level - 1, index * kGroup + child))
        return true;
    }
    return false;
  }

  /// The box round all lanes may be far larger than any of them.
  [[nodiscard]] bool is_near(const World::Node& node, int child) const {
    const int bound = link_->bound;
    const Points middle = center(bound);
    Floats squared{};
    for (int axis = 0; axis < 3; ++axis) {
      squared += square(positive(simd::max(static_cast<float>(node.low[axis][child]) - middle[axis],
                                           middle[axis] - static_cast<float>(node.high[axis][child]))));
    }
    return within(squared, least_ + arm_.balls[bound].radius);
  }

  bool against_prism(const World::Prism& prism) {
    const Solid solid(*batch_.world, prism);
    for (int ball = link_->bound; ball < link_->end; ++ball) {
      const float radii = arm_.balls[ball].radius + solid.radius;
      Floats inner{};
      const Floats squared = solid.squared_distance(center(ball), inner);
      if (!within(squared, least_ + radii)) {
        ball = arm_.balls[ball].end - 1;
      } else if (arm_.is_bound(ball)) {
        open(link_->frame, ball);
      } else if (keep(simd::sqrt(squared) + simd::min(inner, Floats{}) - radii, ball, 0)) {
        return true;
      }
    }
    return false;
  }

  /// For a ball of the link in hand, and one of the other.
  bool against_ball(int own, int other) {
    const Points a = center(own);
    const Points b = center(other);
    const Floats squared = square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]);
    const float radii = arm_.balls[own].radius + arm_.balls[other].radius;
    if (!within(squared, least_ + radii)) return false;
    if (!arm_.is_bound(own) && !arm_.is_bound(other)) return keep(simd::sqrt(squared) - radii, own, other);
    const bool splits_own =
        arm_.is_bound(own) && (!arm_.is_bound(other) || arm_.balls[own].radius > arm_.balls[other].radius);
    const int bound = splits_own ? own : other;
    open(splits_own ? link_->frame : other_frame_, bound);
    for (int child = bound + 1; child < arm_.balls[bound].end; child = arm_.balls[child].end) {
      if (splits_own ? against_ball(child, other) : against_ball(own, child)) return true;
    }
    return false;
  }

  const ArmBalls& arm_;
  ArmBatch& batch_;
  const int first_;
  /// The part in hand.
  const ArmBalls::Link* link_ = nullptr;
  int other_frame_ = 0;
  Floats least_{};
  Ints nearest_{};
  Ints opposite_{};
  Point low_{};
  Point high_{};
};

}  // namespace

template <>
bool arm_collides<simd::kIsa>(const ArmBalls& arm, ArmBatch& batch) {
  for (int first = 0; first < batch.count; first += kFloats) {
    if (Lanes<true>(arm, batch, first).run()) return true;
  }
  return false;
}

template <>
void place_arm<simd::kIsa>(const ArmBalls& arm, ArmBatch& batch) {
  for (int first = 0; first < batch.count; first += kFloats) Lanes<true>(arm, batch, first).place_frames();
}

template <>
void arm_distances<simd::kIsa>(const ArmBalls& arm, ArmBatch& batch) {
  for (int first = 0; first < batch.count; first += kFloats) Lanes<false>(arm, batch, first).run();
}

}  // namespace kinostitch
