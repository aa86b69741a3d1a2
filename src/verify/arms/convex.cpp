// Along any direction, the gap between two convex shapes is a lower bound on their signed distance. Only such
// gaps are returned, so a direction that is found wrongly can only fail a valid trajectory. Gilbert, Johnson
// and Keerthi's descent finds the best for shapes that are apart. For those that overlap, it is the normal of
// a face, or square to an edge of each, or for a cylinder near one of those.

#include "verify/arms/convex.hpp"

#include <array>

#include "support/numbers.hpp"

namespace kinostitch::exact {
namespace {

constexpr int kMostDescents = 64;
// In metres.
constexpr double kConverged = 1e-13;
/// Below this, the way between two cores is too short to give its direction precisely.
constexpr double kTouching = 1e-6;
/// Cores that overlap are moved this far apart, to see which way they then face each other.
constexpr double kParted = 1e-4;
constexpr int kMostPartings = 12;
/// The share of the room above `Effort::needed` that counts as fairly close.
constexpr double kFairShare = 0.8;

/// Up to four points, and the point of their hull that is nearest to the origin.
struct Simplex {
  [[nodiscard]] double squared_distance() const { return dot(nearest, nearest); }

  std::array<Vector3, 3> points;
  /// Of the points that `nearest` needs. It is 4 if the origin is inside.
  int count = 0;
  Vector3 nearest;
};

Simplex nearest_on(const Vector3& a, const Vector3& b) {
  const Vector3 edge = b - a;
  if (dot(a, edge) >= 0) return {{a}, 1, a};
  if (dot(b, edge) <= 0) return {{b}, 1, b};
  return {{a, b}, 2, (1 / dot(edge, edge)) * cross(edge, cross(a, edge))};
}

Simplex nearest_on(const Vector3& a, const Vector3& b, const Vector3& c) {
  const Vector3 normal = cross(b - a, c - a);
  Simplex best{{a, b, c}, 3, {}};
  const auto offer = [&](const Vector3& from, const Vector3& to) {
    if (dot(cross(from, to - from), normal) > 0) return;
    const Simplex edge = nearest_on(from, to);
    if (best.count == 3 || edge.squared_distance() < best.squared_distance()) best = edge;
  };
  offer(a, b);
  offer(b, c);
  offer(c, a);
  if (best.count == 3) best.nearest = dot(normal, a) / dot(normal, normal) * normal;
  return best;
}

Simplex with_point(const Simplex& simplex, const Vector3& added) {
  const auto& p = simplex.points;
  if (simplex.count == 0) return {{added}, 1, added};
  if (simplex.count == 1) return nearest_on(p[0], added);
  if (simplex.count == 2) return nearest_on(p[0], p[1], added);
  Simplex best{p, 4, {}};
  for (int i = 0; i < 3; ++i) {
    const Vector3& next = p[(i + 1) % 3];
    const Vector3 normal = cross(p[i] - added, next - added);
    if (dot(normal, p[(i + 2) % 3] - added) * dot(normal, added) < 0) continue;
    const Simplex face = nearest_on(p[i], next, added);
    if (best.count == 4 || face.squared_distance() < best.squared_distance()) best = face;
  }
  return best;
}

/// The widest gap between two cores along the directions that were tried.
class WidestGap {
 public:
  WidestGap(const Convex& a, const Convex& b) : a_(a), b_(b) {}

  [[nodiscard]] double gap() const { return gap_; }
  /// Of length 1, from the second to the first.
  [[nodiscard]] const Vector3& direction() const { return direction_; }

  /// Returns the point of the cores' difference that sets the gap along it.
  Vector3 offer(const Vector3& direction) {
    const Vector3 point = a_.support(-1 * direction) - b_.support(direction);
    const double length = norm(direction);
    if (const double gap = dot(direction, point) / length; length > 1e-100 && gap > gap_) {
      gap_ = gap;
      direction_ = (1 / length) * direction;
    }
    return point;
  }

  void descend(const Vector3& first_direction, double needed, double enough) {
    Simplex simplex = with_point({}, offer(first_direction));
    for (int i = 0; i < kMostDescents && gap_ < enough; ++i) {
      const double at_most = norm(simplex.nearest);
      if (at_most < kConverged) return;
      const Vector3 point = offer(simplex.nearest);
      if (at_most - gap_ < kConverged || (gap_ >= needed && gap_ - needed >= kFairShare * (at_most - needed)))
        return;
      const Simplex next = with_point(simplex, point);
      if (!(next.squared_distance() <= simplex.squared_distance())) return;
      simplex = next;
    }
  }

  void try_axes() {
    const auto offer_both = [&](const Vector3& axis) {
      offer(axis);
      offer(-1 * axis);
    };
    const std::array edges{edges_of(a_), edges_of(b_)};
    for (int i = 0; i < 3; ++i) {
      for (const auto& own : edges) offer_both(cross(own[i], own[(i + 1) % 3]));
      for (const Vector3& other : edges[1]) offer_both(cross(edges[0][i], other));
    }
  }

  /// A cylinder has more faces than can be tried. Each parting gives a direction that is no worse than the
  /// last.
  void part() {
    for (int i = 0; i < kMostPartings; ++i) {
      Convex moved = a_;
      moved.placement.origin = moved.placement.origin + (kParted - gap_) * direction_;
      WidestGap apart(moved, b_);
      apart.descend(direction_, kInfinity, kInfinity);
      const double before = gap_;
      offer(apart.direction());
      if (gap_ - before < kConverged) return;
    }
  }

 private:
  static std::array<Vector3, 3> edges_of(const Convex& shape) {
    if (shape.points.size() != 3) return shape.placement.axes;
    const auto edge = [&](int i) {
      return shape.placement.turn(shape.points[(i + 1) % 3] - shape.points[i]);
    };
    return {edge(0), edge(1), edge(2)};
  }

  const Convex& a_;
  const Convex& b_;
  double gap_ = -kInfinity;
  Vector3 direction_{0, 0, 1};
};

Vector3 some_point(const Convex& shape) {
  return shape.points.empty() ? shape.placement.origin
                              : shape.placement(shape.points[shape.points.size() / 2]);
}

}  // namespace

Vector3 Convex::support(const Vector3& direction) const {
  const Vector3 own = placement.unturn(direction);
  if (!points.empty()) {
    const Vector3* farthest = points.data();
    double most = -kInfinity;
    for (const Vector3& point : points) {
      if (const double along = dot(point, own); along > most) {
        most = along;
        farthest = &point;
      }
    }
    return placement(*farthest);
  }
  Vector3 point{std::copysign(half[0], own[0]), std::copysign(half[1], own[1]),
                std::copysign(half[2], own[2])};
  if (const double across = disc > 0 ? std::sqrt(square(own[0]) + square(own[1])) : 0; across > 0)
    point = point + disc / across * Vector3{own[0], own[1], 0};
  return placement(point);
}

double separation(const Convex& a, const Convex& b, const Effort& effort) {
  const double radii = a.radius + b.radius;
  WidestGap cores(a, b);
  cores.descend(some_point(a) - some_point(b), effort.needed + radii, effort.enough + radii);
  if (cores.gap() < std::min(kTouching, effort.needed + radii) &&
      std::max(a.points.size(), b.points.size()) <= 3) {
    cores.try_axes();
    if (a.disc > 0 || b.disc > 0) cores.part();
  }
  return cores.gap() - radii;
}

}  // namespace kinostitch::exact
