#include "verify/allowed_range.hpp"

#include <fmt/core.h>

#include "verify/tolerances.hpp"

namespace kinostitch {

AllowedRange::AllowedRange(std::string_view label, double low, double high, int world_axis)
    : name(label),
      min(std::max(low, std::numeric_limits<double>::lowest())),
      max(std::min(high, std::numeric_limits<double>::max())),
      axis(world_axis) {}

AllowedRange AllowedRange::widened_to(double value) const {
  AllowedRange wide = *this;
  if (!widens || !std::isfinite(value) || excess(value) <= 0) return wide;
  (value < min ? wide.min : wide.max) = value;
  wide.widened = true;
  return wide;
}

std::string AllowedRange::describe(double value) const {
  if (!std::isfinite(value)) return fmt::format("{} is not a finite number", name);
  const bool below = value < min;
  const char* side = below ? "min" : "max";
  const std::string bound =
      axis < 0 ? fmt::format("its {}", side) : fmt::format("environment.{}[{}]", side, axis);
  return fmt::format("{} is {:.10g}, {} {}{} ({:.10g}) by {:.3g}", name, value, below ? "below" : "above",
                     bound, widened ? " as widened for the start" : "", below ? min : max, excess(value));
}

AllowedRanges::AllowedRanges(const Model& model, const Environment& environment) {
  state.reserve(model.state.size());
  control.reserve(model.control.size());
  for (int i = 0; i < model.state_size(); ++i) {
    const Entry& entry = model.state[i];
    state.emplace_back(entry.name, entry.min, entry.max);
    if (!model.is_angle(i)) continue;
    state.back() = AllowedRange(entry.name, -tolerance::kLargestAngle, tolerance::kLargestAngle);
    state.back().widens = false;
  }
  bound_position(model, environment);
  for (const Entry& entry : model.control) control.emplace_back(entry.name, entry.min, entry.max);
  for (const LimitRange& limit : model.limits) limits.emplace_back(limit.name, limit.min, limit.max);
  // Bodies that keep apart are judged by their shapes, and not by the planner's limits for them.
  for (AllowedRange& range : std::span(limits).last(model.keep_apart.size()))
    range = AllowedRange(range.name, -kInfinity, kInfinity);
  for (const LimitRange& limit : model.control_limits)
    control_limits.emplace_back(limit.name, limit.min, limit.max);
}

void AllowedRanges::bound_position(const Model& model, const Environment& environment) {
  for (int i = 0; i < model.positions; ++i)
    state[i] = AllowedRange(model.state[i].name, environment.min[i], environment.max[i], i);
}

}  // namespace kinostitch
