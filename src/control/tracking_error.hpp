#pragma once

#include <span>
#include <vector>

#include "control/matrix.hpp"
#include "robots/model.hpp"

namespace kinostitch::control {

/// The entries of a tracking error: the state's, with `rotation_x`, `_y` and `_z` in place of an attitude.
[[nodiscard]] std::vector<Entry> error_entries(const Model& model);

/// How the state moves with the error, near `reference`.
[[nodiscard]] Matrix state_by_error(const Model& model, std::span<const double> reference);
/// How the error moves with the state, near `reference`.
[[nodiscard]] Matrix error_by_state(const Model& model, std::span<const double> reference);

}  // namespace kinostitch::control
