// Distances between a lane of bodies and one obstacle, in the obstacle's frame and without the two radii.
#pragma once

#include <array>

#include "simd/lanes.hpp"
#include "world/world.hpp"

namespace kinostitch {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp): see simd/lanes.hpp

using simd::Doubles;

/// A signed distance, and its derivatives by the body's position and angle.
struct Contact {
  Doubles distance{};
  Doubles x{};
  Doubles y{};
  Doubles z{};
  Doubles turn{};
};

template <class Mask>
Contact choose(Mask first, const Contact& a, const Contact& b) {
  return {first ? a.distance : b.distance, first ? a.x : b.x, first ? a.y : b.y, first ? a.z : b.z,
          first ? a.turn : b.turn};
}

inline Doubles positive(Doubles value) { return simd::max(value, Doubles{}); }

/// From how far a point lies beyond two perpendicular faces, to its distance from the wedge behind both.
inline Contact beyond_faces(Doubles first, Doubles second) {
  const Doubles x = positive(first);
  const Doubles y = positive(second);
  const Doubles norm = simd::sqrt(x * x + y * y);
  const Doubles inverse = 1 / (norm + 1e-300);
  const Doubles along_first = first > second ? simd::splat(1.0) : Doubles{};
  return choose(norm > 0, {norm, x * inverse, y * inverse},
                {simd::max(first, second), along_first, 1 - along_first});
}

inline Contact point_to_rectangle(Doubles x, Doubles y, double half_x, double half_y) {
  const Contact contact = beyond_faces(simd::abs(x) - half_x, simd::abs(y) - half_y);
  return {contact.distance, simd::flip(contact.x, x), simd::flip(contact.y, y)};
}

inline Contact point_to_prism(Doubles x, Doubles y, Doubles z, const World::Prism& prism) {
  const Contact side = point_to_rectangle(x, y, prism.half[0], prism.half[1]);
  const Contact contact = beyond_faces(side.distance - prism.side_radius, simd::abs(z) - prism.half[2]);
  return {contact.distance, contact.x * side.x, contact.x * side.y, simd::flip(contact.y, z)};
}

/// A rectangle, as seen from the frame of another whose half sizes are `frame_x` and `frame_y`.
struct RectanglePair {
  Doubles x, y, cos, sin;
  double half_length, half_width;
  double frame_x, frame_y;

  [[nodiscard]] RectanglePair swapped() const {
    return {-(cos * x + sin * y), sin * x - cos * y, cos, -sin, frame_x, frame_y, half_length, half_width};
  }
  [[nodiscard]] Doubles gap_x() const {
    return simd::abs(x) - frame_x - simd::abs(cos) * half_length - simd::abs(sin) * half_width;
  }
  [[nodiscard]] Doubles gap_y() const {
    return simd::abs(y) - frame_y - simd::abs(sin) * half_length - simd::abs(cos) * half_width;
  }
  /// The wider gap along the frame's axes. With that of `swapped`, it gives the depth of an overlap, and
  /// otherwise a lower bound on the distance.
  [[nodiscard]] Doubles gap() const { return simd::max(gap_x(), gap_y()); }

  /// From the centre to a corner.
  struct Arm {
    Doubles x, y;
  };
  /// Those of the corners that lie deepest towards the frame's rectangle, along its x and along its y. With
  /// those of `swapped`, they hold the corner that is nearest to the other rectangle.
  [[nodiscard]] std::array<Arm, 2> leading_corners() const {
    using simd::flip;
    const auto arm = [&](Doubles front, Doubles left, Doubles side) {
      return Arm{flip(sin * left - cos * front, side), flip(-sin * front - cos * left, side)};
    };
    const Doubles length = simd::splat(half_length);
    const Doubles width = simd::splat(half_width);
    return {arm(flip(length, cos), flip(-width, sin), x), arm(flip(length, sin), flip(width, cos), y)};
  }

  /// The way out along the frame's better axis.
  [[nodiscard]] Contact deepest_corner() const {
    const auto along_x = gap_x() > gap_y();
    const Doubles normal_x = along_x ? simd::flip(simd::splat(1.0), x) : Doubles{};
    const Doubles normal_y = along_x ? Doubles{} : simd::flip(simd::splat(1.0), y);
    const auto [first, second] = leading_corners();
    return {gap(), normal_x, normal_y, Doubles{}, second.x * normal_y - first.y * normal_x};
  }

  /// The leading corner that is nearer to the frame's rectangle: the squared distance, and derivatives times
  /// the distance.
  [[nodiscard]] Contact nearest_corner() const {
    const auto contact_of = [&](const Arm& arm) {
      const Doubles out_x = simd::flip(positive(simd::abs(x + arm.x) - frame_x), x + arm.x);
      const Doubles out_y = simd::flip(positive(simd::abs(y + arm.y) - frame_y), y + arm.y);
      return Contact{out_x * out_x + out_y * out_y, out_x, out_y, Doubles{}, arm.x * out_y - arm.y * out_x};
    };
    const std::array<Arm, 2> arms = leading_corners();
    const Contact first = contact_of(arms[0]);
    const Contact second = contact_of(arms[1]);
    return choose(second.distance < first.distance, second, first);
  }

  /// Turns derivatives by the pose of `swapped` into derivatives by this pose.
  [[nodiscard]] Contact unswap(const Contact& contact) const {
    const Doubles normal_x = sin * contact.y - cos * contact.x;
    const Doubles normal_y = -(sin * contact.x + cos * contact.y);
    return {contact.distance, normal_x, normal_y, Doubles{}, y * normal_x - x * normal_y - contact.turn};
  }

  [[nodiscard]] Contact contact() const {
    const RectanglePair other = swapped();
    if (frame_x == 0 && frame_y == 0) {
      return unswap(point_to_rectangle(other.x, other.y, half_length, half_width));
    }
    const Contact own = nearest_corner();
    const Contact theirs = unswap(other.nearest_corner());
    const Contact corner = choose(own.distance < theirs.distance, own, theirs);
    const Doubles norm = simd::sqrt(corner.distance);
    const Doubles inverse = 1 / (norm + 1e-300);
    const Contact apart{norm, corner.x * inverse, corner.y * inverse, Doubles{}, corner.turn * inverse};
    const Doubles room = simd::min(simd::max(gap(), other.gap()), corner.distance);
    if (simd::below(room, simd::splat(1e-300)) == 0) return apart;
    return choose(room > 0, apart,
                  choose(gap() > other.gap(), deepest_corner(), unswap(other.deepest_corner())));
  }
};

}  // namespace
}  // namespace kinostitch
