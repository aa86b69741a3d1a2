#include "fleet/standstill.hpp"

#include <algorithm>
#include <numeric>

#include "verify/tolerances.hpp"

namespace kinostitch::fleet {

Standstill::Standstill(const Model& model, std::span<const double> state)
    : model_(model), next_(model.state.size()) {
  constexpr int kMostCorrections = 6;
  for (const Entry& entry : model.control) control_.push_back(std::clamp(0.0, entry.min, entry.max));
  const std::vector<double> neutral = control_;
  for (int i = 0; i < kMostCorrections && !holds(state); ++i) correct(state);
  // The robot may be moving here, and still be able to stand elsewhere.
  if (!holds(state)) control_ = neutral;
}

const std::vector<double>& Standstill::step(std::span<const double> state, std::span<const double> control) {
  inputs_.assign(state.begin(), state.end());
  inputs_.insert(inputs_.end(), control.begin(), control.end());
  inputs_.push_back(model_.dt);
  tape::evaluate<double>(model_.step, inputs_, next_, values_);
  return next_;
}

bool Standstill::holds(std::span<const double> state) {
  return model_.distance(step(state, control_), state) < tolerance::kDynamics / 2;
}

void Standstill::correct(std::span<const double> state) {
  // Gram-Schmidt on the Jacobian's columns. Each carries, after the state's entries, the change of the
  // controls that has this effect.
  const int entries = model_.state_size();
  const auto dot = [&](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.begin() + entries, b.begin(), 0.0);
  };
  const auto remove = [&](std::vector<double>& from, const std::vector<double>& column) {
    const double share = dot(from, column) / dot(column, column);
    for (std::size_t i = 0; i < from.size(); ++i) from[i] -= share * column[i];
  };
  const auto difference = [&](std::vector<double> to, std::span<const double> from) {
    for (int i = 0; i < entries; ++i) to[i] -= from[i];
    to.resize(entries + control_.size());
    return to;
  };
  const std::vector<double> next = step(state, control_);
  std::vector<double> drift = difference(next, state);
  std::vector<std::vector<double>> columns;
  for (std::size_t j = 0; j < control_.size(); ++j) {
    const double nudge = 1e-4 * (model_.control[j].max - model_.control[j].min);
    std::vector<double> nudged = control_;
    nudged[j] += nudge;
    std::vector<double> column = difference(step(state, nudged), next);
    column[entries + j] = nudge;
    const double whole = dot(column, column);
    for (const std::vector<double>& earlier : columns) remove(column, earlier);
    if (!(dot(column, column) > 1e-12 * whole)) continue;
    remove(drift, column);
    columns.push_back(std::move(column));
  }
  for (std::size_t j = 0; j < control_.size(); ++j)
    control_[j] = std::clamp(control_[j] + drift[entries + j], model_.control[j].min, model_.control[j].max);
}

}  // namespace kinostitch::fleet
