#include <bit>
#include <tuple>

#include "support/numbers.hpp"
#include "world/clearance.hpp"
#include "world/contact_lanes.hpp"

namespace kinostitch {
namespace {

using simd::kDoubles;
using simd::kGroup;
using simd::load;
using simd::splat;
using Prism = World::Prism;

class Query {
 public:
  Query(const World& world, const BodyBatch& bodies, double reach)  // NOLINT(*-member-init): filled on demand
      : world_(world), bodies_(bodies), is_ball_(bodies.half_length == 0 && bodies.half_width == 0) {
    outer_radius_ = std::sqrt(square(bodies.half_length) + square(bodies.half_width)) + bodies.radius;
    const std::array rows{bodies.x, bodies.y, bodies.z};
    for (int axis = 0; axis < world.dimensions(); ++axis) {
      Doubles low = load(rows[axis]);
      Doubles high = low;
      for (int i = kDoubles; i < bodies.count; i += kDoubles) {
        low = simd::min(low, load(rows[axis] + i));
        high = simd::max(high, load(rows[axis] + i));
      }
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
      const int child = index * kGroup + std::countr_zero(waiting[level]);
      waiting[level] &= waiting[level] - 1;
      if (level > 0) {
        --level;
        waiting[level] = overlaps(world_.node(level, index = child));
      } else if (visit(world_.prisms()[child])) {
        return true;
      }
    }
    return false;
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
    if (simd::below(simd::max(pair.gap(), pair.swapped().gap()) - radii, bound) != 0)
      take(radii, pair.contact());
  }

 private:
  [[nodiscard]] unsigned overlaps(const World::Node& node) const {
    unsigned bits = 0;
    for (int i = 0; i < kGroup; i += kDoubles) {
      Doubles gap = splat(-1.0);
      for (int axis = 0; axis < world_.dimensions(); ++axis) {
        gap = simd::max(
            gap, simd::max(load(&node.low[axis][i]) - high_[axis], low_[axis] - load(&node.high[axis][i])));
      }
      bits |= simd::below(gap, Doubles{}) << i;
    }
    // A batch with NaN in it would also overlap the empty places of a node.
    return low_[0] + low_[1] + low_[2] <= high_[0] + high_[1] + high_[2] ? bits : 0;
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
  const BodyBatch bodies_;
  bool is_ball_;
  bool has_headings_ = false;
  double outer_radius_;
  Point low_{};
  Point high_{};
  alignas(64) std::array<double, BodyBatch::kMaxCount> cos_;
  alignas(64) std::array<double, BodyBatch::kMaxCount> sin_;
};

}  // namespace

template <>
[[gnu::flatten]] bool collides<simd::kIsa>(const World& world, const BodyBatch& bodies) {
  Query query(world, bodies, 0);
  return query.any_near([&](const Prism& prism) {
    bool hit = false;
    for (int i = 0; i < bodies.count && !hit; i += kDoubles) {
      query.measure(prism, i, Doubles{}, [&](double radii, const Contact& contact) {
        hit = simd::below(contact.distance, splat(radii)) != 0;
      });
    }
    return hit;
  });
}

template <>
[[gnu::flatten]] void signed_distance<simd::kIsa>(const World& world, const BodyBatch& bodies, double reach,
                                                  double* distance, double* gradient, int stride) {
  for (int i = 0; i < bodies.count; i += kDoubles) simd::store(distance + i, splat(reach));
  Query query(world, bodies, reach);
  std::ignore = query.any_near([&](const Prism& prism) {
    for (int i = 0; i < bodies.count; i += kDoubles) {
      const Doubles before = load(distance + i);
      query.measure(prism, i, before, [&](double radii, const Contact& contact) {
        const auto nearer = contact.distance - radii < before;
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
    return false;
  });
}

}  // namespace kinostitch
