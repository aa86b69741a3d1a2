#include "primitives/primitive_set.hpp"

#include <algorithm>
#include <array>

namespace kinostitch {

void PrimitiveSet::add(const Trajectory& trajectory, int first, int steps) {
  const std::span<const double> state = trajectory.states[first];
  starts.insert(starts.end(), state.begin(), state.end());
  for (int step = first; step < first + steps; ++step) {
    for (const double value : trajectory.actions[step]) controls.push_back(static_cast<float>(value));
  }
  first_step.push_back(first_step.back() + steps);
}

void PrimitiveSet::add(const PrimitiveSet& other, int motion) {
  starts.insert(starts.end(), other.start(motion), other.start(motion) + state_size);
  controls.insert(controls.end(), other.control(motion, 0),
                  other.control(motion, other.steps(motion) - 1) + control_size);
  first_step.push_back(first_step.back() + other.steps(motion));
}

void PrimitiveSet::add(const PrimitiveSet& others) {
  for (int motion = 0; motion < others.size(); ++motion) add(others, motion);
}

void PrimitiveSet::write_control(const Model& model, int motion, int step, std::span<double> to) const {
  for (int j = 0; j < control_size; ++j)
    to[j] = std::clamp<double>(control(motion, step)[j], model.control[j].min, model.control[j].max);
}

Trajectory PrimitiveSet::roll_out(const Model& model, int motion) const {
  Trajectory trajectory;
  std::vector<double> scratch;
  roll_out(model, motion, {start(motion), model.state.size()}, trajectory, scratch);
  return trajectory;
}

void PrimitiveSet::roll_out(const Model& model, int motion, std::span<const double> first,
                            Trajectory& trajectory, std::vector<double>& scratch) const {
  trajectory.dt = model.dt;
  trajectory.states.resize(steps(motion) + 1, state_size);
  trajectory.actions.resize(steps(motion), control_size);
  std::copy_n(first.begin(), state_size, trajectory.states[0].begin());
  std::array<double, Model::kMaxStateSize + Model::kMaxControlSize + 1> inputs{};
  const std::span in(inputs.data(), model.step.inputs);
  in.back() = model.dt;
  for (int step = 0; step < steps(motion); ++step) {
    write_control(model, motion, step, trajectory.actions[step]);
    std::ranges::copy(trajectory.actions[step], std::ranges::copy(trajectory.states[step], in.begin()).out);
    tape::evaluate<double>(model.step, in, trajectory.states[step + 1], scratch);
  }
}

std::vector<double> PrimitiveSet::mean_control() const {
  std::vector<double> mean(control_size);
  for (int motion = 0; motion < size(); ++motion) {
    const float* middle = control(motion, steps(motion) / 2);
    for (int j = 0; j < control_size; ++j) mean[j] += static_cast<double>(middle[j]) / size();
  }
  return mean;
}

}  // namespace kinostitch
