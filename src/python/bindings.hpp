#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <span>
#include <tuple>
#include <vector>

#include "kinostitch/problem.hpp"
#include "kinostitch/result.hpp"
#include "python/gil.hpp"

// The extension passes plain values; python/kinostitch makes its classes of them, and _native.pyi lists them.
// No conversion may run Python code or give up the GIL (see gil.hpp), so paths pass as strings.

namespace kinostitch::python {

namespace nb = nanobind;

void bind_world(nb::module_& module);
void bind_files(nb::module_& module);
void bind_planner(nb::module_& module);
void bind_fleet(nb::module_& module);

using Flags = nb::ndarray<const std::uint8_t, nb::c_contig, nb::device::cpu>;

inline std::span<const std::uint8_t> span_of(const Flags& flags) { return {flags.data(), flags.size()}; }

/// A state and a tolerance for each waypoint.
using Places = std::vector<std::tuple<State, std::vector<double>>>;

/// A state, a tolerance, those places and perhaps a pose.
using GoalFields = std::tuple<State, std::vector<double>, Places, std::optional<LinkPose>>;

inline Goal goal_of(const GoalFields& fields) {
  const auto& [state, tolerance, via, pose] = fields;
  Goal goal{state, tolerance, {}, pose};
  for (const auto& [center, slack] : via) goal.via.push_back({center, slack});
  return goal;
}

inline GoalFields goal_fields(const Goal& goal) {
  Places via;
  for (const Goal& place : goal.via) via.emplace_back(place.state, place.tolerance);
  return {goal.state, goal.tolerance, via, goal.pose};
}

/// Converts the struct `Type` to and from a tuple of the given members.
template <class Type, auto... kMembers>
struct TupleCaster {
  using Tuple = std::tuple<std::remove_cvref_t<decltype(std::declval<Type>().*kMembers)>...>;
  using Inner = nb::detail::make_caster<Tuple>;

  using Value = Type;
  static constexpr auto Name = Inner::Name;
  template <class T>
  using Cast = nb::detail::movable_cast_t<T>;
  template <class T>
  static constexpr bool can_cast() {
    return true;
  }
  explicit operator Type&() { return value; }
  explicit operator Type&&() { return std::move(value); }

  bool from_python(nb::handle source, std::uint32_t flags, nb::detail::cleanup_list* cleanup) noexcept {
    Inner inner;
    if (!inner.from_python(source, flags, cleanup)) return false;
    std::tie(value.*kMembers...) = inner.operator Tuple();
    return true;
  }

  static nb::handle from_cpp(const Type& from, nb::rv_policy policy,
                             nb::detail::cleanup_list* cleanup) noexcept {
    return nb::detail::make_caster<decltype(std::tie(from.*kMembers...))>::from_cpp(
        std::tie(from.*kMembers...), policy, cleanup);
  }

  Type value;
};

}  // namespace kinostitch::python

namespace nanobind::detail {

/// Rows are copied to and from a NumPy array of two dimensions.
template <>
struct type_caster<kinostitch::Rows> {
  NB_TYPE_CASTER(kinostitch::Rows, const_name("numpy.ndarray"))

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    make_caster<ndarray<const double, ndim<2>, c_contig, device::cpu>> array;
    if (!array.from_python(source, flags, cleanup)) return false;
    value.resize(array.value.shape(0), array.value.shape(1));
    if (!value.empty()) std::copy_n(array.value.data(), array.value.size(), value[0].data());
    return true;
  }

  static handle from_cpp(const kinostitch::Rows& rows, rv_policy /*policy*/, cleanup_list* cleanup) noexcept {
    using Array = ndarray<numpy, double, ndim<2>>;
    // NumPy would give up the GIL to make the copy.
    const std::size_t count = rows.size() * rows.width();
    auto* copy = new (std::nothrow) double[count];
    if (copy == nullptr) return PyErr_NoMemory();
    std::copy_n(rows.data(), count, copy);
    const capsule owner(copy, [](void* numbers) noexcept { delete[] static_cast<double*>(numbers); });
    return make_caster<Array>::from_cpp(Array(copy, {rows.size(), rows.width()}, owner), rv_policy::reference,
                                        cleanup);
  }
};

template <>
struct type_caster<kinostitch::Trajectory>
    : kinostitch::python::TupleCaster<kinostitch::Trajectory, &kinostitch::Trajectory::dt,
                                      &kinostitch::Trajectory::states, &kinostitch::Trajectory::actions> {};

template <>
struct type_caster<kinostitch::Preferences>
    : kinostitch::python::TupleCaster<
          kinostitch::Preferences, &kinostitch::Preferences::clearance, &kinostitch::Preferences::reverse,
          &kinostitch::Preferences::gear_change, &kinostitch::Preferences::smoothness,
          &kinostitch::Preferences::reserve, &kinostitch::Preferences::cost> {};

template <>
struct type_caster<kinostitch::LinkPose>
    : kinostitch::python::TupleCaster<kinostitch::LinkPose, &kinostitch::LinkPose::link,
                                      &kinostitch::LinkPose::position, &kinostitch::LinkPose::orientation,
                                      &kinostitch::LinkPose::position_tolerance,
                                      &kinostitch::LinkPose::orientation_tolerance> {};

template <>
struct type_caster<kinostitch::Trace>
    : kinostitch::python::TupleCaster<kinostitch::Trace, &kinostitch::Trace::forward_tree,
                                      &kinostitch::Trace::backward_tree, &kinostitch::Trace::path> {};

template <>
struct type_caster<kinostitch::Improvement>
    : kinostitch::python::TupleCaster<kinostitch::Improvement, &kinostitch::Improvement::time_s,
                                      &kinostitch::Improvement::cost> {};

template <>
struct type_caster<kinostitch::Stats>
    : kinostitch::python::TupleCaster<kinostitch::Stats, &kinostitch::Stats::time_s,
                                      &kinostitch::Stats::search_s, &kinostitch::Stats::repair_s,
                                      &kinostitch::Stats::seed, &kinostitch::Stats::rounds,
                                      &kinostitch::Stats::expansions, &kinostitch::Stats::repair_iterations,
                                      &kinostitch::Stats::improvements> {};

}  // namespace nanobind::detail
