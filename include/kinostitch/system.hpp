#pragma once

#include <array>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "kinostitch/robot.hpp"
#include "kinostitch/symbol.hpp"

namespace kinostitch {

inline Entry position(std::string name) { return {std::move(name), Entry::Kind::kPosition}; }
inline Entry angle(std::string name) { return {std::move(name), Entry::Kind::kAngle}; }
inline Entry attitude(std::string name) { return {std::move(name), Entry::Kind::kAttitude}; }
inline Entry bounded(std::string name, double min, double max) {
  return {std::move(name), Entry::Kind::kBounded, min, max};
}
/// For the state only. For a bound on one side, give `bounded` an infinite one on the other.
inline Entry unbounded(std::string name) { return {std::move(name), Entry::Kind::kBounded}; }

/// One term of a robot's distance: `weight` times the norm of the differences in `count` entries from
/// `first`. The term of an attitude is acos |q · q'|.
struct DistanceTerm {
  int first = 0;
  int count = 1;
  double weight = 1;
};

/// How a step follows from the rate, with the control held for `dt`.
enum class Integrator {
  kEuler,  ///< x + dt · rate.
  kRk4,    ///< One classical Runge-Kutta step.
};

/// What a robot's numbers mean.
struct Description {
  double dt = 0;
  std::vector<Entry> state;
  std::vector<Entry> control;
  /// Summed. Left empty, each entry (and an attitude as a whole) is a term of weight 1.
  std::vector<DistanceTerm> distance = {};
  Integrator integrator = Integrator::kEuler;
  /// Pairs of bodies, counted from 0, that must not overlap each other.
  std::vector<std::array<int, 2>> keep_apart = {};
};

/// A part of a robot's outline, placed by expressions of the state.
struct Body {
  std::vector<Symbol> center;  ///< Two entries, or three in space.
  Symbol angle;
  double length = 0;
  double width = 0;
  double radius = 0;
  /// A polygon's corners, in the frame that `center` and `angle` place.
  std::vector<std::array<double, 2>> points = {};
  /// Along its own z: a box's height, or the distance between the centres of a capsule's ends.
  double height = 0;
  /// For a box or a capsule, in place of `angle`: a quaternion (x, y, z, w) of any length.
  std::vector<Symbol> orientation = {};
};

inline Body rectangle(std::vector<Symbol> center, Symbol angle, double length, double width) {
  return {std::move(center), angle, length, width, 0};
}
/// A disc in the plane, or a ball in space.
inline Body ball(std::vector<Symbol> center, double radius) { return {std::move(center), 0, 0, 0, radius}; }
/// In the plane. It may be concave, and wind either way; x points along `angle`.
inline Body polygon(std::vector<Symbol> origin, Symbol angle, std::vector<std::array<double, 2>> points) {
  return {std::move(origin), angle, 0, 0, 0, std::move(points)};
}
/// In space.
inline Body box(std::vector<Symbol> center, std::vector<Symbol> orientation, double length, double width,
                double height) {
  return {std::move(center), 0, length, width, 0, {}, height, std::move(orientation)};
}
/// In space: all within `radius` of a segment of this `length` along its own z.
inline Body capsule(std::vector<Symbol> center, std::vector<Symbol> orientation, double radius,
                    double length) {
  return {std::move(center), 0, 0, 0, radius, {}, length, std::move(orientation)};
}
/// The orientation that turns about the world's x, y and z, in that order, as in URDF.
std::vector<Symbol> roll_pitch_yaw(const Symbol& roll, const Symbol& pitch, const Symbol& yaw);

/// Bounds on an expression of the state and the control. One of them may be infinite.
struct Limit {
  std::string name;
  Symbol value;
  double min = 0;
  double max = 0;
};

namespace detail {

struct Equations {
  std::vector<Symbol> rate;
  std::vector<Body> bodies;
  std::vector<Limit> limits;
};
using EquationsOf =
    std::function<Equations(const std::vector<Symbol>& state, const std::vector<Symbol>& control)>;

/// `system` must outlive the result.
template <class System>
EquationsOf equations_of(const System& system) {
  return [&system](const std::vector<Symbol>& x, const std::vector<Symbol>& u) {
    Equations equations{system.rate(x, u), {}, {}};
    if constexpr (
        requires { &System::bodies; } || requires { system.bodies(x); })
      equations.bodies = system.bodies(x);
    if constexpr (requires { system.limits(x); }) equations.limits = system.limits(x);
    if constexpr (requires { system.limits(x, u); }) {
      for (const Limit& limit : system.limits(x, u)) equations.limits.push_back(limit);
    }
    return equations;
  };
}

Robot record_robot(std::string name, Description description, const EquationsOf& equations);

}  // namespace detail

/// Makes a robot of a struct with these members:
///
///     Description describe() const;
///     template <class T> std::vector<T> rate(const std::vector<T>& x, const std::vector<T>& u) const;
///     std::vector<Body> bodies(const std::vector<Symbol>& x) const;   // optional
///     std::vector<Limit> limits(const std::vector<Symbol>& x) const;  // optional
///
/// `x` is the state and `u` the control. For limits that use the control, `limits` takes `u` after `x`.
/// `rate` gives each state entry's derivative. In place of the four entries of an attitude it gives three,
/// the angular velocity in the body's frame. Throws InputError if the members don't fit the description.
template <class System>
Robot make_robot(const std::string& name, const System& system) {
  return detail::record_robot(name, system.describe(), detail::equations_of(system));
}

}  // namespace kinostitch
