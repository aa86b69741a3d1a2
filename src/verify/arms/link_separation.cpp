#include "verify/arms/link_separation.hpp"

#include <numeric>

#include "robots/arms/mesh.hpp"
#include "support/numbers.hpp"
#include "world/region.hpp"

namespace kinostitch::exact {
namespace {

using ShapeKind = Arm::Shape::Kind;

/// In metres. A solid that is taller is cut off this far above and below what it is measured from, which
/// keeps the sums precise.
constexpr double kTallest = 1e3;

Convex convex_of(const Arm::Shape& shape, const Placement& placement) {
  const bool is_cylinder = shape.kind == ShapeKind::kCylinder;
  return {placement, {}, shape.half, is_cylinder ? shape.radius : 0, is_cylinder ? 0 : shape.radius};
}

/// A box, a cylinder, a ball or a capsule, seen from its own frame.
class PrimitiveTarget {
 public:
  explicit PrimitiveTarget(const Solid& solid)
      : half_{solid.half}, disc_(solid.cylinder_radius), radius_(solid.ball_radius) {}
  explicit PrimitiveTarget(const Convex& shape)
      : half_(shape.half), disc_(shape.disc), radius_(shape.radius) {}

  [[nodiscard]] double from_point(const Vector3& point, double /*enough*/) const {
    double x = std::abs(point[0]) - half_[0];
    double y = std::abs(point[1]) - half_[1];
    const double z = std::abs(point[2]) - half_[2];
    if (disc_ > 0) {
      x = std::sqrt(x * x + y * y) - disc_;
      y = -kInfinity;
    }
    const double outside = square(std::max(x, 0.0)) + square(std::max(y, 0.0)) + square(std::max(z, 0.0));
    return (outside > 0 ? std::sqrt(outside) : std::max({x, y, z})) - radius_;
  }

  [[nodiscard]] double from_convex(const Convex& body, const Effort& effort) const {
    Convex own{{}, {}, half_, disc_, radius_};
    if (half_[2] > kTallest) {
      own.half[2] = kTallest;
      own.placement.origin[2] =
          std::clamp(body.placement.origin[2], kTallest - half_[2], half_[2] - kTallest);
    }
    return separation(body, own, effort);
  }

  /// A ball that it holds.
  [[nodiscard]] Arm::Ball core() const {
    return {{}, std::min(std::min(half_[0], half_[1]) + disc_, half_[2]) + radius_};
  }

 private:
  Vector3 half_;
  double disc_;
  double radius_;
};

/// Where a link's frame is, as seen from a solid that is no region.
Placement seen_from(const Solid& solid, const Placement& frame) {
  Placement own{Vector3{solid.center},
                {{{solid.cosine, solid.sine, 0}, {-solid.sine, solid.cosine, 0}, {0, 0, 1}}}};
  if (solid.tilt) own.axes = solid.tilt->axes();
  return own.local(frame);
}

/// A polygon's prism, or all that lies outside a boundary, seen from the world.
class RegionTarget {
 public:
  explicit RegionTarget(const Solid& solid) : solid_(solid) {}

  [[nodiscard]] double from_point(const Vector3& point, double enough) const {
    return solid_.region->separation({.center = point}, enough);
  }

  [[nodiscard]] double from_convex(const Convex& body, Effort effort) const {
    Extent extent{};
    std::array<Vector3, 6> extremes{};
    for (int axis = 0; axis < 3; ++axis) {
      Vector3 direction{};
      direction[axis] = 1;
      extent.low[axis] = (extremes[2 * axis] = body.support(-1 * direction))[axis] - body.radius;
      extent.high[axis] = (extremes[2 * axis + 1] = body.support(direction))[axis] + body.radius;
    }
    double least = std::min(effort.enough, from_ends(extremes) - body.radius);
    const SolidTree& walls = solid_.region->edges();
    walls.all_near(extent, least, [&](int wall) {
      Convex seen = body;
      seen.placement = seen_from(walls[wall], body.placement);
      effort.lower_to(least);
      least = std::min(least, PrimitiveTarget(walls[wall]).from_convex(seen, effort));
      return true;
    });
    return least;
  }

  [[nodiscard]] Arm::Ball core() const { return {Vector3{solid_.center}, 0}; }

 private:
  /// How far blocked ground reaches all round a place, as seen from above. Negative on free ground.
  [[nodiscard]] double inside(const Vector3& place) const {
    const Point level{place[0], place[1], solid_.center[2]};
    if (solid_.region->separation({.center = level}, 1) > 0) return -1;
    double least = kInfinity;
    const SolidTree& walls = solid_.region->edges();
    walls.all_near({level, level}, least, [&](int wall) {
      least = std::min(least, exact::separation({.center = level}, walls[wall], least));
      return true;
    });
    return least;
  }

  /// The separation of a core from the top or the bottom, or infinity if it is beside them. Its points are
  /// those that lie lowest and highest along each axis.
  [[nodiscard]] double from_ends(const std::array<Vector3, 6>& extremes) const {
    // A core that meets no wall is over blocked ground, or in it, if its point nearest the middle height is.
    const Vector3& bottom = extremes[4];
    const Vector3 rise = extremes[5] - bottom;
    const double share = rise[2] > 0 ? std::clamp((solid_.center[2] - bottom[2]) / rise[2], 0.0, 1.0) : 0;
    const double sideways = inside(bottom + share * rise);
    if (sideways < 0) return kInfinity;
    const Extent& own = solid_.region->extent();
    const Vector3 middle = (1.0 / 6) * std::accumulate(extremes.begin(), extremes.end(), Vector3{});
    return std::max(
        {bottom[2] - own.high[2], own.low[2] - extremes[5][2], -std::max(sideways, inside(middle))});
  }

  const Solid& solid_;
};

/// Finds the least of `measure(child, bound, effort)` over two children, the one with the lower bound first.
template <class Measure>
double least_of(std::pair<double, int> first, std::pair<double, int> second, Effort effort,
                const Measure& measure) {
  if (second.first < first.first) std::swap(first, second);
  const double found = measure(first.second, first.first, effort);
  effort.lower_to(found);
  return std::min(found, measure(second.second, second.first, effort));
}

/// How deep a ball is in a closed mesh that holds its centre, as a signed distance. Otherwise infinity.
double within(const Mesh& mesh, const Arm::Ball& ball) {
  return mesh.contains(ball.center) ? -mesh.distance(ball.center, kInfinity) - ball.radius : kInfinity;
}

template <class Target>
class MeshAgainst {
 public:
  MeshAgainst(const Mesh& mesh, const Placement& frame, const Target& target)
      : mesh_(mesh), frame_(frame), target_(target) {}

  /// `bound` is that of the node's ball.
  [[nodiscard]] double separation(int index, double bound, const Effort& effort) const {
    if (bound >= effort.enough) return bound;
    const Mesh::Node& node = mesh_.node(index);
    if (node.point_count > 0) {
      bound = std::max(bound, target_.from_convex({frame_, mesh_.points(node)}, effort));
      if (node.is_leaf() || bound >= effort.needed || effort.rough) return bound;
    }
    const auto bounded = [&](int child) {
      const Arm::Ball& ball = mesh_.node(child).bound;
      return std::pair(target_.from_point(frame_(ball.center), effort.enough + ball.radius) - ball.radius,
                       child);
    };
    const double surface = least_of(bounded(index + 1), bounded(node.second_child), effort,
                                    [&](auto... child) { return separation(child...); });
    if (index > 0) return surface;
    // A rough bound stands for all that the target holds, and that may lie inside.
    if (effort.rough && surface < 0) return bound;
    const Arm::Ball core = target_.core();
    return std::min(surface, within(mesh_, {frame_.local(core.center), core.radius}));
  }

 private:
  const Mesh& mesh_;
  const Placement& frame_;
  const Target& target_;
};

/// `frame` places the shape's frame in the target's.
template <class Target>
double shape_separation(const Arm::Shape& shape, const Placement& frame, const Target& target,
                        const Effort& effort) {
  const double bound =
      target.from_point(frame(shape.bound.center), effort.enough + shape.bound.radius) - shape.bound.radius;
  if (shape.kind == ShapeKind::kSphere || bound >= effort.enough) return bound;
  if (shape.mesh) return MeshAgainst(*shape.mesh, frame, target).separation(0, bound, effort);
  return std::max(bound, target.from_convex(convex_of(shape, frame * Placement::of(shape.pose)), effort));
}

template <class Target>
double link_separation(const Arm::Link& link, const Placement& frame, const Target& target, Effort effort) {
  const Arm::Ball& ball = link.shape_bound;
  const double bound = target.from_point(frame(ball.center), effort.enough + ball.radius) - ball.radius;
  if (bound >= effort.enough) return bound;
  double least = kInfinity;
  for (const Arm::Shape& shape : link.shapes) {
    least = std::min(least, shape_separation(shape, frame, target, effort));
    effort.lower_to(least);
  }
  return least;
}

class MeshPair {
 public:
  /// `frame` places the first in the second's frame.
  MeshPair(const Mesh& first, const Placement& frame, const Mesh& second)
      : first_(first), frame_(frame), second_(second) {}

  [[nodiscard]] double separation(int a, int b, double bound, const Effort& effort) const {
    if (bound >= effort.enough) return bound;
    const Mesh::Node& own = first_.node(a);
    const Mesh::Node& other = second_.node(b);
    if (own.point_count > 0 && other.point_count > 0) {
      bound = std::max(bound,
                       exact::separation({frame_, first_.points(own)}, {{}, second_.points(other)}, effort));
      if ((own.is_leaf() && other.is_leaf()) || bound >= effort.needed) return bound;
    }
    const bool splits_own = other.is_leaf() || (!own.is_leaf() && own.bound.radius > other.bound.radius);
    const auto bounded = [&](int child) {
      const Arm::Ball& x = first_.node(splits_own ? child : a).bound;
      const Arm::Ball& y = second_.node(splits_own ? b : child).bound;
      return std::pair(norm(frame_(x.center) - y.center) - x.radius - y.radius, child);
    };
    const double surface =
        least_of(bounded((splits_own ? a : b) + 1), bounded((splits_own ? own : other).second_child), effort,
                 [&](int child, double child_bound, const Effort& lowered) {
                   return separation(splits_own ? child : a, splits_own ? b : child, child_bound, lowered);
                 });
    return a > 0 || b > 0 || surface < effort.hopeless ? surface
                                                       : std::min(surface, deepest_corner(surface < 0));
  }

 private:
  /// Unless their surfaces cross, one corner of each tells whether it is inside the other.
  [[nodiscard]] double deepest_corner(bool of_all) const {
    const auto corners = [&](const Mesh& mesh) {
      return std::span(mesh.vertices()).first(of_all ? mesh.vertices().size() : 1);
    };
    double least = kInfinity;
    for (const Vector3& corner : corners(first_))
      least = std::min(least, within(second_, {frame_(corner), 0}));
    for (const Vector3& corner : corners(second_))
      least = std::min(least, within(first_, {frame_.local(corner), 0}));
    return least;
  }

  const Mesh& first_;
  const Placement& frame_;
  const Mesh& second_;
};

/// `bound` is that of the shapes' balls.
double pair_separation(const Arm::Shape& shape, const Placement& frame, const Arm::Shape& other, double bound,
                       const Effort& effort) {
  if (shape.mesh && other.mesh)
    return MeshPair(*shape.mesh, frame, *other.mesh).separation(0, 0, bound, effort);
  if (other.mesh || (other.kind == ShapeKind::kSphere && !shape.mesh && shape.kind != ShapeKind::kSphere))
    return pair_separation(other, frame.local(Placement{}), shape, bound, effort);
  return shape_separation(shape, Placement::of(other.pose).local(frame),
                          PrimitiveTarget(convex_of(other, {})), effort);
}

}  // namespace

double separation(const Arm::Link& link, const Placement& frame, const Solid& solid, Effort effort) {
  if (solid.region) return link_separation(link, frame, RegionTarget(solid), effort);
  return link_separation(link, seen_from(solid, frame), PrimitiveTarget(solid), effort);
}

double separation(const Arm::Link& link, const Placement& frame, const Arm::Link& other, Effort effort) {
  const auto between = [](const Arm::Ball& a, const Arm::Ball& b) {
    return norm(a.center - b.center) - a.radius - b.radius;
  };
  const auto placed = [&](const Arm::Ball& ball) { return Arm::Ball{frame(ball.center), ball.radius}; };
  if (const double bound = between(placed(link.shape_bound), other.shape_bound); bound >= effort.enough)
    return bound;
  double least = kInfinity;
  const auto note = [&](double found) {
    least = std::min(least, found);
    effort.lower_to(found);
  };
  for (const Arm::Shape& shape : link.shapes) {
    const Arm::Ball ball = placed(shape.bound);
    if (const double bound = between(ball, other.shape_bound); bound >= effort.enough) {
      note(bound);
      continue;
    }
    for (const Arm::Shape& second : other.shapes) {
      const double bound = between(ball, second.bound);
      const bool settled =
          bound >= effort.enough || (shape.kind == ShapeKind::kSphere && second.kind == ShapeKind::kSphere);
      note(settled ? bound : pair_separation(shape, frame, second, bound, effort));
    }
  }
  return least;
}

}  // namespace kinostitch::exact
