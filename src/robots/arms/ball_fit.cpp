// A ball whose radius is its centre's depth in the shapes plus a bulge stands out by no more than that bulge.
// The surface is cut into small patches, and such balls are added until each lies whole in one: every new
// ball holds the outermost patch that is left, and as many others as a random search can get into it.

#include "robots/arms/ball_fit.hpp"

#include <algorithm>
#include <cassert>
#include <optional>

#include "robots/arms/shapes.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"

namespace kinostitch {
namespace {

/// How many balls a link may have at the bulge that was asked for, at any, and once some are tightened.
constexpr double kUsualBalls = 24;
constexpr double kMostBalls = 200;
constexpr double kMostTightened = 256;
/// No ball is likely to cover more of the surface than this many squares of its bulge.
constexpr double kMostCovered = 400;
/// How far a patch reaches from its middle, in bulges.
constexpr double kPatchRadius = 0.8;
/// For each ball: the centres that are tried, and the patches that they are scored on.
constexpr int kTrials = 150;
constexpr int kScored = 512;
/// Along each edge of the box in which the inside is searched for gaps.
constexpr int kInnerPoints = 14;

/// A flat and convex piece of the surface. Two corners in a row may be the same.
using Patch = std::array<Vector3, 4>;

Vector3 middle_of(const Patch& patch) { return 0.25 * (patch[0] + patch[1] + patch[2] + patch[3]); }

double squared_gap(const Vector3& a, const Vector3& b) { return dot(a - b, a - b); }

/// The square of the radius that a ball needs to hold the patch.
double squared_reach(const Vector3& center, const Patch& patch) {
  double most = 0;
  for (const Vector3& corner : patch) most = std::max(most, squared_gap(center, corner));
  return most;
}

inline bool holds(const Arm::Ball& ball, const Patch& patch) {
  return squared_gap(ball.center, patch[0]) <= square(ball.radius) &&
         squared_reach(ball.center, patch) <= square(ball.radius);
}

/// Cuts what none of some balls holds into patches of at most a radius.
class PatchCutter {
 public:
  PatchCutter(double radius, const std::vector<Arm::Ball>& balls) : radius_(radius), balls_(balls) {}

  [[nodiscard]] std::vector<Patch> cut(const std::vector<Corners>& triangles) && {
    for (Corners triangle : triangles) {
      const auto edge = [&](int i) { return squared_gap(triangle[(i + 1) % 3], triangle[i]); };
      const std::array edges{edge(0), edge(1), edge(2)};
      std::rotate(triangle.begin(), triangle.begin() + (std::ranges::max_element(edges) - edges.begin()),
                  triangle.end());
      const auto& [a, b, c] = triangle;
      if (squared_gap(a, b) <= square(radius_)) {
        halve({a, b, c, c});
        continue;
      }
      // Two right triangles, each pinched at its sharper corner, halve into near squares however thin they
      // are.
      const Vector3 foot = a + dot(c - a, b - a) / squared_gap(a, b) * (b - a);
      halve(squared_gap(a, foot) > squared_gap(c, foot) ? Patch{a, foot, c, a} : Patch{c, a, foot, c});
      halve(squared_gap(b, foot) > squared_gap(c, foot) ? Patch{b, c, foot, b} : Patch{c, foot, b, c});
    }
    return std::move(patches_);
  }

 private:
  void halve(Patch patch) {
    if (std::ranges::any_of(balls_, [&](const Arm::Ball& ball) { return holds(ball, patch); })) return;
    if (squared_reach(middle_of(patch), patch) <= square(radius_)) return patches_.push_back(patch);
    const auto longer_of_two = [&](int i) {
      return std::max(squared_gap(patch[i], patch[i + 1]), squared_gap(patch[i + 2], patch[(i + 3) % 4]));
    };
    if (longer_of_two(1) > longer_of_two(0)) std::rotate(patch.begin(), patch.begin() + 1, patch.end());
    const Vector3 first = 0.5 * (patch[0] + patch[1]);
    const Vector3 second = 0.5 * (patch[2] + patch[3]);
    halve({patch[0], first, second, patch[3]});
    halve({first, patch[1], patch[2], second});
  }

  double radius_;
  const std::vector<Arm::Ball>& balls_;
  std::vector<Patch> patches_;
};

double depth_in_primitive(const Arm::Shape& shape, const Vector3& point) {
  const Vector3 at = shape.pose.rotation.inverse()(point - shape.pose.origin);
  Vector3 beyond{std::abs(at[0]) - shape.half[0], std::abs(at[1]) - shape.half[1],
                 std::abs(at[2]) - shape.half[2]};
  if (shape.kind == Arm::Shape::Kind::kCylinder)
    beyond = {std::sqrt(square(at[0]) + square(at[1])) - shape.radius, -kInfinity, beyond[2]};
  const double most = std::ranges::max(beyond);
  for (double& part : beyond) part = std::max(part, 0.0);
  return most > 0 ? -norm(beyond) : -most;
}

/// Some of the patches, laid out for the compiler to score a ball across lanes.
class PatchSample {
 public:
  /// Takes them evenly, and measures from `origin`.
  void draw(const std::vector<const Patch*>& patches, const Vector3& origin) {
    origin_ = origin;
    count_ = std::min(count_of(patches), kScored);
    for (int i = 0; i < count_; ++i) {
      const Patch& patch = *patches[i * patches.size() / count_];
      for (int k = 0; k < 12; ++k) rows_[k][i] = static_cast<float>(patch[k / 3][k % 3] - origin[k % 3]);
    }
  }

  [[nodiscard]] int held_by(const Arm::Ball& ball) const {
    const auto from_origin = [&](int axis) { return static_cast<float>(ball.center[axis] - origin_[axis]); };
    const std::array center{from_origin(0), from_origin(1), from_origin(2)};
    const auto limit = static_cast<float>(square(ball.radius));
    int held = 0;
    for (int i = 0; i < count_; ++i) {
      const auto to = [&](int k) {
        return square(rows_[k][i] - center[0]) + square(rows_[k + 1][i] - center[1]) +
               square(rows_[k + 2][i] - center[2]);
      };
      held += std::max(std::max(to(0), to(3)), std::max(to(6), to(9))) <= limit ? 1 : 0;
    }
    return held;
  }

 private:
  Vector3 origin_{};
  int count_ = 0;
  std::array<std::array<float, kScored>, 12> rows_{};
};

/// For boxes, cylinders and meshes.
class BallFitter {
 public:
  explicit BallFitter(std::vector<Arm::Shape> shapes) : shapes_(std::move(shapes)) {
    std::vector<Arm::Ball> bounds;
    for (const Arm::Shape& shape : shapes_) {
      bounds.push_back(shape.bound);
      for (const Corners& triangle : triangles_of(shape)) {
        triangles_.push_back(triangle);
        area_ += norm(cross(triangle[1] - triangle[0], triangle[2] - triangle[0])) / 2;
      }
    }
    bound_ = ball_around(bounds);
  }

  std::vector<Arm::Ball> fit(double wanted) {
    const auto allowed = [&] { return std::min(kUsualBalls * bulge_ / wanted, kMostBalls); };
    for (bulge_ = wanted;
         area_ > allowed() * kMostCovered * square(bulge_) || bound_.radius > 4 * kMostBalls * bulge_;)
      bulge_ *= 1.1;
    while (true) {
      const double excess = cover_surface({}, allowed()) / allowed();
      if (excess <= 1) break;
      // The number that it takes falls as the bulge to the power of 1.5, and the allowance rises with it.
      bulge_ *= std::clamp(std::pow(excess, 0.4), 1.1, 2.0);
    }
    fill_inside();
    return balls_;
  }

  /// Empty if it fails.
  std::vector<Arm::Ball> tighten(const std::vector<Arm::Ball>& balls, const std::vector<bool>& too_wide) {
    const auto bulge_of = [&](int i) { return too_wide[i] ? balls[i].radius - depth(balls[i].center) : 0; };
    for (int i = 0; i < count_of(balls); ++i) bulge_ = std::max(bulge_, bulge_of(i) / 2);
    if (bound_.radius >= 4 * kMostBalls * bulge_) return {};
    std::vector<Arm::Ball> kept;
    for (int i = 0; i < count_of(balls); ++i) {
      if (bulge_of(i) <= bulge_) kept.push_back(balls[i]);
    }
    const double allowed = std::min(kMostBalls, kMostTightened - count_of(kept));
    if (cover_surface(kept, allowed) > allowed) return {};
    balls_.insert(balls_.end(), kept.begin(), kept.end());
    fill_inside();
    return balls_;
  }

 private:
  /// Negative outside. It may be too small where shapes overlap.
  [[nodiscard]] double depth(const Vector3& point) const {
    double deepest = -kInfinity;
    for (const Arm::Shape& shape : shapes_) {
      if (shape.bound.radius - norm(point - shape.bound.center) <= deepest) continue;
      deepest = std::max(deepest, shape.mesh ? (shape.mesh->seems_to_contain(point) ? 1 : -1) *
                                                   shape.mesh->distance(point, kInfinity)
                                             : depth_in_primitive(shape, point));
    }
    return deepest;
  }

  Arm::Ball best_ball(const Patch& seed) {
    const Vector3 middle = middle_of(seed);
    Arm::Ball best{middle, bulge_};
    int best_score = sample_.held_by(best);
    const auto offer = [&](const Vector3& center) {
      // Depth changes no faster than place does, which rules some out before it is measured.
      const Arm::Ball largest{center, best.radius + norm(center - best.center)};
      if (!holds(largest, seed)) return false;
      const Arm::Ball ball{center, depth(center) + bulge_};
      if (ball.radius <= 0 || !holds(ball, seed)) return false;
      const int score = sample_.held_by(ball);
      if (std::pair(score, ball.radius) <= std::pair(best_score, best.radius)) return false;
      best = ball;
      best_score = score;
      return true;
    };
    // Along the normal the ball grows, until it meets another side.
    if (const Vector3 normal = cross(seed[2] - seed[0], seed[3] - seed[1]); norm(normal) > 0) {
      for (const double side : {-1, 1}) {
        for (double way = bulge_; offer(middle + side * way / norm(normal) * normal);) way *= 1.5;
      }
    }
    double step = best.radius;
    for (int trial = 0; trial < kTrials; ++trial) {
      const Vector3 move{random_.peaked(), random_.peaked(), random_.peaked()};
      step *= offer(best.center + step * move) ? 1.6 : 0.92;
      if (step < bulge_ / 8) step = best.radius;
    }
    return best;
  }

  /// Covers what `kept` leaves. Returns how many balls that takes, or an estimate if it is well above
  /// `allowed`.
  double cover_surface(const std::vector<Arm::Ball>& kept, double allowed) {
    patches_ = PatchCutter(kPatchRadius * bulge_, kept).cut(triangles_);
    std::ranges::stable_sort(patches_, {},
                             [&](const Patch& patch) { return squared_gap(patch[0], bound_.center); });
    std::vector<const Patch*> left;
    left.reserve(patches_.size());
    for (const Patch& patch : patches_) left.push_back(&patch);
    balls_.clear();
    std::vector<const Patch*> near;
    double largest = bound_.radius / 2;
    while (!left.empty()) {
      if (count_of(balls_) > std::max(1.25 * allowed, 0.0))
        return count_of(balls_) * (1 + static_cast<double>(left.size()) / count_of(patches_)) *
               count_of(patches_) / (count_of(patches_) - count_of(left));
      const Patch& seed = *left.back();
      near.clear();
      std::ranges::copy_if(left, std::back_inserter(near), [&](const Patch* patch) {
        return squared_gap((*patch)[0], seed[0]) <= square(2 * largest);
      });
      sample_.draw(near, seed[0]);
      const Arm::Ball ball = balls_.emplace_back(best_ball(seed));
      largest = std::max(0.8 * largest, 1.5 * ball.radius);
      std::erase_if(left, [&](const Patch* patch) { return holds(ball, *patch); });
    }
    shed_spares();
    return count_of(balls_);
  }

  /// Drops the balls that later ones have made needless.
  void shed_spares() {
    std::vector<int> holders(patches_.size());
    std::vector<std::vector<int>> held(balls_.size());
    for (int ball = 0; ball < count_of(balls_); ++ball) {
      for (int patch = 0; patch < count_of(patches_); ++patch) {
        if (!holds(balls_[ball], patches_[patch])) continue;
        ++holders[patch];
        held[ball].push_back(patch);
      }
    }
    std::vector<Arm::Ball> kept;
    for (int ball = 0; ball < count_of(balls_); ++ball) {
      if (std::ranges::any_of(held[ball], [&](int patch) { return holders[patch] == 1; })) {
        kept.push_back(balls_[ball]);
      } else {
        for (const int patch : held[ball]) --holders[patch];
      }
    }
    balls_ = std::move(kept);
  }

  /// The surface's balls may leave a hollow, in which a small obstacle would go unnoticed.
  void fill_inside() {
    std::vector<Arm::Ball> gaps;
    const auto is_held = [&](const Vector3& point) {
      return std::ranges::any_of(
          balls_, [&](const Arm::Ball& ball) { return norm(point - ball.center) <= ball.radius; });
    };
    for (const Arm::Shape& shape : shapes_) {
      for (int i = 0; i < kInnerPoints * kInnerPoints * kInnerPoints; ++i) {
        const auto along = [](int index) { return (2 * (index % kInnerPoints) + 1.0) / kInnerPoints - 1; };
        const Vector3 share{along(i), along(i / kInnerPoints), along(i / square(kInnerPoints))};
        const Vector3 point = shape.bound.center + shape.bound.radius * share;
        if (norm(share) > 1 || is_held(point) || (shape.mesh && !shape.mesh->seems_to_contain(point)))
          continue;
        if (const double inside = depth(point); inside > 0) gaps.push_back({point, inside + bulge_});
      }
    }
    std::ranges::stable_sort(gaps, std::greater(), &Arm::Ball::radius);
    for (const Arm::Ball& gap : gaps) {
      if (!is_held(gap.center)) balls_.push_back(gap);
    }
  }

  std::vector<Arm::Shape> shapes_;
  std::vector<Corners> triangles_;
  double area_ = 0;
  Arm::Ball bound_;
  double bulge_ = 0;
  std::vector<Patch> patches_;
  std::vector<Arm::Ball> balls_;
  PatchSample sample_;
  Random random_{0};
};

/// A row of balls from end to end. A sphere is a capsule without length.
void add_capsule(const Arm::Shape& shape, double bulge, std::vector<Arm::Ball>& balls) {
  const double length = 2 * shape.half[2];
  if (length == 0) return balls.push_back({shape.pose.origin, shape.radius});
  const double widest = 2 * std::sqrt(square(shape.radius + bulge) - square(shape.radius));
  const int gaps = static_cast<int>(std::clamp(std::ceil(length / widest), 1.0, kUsualBalls));
  for (int i = 0; i <= gaps; ++i)
    balls.push_back(
        {shape.pose({0, 0, length * i / gaps - length / 2}), std::hypot(shape.radius, length / gaps / 2)});
}

bool is_round(const Arm::Shape& shape) {
  return shape.kind == Arm::Shape::Kind::kSphere || shape.kind == Arm::Shape::Kind::kCapsule;
}

BallFitter fitter_for(std::span<const Arm::Shape> shapes) {
  std::vector<Arm::Shape> others;
  std::ranges::remove_copy_if(shapes, std::back_inserter(others), is_round);
  return BallFitter(std::move(others));
}

}  // namespace

bool needs_fitting(std::span<const Arm::Shape> shapes) { return !std::ranges::all_of(shapes, is_round); }

std::vector<Arm::Ball> fit_balls(std::span<const Arm::Shape> shapes, double bulge) {
  assert(bulge > 0);
  std::vector<Arm::Ball> balls;
  if (needs_fitting(shapes)) balls = fitter_for(shapes).fit(bulge);
  for (const Arm::Shape& shape : shapes) {
    if (is_round(shape)) add_capsule(shape, bulge, balls);
  }
  return balls;
}

bool tighten_balls(std::span<const Arm::Shape> shapes, const std::vector<bool>& too_wide,
                   std::vector<Arm::Ball>& balls) {
  assert(too_wide.size() == balls.size());
  if (!needs_fitting(shapes)) return false;
  std::vector<bool> replaced = too_wide;
  for (const Arm::Shape& shape : shapes) {
    // A round shape's balls lie on its axis, and stay.
    const Placement own = Placement::of(shape.pose);
    for (int i = 0; i < count_of(balls) && is_round(shape); ++i) {
      const Vector3 at = own.local(balls[i].center);
      if (std::hypot(at[0], at[1]) < 1e-9 && std::abs(at[2]) < shape.half[2] + 1e-9) replaced[i] = false;
    }
  }
  std::vector<Arm::Ball> tighter = fitter_for(shapes).tighten(balls, replaced);
  if (tighter.empty()) return false;
  balls = std::move(tighter);
  return true;
}

}  // namespace kinostitch
