#pragma once

#include <array>
#include <optional>

#include "robots/model.hpp"

namespace kinostitch {

/// A stand-in for a robot whose position enters its rates or its limits. It moves everywhere as the robot
/// does at one place, and lacks those limits, so its motions can be made without a world and put anywhere.
struct Placeless {
  Model model;
  /// The origin, unless the rates are not finite there.
  std::array<double, 3> place{};
};

/// Empty for a robot that needs no stand-in.
[[nodiscard]] std::optional<Placeless> make_placeless(const Model& model);

/// Read off the tape, since samples could miss a wind that blows far away.
[[nodiscard]] bool position_enters_rates(const Model& model);

}  // namespace kinostitch
