#include "kinostitch/robot.hpp"

#include "kinostitch/error.hpp"
#include "robots/model.hpp"

namespace kinostitch {
namespace {

void require_length(const char* what, std::span<const double> row, const std::vector<Entry>& entries) {
  if (row.size() == entries.size()) return;
  throw InputError(std::string(what) + ": expected " + list_entries(entries) + ", but found " +
                   std::to_string(row.size()));
}

}  // namespace

const std::string& Robot::name() const { return model_->name; }
double Robot::dt() const { return model_->dt; }
const std::vector<Entry>& Robot::state() const { return model_->state; }
const std::vector<Entry>& Robot::control() const { return model_->control; }

std::vector<double> Robot::step(std::span<const double> state, std::span<const double> control) const {
  require_length("state", state, model_->state);
  require_length("control", control, model_->control);
  std::vector<double> inputs(state.begin(), state.end());
  inputs.insert(inputs.end(), control.begin(), control.end());
  inputs.push_back(model_->dt);
  return tape::evaluate(model_->step, inputs);
}

double Robot::distance(std::span<const double> from, std::span<const double> to) const {
  require_length("state", from, model_->state);
  require_length("state", to, model_->state);
  return model_->distance(from, to);
}

}  // namespace kinostitch
