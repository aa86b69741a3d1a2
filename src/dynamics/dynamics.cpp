#include "dynamics/dynamics.hpp"

#include <algorithm>

#include "dynamics/core_radius.hpp"
#include "dynamics/placeless.hpp"
#include "dynamics/sampling.hpp"

namespace kinostitch {

struct Dynamics::StandIn {
  explicit StandIn(Placeless made) : placeless(std::move(made)), dynamics(placeless.model) {}

  Placeless placeless;
  Dynamics dynamics;
};

struct Dynamics::Sampled {
  Sampled(const Model& stated, const Model* paced) : model(paced != nullptr ? *paced : stated) {
    std::optional<Placeless> placeless = make_placeless(model);
    if (!placeless && paced != nullptr) placeless = Placeless{model};
    if (placeless) stand_in = std::make_shared<const StandIn>(std::move(*placeless));
    steps = sample_steps(stand_in ? stand_in->placeless.model : model, 128);
    if (!stand_in) return;
    for (auto& step : steps) std::copy_n(stand_in->placeless.place.begin(), model.positions, step.begin());
  }

  const Model& model;
  std::shared_ptr<const StandIn> stand_in;
  std::vector<std::vector<double>> steps;
};

Dynamics::Dynamics(const Model& model, const Model* paced) : Dynamics(model, Sampled(model, paced)) {}

Dynamics::Dynamics(const Model& model, const Sampled& sampled)
    : model(model),
      arm(model.arm ? std::optional<ArmBalls>(model) : std::nullopt),
      symmetry(sampled.stand_in ? sampled.stand_in->dynamics.symmetry
                                : Symmetry(model, {sampled.steps.begin(), sampled.steps.begin() + 24})),
      scales(sampled.model, sampled.steps),
      step_jacobian(tape::differentiate(model.step, model.step.inputs)),
      pose_jacobian(tape::differentiate(model.poses, model.poses.inputs)),
      control_limit_jacobian(tape::differentiate(model.control_limit_tape(), model.constraints.inputs)),
      step(model.step),
      poses(model.poses),
      step_derivatives(step_jacobian.tape),
      pose_derivatives(pose_jacobian.tape),
      control_limits(model.control_limit_tape()),
      control_limit_derivatives(control_limit_jacobian.tape),
      sensitivity(model, step_jacobian),
      stand_in_(sampled.stand_in) {
  symmetry.shifts = !position_enters_rates(model);
  // It proves goals unreachable, so it must hold beyond the pace's bounds.
  if (&sampled.model != &model) scales.core_radius = proven_core_radius(model);
}

const Dynamics& Dynamics::placeless() const { return stand_in_ ? stand_in_->dynamics : *this; }

Runner::Runner(const Dynamics& dynamics)
    : inputs(dynamics.sensitivity.step.carried_input + 1),
      outputs(
          std::max({dynamics.model.step.outputs.size(), dynamics.model.poses.outputs.size(),
                    dynamics.step_jacobian.column.size(), dynamics.pose_jacobian.column.size(),
                    dynamics.model.control_limits.size(), dynamics.control_limit_jacobian.column.size()})),
      scratch_(std::max({dynamics.step.scratch_size, dynamics.poses.scratch_size,
                         dynamics.step_derivatives.scratch_size, dynamics.pose_derivatives.scratch_size,
                         dynamics.control_limits.scratch_size, dynamics.sensitivity.step.scratch_size,
                         dynamics.control_limit_derivatives.scratch_size})) {}

}  // namespace kinostitch
