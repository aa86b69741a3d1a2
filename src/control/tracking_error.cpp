#include "control/tracking_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "kinostitch/error.hpp"
#include "kinostitch/gains.hpp"

namespace kinostitch {
namespace {

using Quaternion = std::array<double, 4>;

Quaternion attitude_of(const Model& model, std::span<const double> state) {
  const double* q = &state[model.attitude];
  const double norm = std::hypot(std::hypot(q[0], q[1]), std::hypot(q[2], q[3]));
  if (norm == 0) throw InputError("an attitude's quaternion is zero");
  return {q[0] / norm, q[1] / norm, q[2] / norm, q[3] / norm};
}

Quaternion product(const Quaternion& a, const Quaternion& b) {
  return {a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
          a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2],
          a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0],
          a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]};
}

/// The shorter way round, so that the signs of the two play no part.
std::array<double, 3> rotation_between(const Quaternion& from, const Quaternion& to) {
  const Quaternion turn = product({-from[0], -from[1], -from[2], from[3]}, to);
  const double sine = std::hypot(turn[0], turn[1], turn[2]);
  if (sine == 0) return {};
  const double scale = std::copysign(2 * std::atan2(sine, std::abs(turn[3])) / sine, turn[3]);
  return {scale * turn[0], scale * turn[1], scale * turn[2]};
}

/// A column for each entry of the error. Those of the attitude are orthogonal, and `length` long.
control::Matrix tangents(const Model& model, std::span<const double> reference, double length) {
  const bool turns = model.attitude >= 0;
  control::Matrix basis(model.state_size(), model.state_size() - (turns ? 1 : 0));
  for (int i = 0; i < model.state_size(); ++i) {
    if (model.state[i].kind != Entry::Kind::kAttitude) basis(i, turns && i > model.attitude ? i - 1 : i) = 1;
  }
  for (int axis = 0; turns && axis < 3; ++axis) {
    Quaternion direction{};
    direction[axis] = length;
    const Quaternion tangent = product(attitude_of(model, reference), direction);
    for (int i = 0; i < 4; ++i) basis(model.attitude + i, model.attitude + axis) = tangent[i];
  }
  return basis;
}

}  // namespace

namespace control {

std::vector<Entry> error_entries(const Model& model) {
  std::vector<Entry> entries = model.state;
  if (model.attitude < 0) return entries;
  entries.erase(entries.begin() + model.attitude);
  for (int axis = 0; axis < 3; ++axis) {
    entries[model.attitude + axis].name = fmt::format("rotation_{}", "xyz"[axis]);
  }
  return entries;
}

// A quaternion moves by half the angle.
Matrix state_by_error(const Model& model, std::span<const double> reference) {
  return tangents(model, reference, 0.5);
}

Matrix error_by_state(const Model& model, std::span<const double> reference) {
  return tangents(model, reference, 2).transposed();
}

}  // namespace control

std::vector<double> tracking_error(const Robot& robot, std::span<const double> state,
                                   std::span<const double> reference) {
  const Model& model = robot.model();
  for (const auto& [name, row] : {std::pair("state", state), std::pair("reference", reference)}) {
    if (row.size() == model.state.size()) continue;
    throw InputError(
        fmt::format("{}: expected {}, but found {}", name, list_entries(model.state), row.size()));
  }
  std::vector<double> error(state.size());
  for (int i = 0; i < model.state_size(); ++i) {
    error[i] = model.is_angle(i) ? wrap_angle(state[i] - reference[i]) : state[i] - reference[i];
  }
  if (model.attitude >= 0) {
    std::ranges::copy(rotation_between(attitude_of(model, reference), attitude_of(model, state)),
                      error.erase(error.begin() + model.attitude));
  }
  return error;
}

}  // namespace kinostitch
