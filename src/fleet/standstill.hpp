#pragma once

#include <span>
#include <vector>

#include "robots/model.hpp"

namespace kinostitch::fleet {

/// Says whether a robot can wait in a state: whether a step leaves it there, well within the tolerance.
class Standstill {
 public:
  /// Looks for the control that comes nearest to holding `state`, such as the thrust for hovering.
  Standstill(const Model& model, std::span<const double> state);

  [[nodiscard]] const std::vector<double>& control() const { return control_; }
  /// With that control.
  [[nodiscard]] bool holds(std::span<const double> state);

 private:
  /// Valid until the next call.
  const std::vector<double>& step(std::span<const double> state, std::span<const double> control);
  /// One step of Gauss-Newton.
  void correct(std::span<const double> state);

  const Model& model_;
  std::vector<double> control_;
  std::vector<double> inputs_;
  std::vector<double> next_;
  std::vector<double> values_;
};

}  // namespace kinostitch::fleet
