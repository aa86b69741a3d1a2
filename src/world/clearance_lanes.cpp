#include <bit>
#include <tuple>

#include "support/numbers.hpp"
#include "world/clearance.hpp"
#include "world/contact_lanes.hpp"
#include "world/polygon_lanes.hpp"
#include "world/spatial_lanes.hpp"
#include "world/tree_lanes.hpp"

namespace kinostitch {
namespace {

using simd::kDoubles;
using simd::kGroup;
using simd::load;
using Prism = World::Prism;

/// Without `kAnyShape`, it takes only rectangles and balls among upright prisms, and is the faster for it.
/// With `kFirstHit`, a contact that overlaps in some lane may hold no more than that.
template <bool kAnyShape, bool kFirstHit>
class Query {
 public:
  Query(const World& world, const BodyBatch& bodies, double reach)  // NOLINT(*-member-init): filled on demand
      : world_(world),
        bodies_(bodies),
        is_ball_(bodies.half_length == 0 && bodies.half_width == 0),
        outer_radius_(bodies.outer_radius()),
        lane_reach_(splat(outer_radius_ + reach)) {
    const std::array rows{bodies.x, bodies.y, bodies.z};
    for (int axis = 0; axis < world.dimensions(); ++axis) {
      Doubles low = load(rows[axis]);
      Doubles high = low;
      for (int i = kDoubles; i < bodies.count; i += kDoubles) {
        low = simd::min(low, load(rows[axis] + i));
        high = simd::max(high, load(rows[axis] + i));
      }
      lane_low_[axis] = low;
      lane_high_[axis] = high;
      low_[axis] = simd::least(low) - outer_radius_ - reach;
      high_[axis] = outer_radius_ + reach - simd::least(-high);
    }
  }

  /// Visits the prisms near the batch until `visit` returns true.
  template <class Visit>
  [[nodiscard]] bool any_near(const Visit& visit) const {
    std::array<unsigned, 12> waiting;  // NOLINT(*-member-init): each level's children still to visit
    int level = world_.levels() - 1;
    int index = 0;
    waiting[level] = overlaps(world_.node(level, 0));
    while (level < world_.levels()) {
      if (waiting[level] == 0) {
        ++level;
        index /= kGroup;
        continue;
      }
      const int place = std::countr_zero(waiting[level]);
      const int child = index * kGroup + place;
      waiting[level] &= waiting[level] - 1;
      if (!kFirstHit && !is_near(world_.node(level, index), place)) continue;
      if (level > 0) {
        --level;
        waiting[level] = overlaps(world_.node(level, index = child));
      } else if (visit(world_.prisms()[child])) {
        return true;
      }
    }
    return false;
  }

  /// From now on, no pose in a lane minds what is further away than this.
  void narrow(Doubles reach) { lane_reach_ = outer_radius_ + reach; }

  /// Whether the pair is for `measure_in_space`, and not for `measure`.
  [[nodiscard]] bool is_spatial(const Prism& prism) const {
    return kAnyShape && (bodies_.half_height > 0 || prism.tilt >= 0);
  }

  /// The signed distance of the lanes from `i`, in the world's frame and with the radii, unless it is clear
  /// that none is below `bound`.
  template <class Take>
  void measure_in_space(const Prism& prism, int i, Doubles bound, const Take& take) const {
    const std::array<Vector3, 3> frame =
        prism.tilt >= 0 ? world_.tilts()[prism.tilt]
                        : std::array{Vector3{prism.cos, prism.sin, 0}, Vector3{-prism.sin, prism.cos, 0},
                                     Vector3{0, 0, 1}};
    const auto local = [&](const Vectors& v) {
      return Vectors{dot(splat(frame[0]), v), dot(splat(frame[1]), v), dot(splat(frame[2]), v)};
    };
    const auto global = [&](const Vectors& v) {
      return v[0] * splat(frame[0]) + v[1] * splat(frame[1]) + v[2] * splat(frame[2]);
    };
    const Vectors center = local(Vectors{load(bodies_.x + i), load(bodies_.y + i), load(bodies_.z + i)} -
                                 splat(Vector3{prism.center}));
    const Contact middle = point_to_prism(center[0], center[1], center[2], prism);
    if (simd::below(middle.distance - outer_radius_ - prism.radius, bound) == 0) return;
    const double radii = prism.radius + bodies_.radius;
    if (bodies_.half_height == 0)
      return take(Push{middle.distance - radii, global({middle.x, middle.y, middle.z})});

    const Attitudes attitude = attitudes(i);
    std::array<Vectors, 3> axes{};
    for (int axis = 0; axis < 3; ++axis) {
      axes[axis][axis] = splat(1.0);
      axes[axis] = local(attitude.turned(axes[axis]));
    }
    const Point own{bodies_.half_length, bodies_.half_width, bodies_.half_height};
    if (prism.ring >= 0) return measure_ground_in_space(prism, i, center[2], axes, own, take);
    SpatialPair pair(center, axes, own, prism);
    const auto is_near = [&] { return simd::below(pair.best().distance - radii, bound) != 0; };
    pair.try_faces();
    if (is_near()) pair.try_crossings();
    // Two boxes that overlap need no more.
    const bool may_be_apart = prism.side_radius > 0 || simd::below(splat(-1e-12), pair.best().distance) != 0;
    if (may_be_apart && is_near()) pair.try_edges();
    if (is_near())
      take(Push{pair.best().distance - radii, global(pair.best().normal), global(pair.best().arm)});
  }

  /// Writes the lanes from `i` in which the push is nearer than `distance`, as `signed_distance` does.
  void keep_nearer(const Push& push, int i, double* distance, double* gradient, int stride) const {
    const auto nearer = push.distance < load(distance + i);
    const auto update = [&](double* place, Doubles value) {
      simd::store(place, nearer ? value : load(place));
    };
    update(distance + i, push.distance);
    if (gradient == nullptr) return;
    const bool turns = bodies_.half_height > 0;
    const Attitudes turn = turns ? attitudes(i).slopes(cross(push.arm, push.normal)) : Attitudes{};
    const std::array slopes{push.normal[0], push.normal[1], push.normal[2], turn.xyz[0],
                            turn.xyz[1],    turn.xyz[2],    turn.w};
    for (std::ptrdiff_t row = 0; row < (turns ? 7 : 4); ++row)
      update(gradient + i + row * stride, slopes[row]);
  }

  /// Calls `take` with the contact of the lanes from `i`, unless it is clear that none is nearer than
  /// `bound`.
  template <class Take>
  void measure(const Prism& prism, int i, Doubles bound, const Take& take) {
    const Doubles from_x = load(bodies_.x + i) - prism.center[0];
    const Doubles from_y = load(bodies_.y + i) - prism.center[1];
    const Doubles x = prism.cos * from_x + prism.sin * from_y;
    const Doubles y = prism.cos * from_y - prism.sin * from_x;
    const Doubles z = world_.dimensions() == 3 ? load(bodies_.z + i) - prism.center[2] : Doubles{};
    const Doubles squared = square(positive(simd::abs(x) - prism.half[0])) +
                            square(positive(simd::abs(y) - prism.half[1])) +
                            square(positive(simd::abs(z) - prism.half[2]));
    const Doubles within = positive(bound + outer_radius_ + prism.radius + prism.side_radius);
    if (simd::below(squared, within * within + 1e-300) == 0) return;

    if (kAnyShape && prism.ring >= 0) {
      // The point that stands for a body without a footprint is its centre.
      const Doubles outside = simd::max(simd::abs(x) - prism.half[0], simd::abs(y) - prism.half[1]);
      if (simd::below(outside, splat(bodies_.footprint != nullptr ? outer_radius_ : 0)) != 0)
        measure_ground(prism, i, z, take);
      return;
    }
    const double radii = prism.radius + bodies_.radius;
    if (is_ball_) {
      return take(radii, world_.dimensions() == 3 ? point_to_prism(x, y, z, prism)
                                                  : point_to_rectangle(x, y, prism.half[0], prism.half[1]));
    }
    find_headings();
    const Doubles cos = load(&cos_[i]);
    const Doubles sin = load(&sin_[i]);
    const RectanglePair pair{x,
                             y,
                             prism.cos * cos + prism.sin * sin,
                             prism.cos * sin - prism.sin * cos,
                             bodies_.half_length,
                             bodies_.half_width,
                             prism.half[0],
                             prism.half[1]};
    if (kAnyShape && bodies_.footprint != nullptr) return measure_pieces(pair, radii, bound, take);
    const Doubles gap = simd::max(pair.gap(), pair.swapped().gap());
    if (simd::below(gap - radii, bound) == 0) return;
    take(radii, kFirstHit && simd::below(gap, Doubles{}) != 0 ? Contact{gap} : pair.contact());
  }

 private:
  [[nodiscard]] Attitudes attitudes(int i) const {
    const double* x = bodies_.angle + i;
    const std::ptrdiff_t stride = bodies_.stride;
    return {{load(x), load(x + stride), load(x + 2 * stride)}, load(x + 3 * stride)};
  }

  template <class Take>
  void measure_pieces(const RectanglePair& around, double radii, Doubles bound, const Take& take) const {
    for (const Footprint::Piece& piece : bodies_.footprint->pieces) {
      const double own_radii = radii - bodies_.footprint_penetration * piece.inner_radius;
      const Doubles x = around.x + around.cos * piece.center[0] - around.sin * piece.center[1];
      const Doubles y = around.y + around.sin * piece.center[0] + around.cos * piece.center[1];
      const Doubles apart = simd::max(simd::abs(x) - around.frame_x, simd::abs(y) - around.frame_y);
      if (simd::below(apart - piece.outer_radius - own_radii, bound) == 0) continue;
      const PiecePair pair{around.x, around.y, around.cos, around.sin, piece, around.frame_x, around.frame_y};
      const Doubles gap = pair.gap();
      if (simd::below(gap - own_radii, bound) != 0) take(own_radii, pair.contact(gap));
    }
  }

  /// A body that meets no edge of a polygon is on blocked ground if any one of its points is. The largest
  /// ball that it holds stands for it, and so leads it out.
  template <class Take>
  void measure_ground(const Prism& prism, int i, Doubles z, const Take& take) {
    double inner = (bodies_.half_length < bodies_.half_width ? bodies_.half_length : bodies_.half_width) +
                   bodies_.radius;
    Doubles arm_x{};
    Doubles arm_y{};
    if (const Footprint* footprint = bodies_.footprint) {
      find_headings();
      inner = footprint->core_radius * (1 - bodies_.footprint_penetration);
      arm_x = load(&cos_[i]) * footprint->core[0] - load(&sin_[i]) * footprint->core[1];
      arm_y = load(&sin_[i]) * footprint->core[0] + load(&cos_[i]) * footprint->core[1];
    }
    const Ring& ring = world_.rings()[prism.ring];
    const Doubles x = load(bodies_.x + i) + arm_x;
    const Doubles y = load(bodies_.y + i) + arm_y;
    const Doubles side = side_of(ring, x, y);
    if (simd::below(side, Doubles{}) == 0) return;
    Contact out = way_to_ring(ring, x, y, side);
    out.turn = arm_x * out.y - arm_y * out.x;
    if (world_.dimensions() == 3) {
      const Doubles above = simd::abs(z) - prism.half[2];
      out = choose(above > out.distance, {above, Doubles{}, Doubles{}, simd::flip(simd::splat(1.0), z)}, out);
    }
    take(prism.radius + inner, choose(side < 0, out, {splat(1e300)}));
  }

  /// As `measure_ground`, for a box or a capsule whose centre is `z` above the prism's. Its point is the
  /// first that is level with the prism, on the way from the centre to the corner that reaches farthest that
  /// way.
  template <class Take>
  void measure_ground_in_space(const Prism& prism, int i, Doubles z, const std::array<Vectors, 3>& axes,
                               const Point& own, const Take& take) const {
    Vectors corner{};
    double thinnest = own[0];
    for (int axis = 0; axis < 3; ++axis) {
      corner = corner - simd::flip(simd::flip(splat(own[axis]), axes[axis][2]), z) * axes[axis];
      thinnest = own[axis] < thinnest ? own[axis] : thinnest;
    }
    const Doubles above = simd::abs(z) - prism.half[2];
    const Doubles share = simd::min(positive(above) / (simd::abs(corner[2]) + 1e-300), splat(1.0));
    const Vectors arm = share * corner;
    const Ring& ring = world_.rings()[prism.ring];
    const Doubles x = load(bodies_.x + i) + arm[0];
    const Doubles y = load(bodies_.y + i) + arm[1];
    const Doubles side = side_of(ring, x, y);
    if (simd::below(side, Doubles{}) == 0) return;
    const Contact out = way_to_ring(ring, x, y, side);
    const Doubles sideways = out.distance - (1 - share) * thinnest;
    const Doubles upright = above - simd::abs(corner[2]);
    const auto over = upright > sideways;
    take(Push{side < 0 ? simd::max(sideways, upright) - prism.radius - bodies_.radius : splat(1e300),
              choose(over, Vectors{Doubles{}, Doubles{}, simd::flip(splat(1.0), z)},
                     Vectors{out.x, out.y, Doubles{}}),
              choose(over, corner, arm)});
  }

  [[nodiscard]] unsigned overlaps(const World::Node& node) const {
    return overlapping(node, low_, high_, world_.dimensions());
  }

  /// The box round the whole batch may be far larger than those round the poses that share a lane.
  [[nodiscard]] bool is_near(const World::Node& node, int child) const {
    Doubles squared{};
    for (int axis = 0; axis < world_.dimensions(); ++axis) {
      squared += square(positive(
          simd::max(node.low[axis][child] - lane_high_[axis], lane_low_[axis] - node.high[axis][child])));
    }
    return simd::below(squared, square(positive(lane_reach_)) + 1e-300) != 0;
  }

  void find_headings() {
    if (has_headings_) return;
    has_headings_ = true;
    for (int i = 0; i < bodies_.count; i += kDoubles) {
      simd::store(&cos_[i], simd::cos(load(bodies_.angle + i)));
      simd::store(&sin_[i], simd::sin(load(bodies_.angle + i)));
    }
  }

  const World& world_;
  const BodyBatch& bodies_;
  bool is_ball_;
  bool has_headings_ = false;
  double outer_radius_;
  Doubles lane_reach_;
  std::array<Doubles, 3> lane_low_;
  std::array<Doubles, 3> lane_high_;
  Point low_{};
  Point high_{};
  alignas(64) std::array<double, BodyBatch::kMaxCount> cos_;
  alignas(64) std::array<double, BodyBatch::kMaxCount> sin_;
};

template <bool kAnyShape>
[[gnu::flatten, gnu::noinline]] bool any_overlap(const World& world, const BodyBatch& bodies) {
  Query<kAnyShape, true> query(world, bodies, 0);
  return query.any_near([&](const Prism& prism) {
    bool hit = false;
    for (int i = 0; i < bodies.count && !hit; i += kDoubles) {
      if (query.is_spatial(prism)) {
        query.measure_in_space(prism, i, Doubles{},
                               [&](const Push& push) { hit = simd::below(push.distance, Doubles{}) != 0; });
        continue;
      }
      query.measure(prism, i, Doubles{}, [&](double radii, const Contact& contact) {
        hit |= simd::below(contact.distance, splat(radii)) != 0;
      });
    }
    return hit;
  });
}

template <bool kAnyShape>
[[gnu::flatten, gnu::noinline]] void nearest_contacts(const World& world, const BodyBatch& bodies,
                                                      double reach, double* distance, double* gradient,
                                                      int stride) {
  for (int i = 0; i < bodies.count; i += kDoubles) simd::store(distance + i, splat(reach));
  Query<kAnyShape, false> query(world, bodies, reach);
  std::ignore = query.any_near([&](const Prism& prism) {
    for (int i = 0; i < bodies.count; i += kDoubles) {
      if (query.is_spatial(prism)) {
        query.measure_in_space(prism, i, load(distance + i), [&](const Push& push) {
          query.keep_nearer(push, i, distance, gradient, stride);
        });
        continue;
      }
      query.measure(prism, i, load(distance + i), [&](double radii, const Contact& contact) {
        const auto nearer = contact.distance - radii < load(distance + i);
        const auto update = [&](double* place, Doubles value) {
          simd::store(place, nearer ? value : load(place));
        };
        update(distance + i, contact.distance - radii);
        if (gradient == nullptr) return;
        double* row = gradient + i;
        update(row, prism.cos * contact.x - prism.sin * contact.y);
        update(row += stride, prism.sin * contact.x + prism.cos * contact.y);
        update(row += stride, contact.z);
        update(row + stride, contact.turn);
      });
    }
    Doubles farthest = load(distance);
    for (int i = kDoubles; i < bodies.count; i += kDoubles)
      farthest = simd::max(farthest, load(distance + i));
    query.narrow(farthest);
    return false;
  });
}

bool is_plain(const World& world, const BodyBatch& bodies) {
  return bodies.footprint == nullptr && bodies.half_height == 0 && world.rings().empty() &&
         world.tilts().empty();
}

}  // namespace

template <>
bool collides<simd::kIsa>(const World& world, const BodyBatch& bodies) {
  return (is_plain(world, bodies) ? any_overlap<false> : any_overlap<true>)(world, bodies);
}

template <>
void signed_distance<simd::kIsa>(const World& world, const BodyBatch& bodies, double reach, double* distance,
                                 double* gradient, int stride) {
  (is_plain(world, bodies) ? nearest_contacts<false> : nearest_contacts<true>)(world, bodies, reach, distance,
                                                                               gradient, stride);
}

}  // namespace kinostitch
