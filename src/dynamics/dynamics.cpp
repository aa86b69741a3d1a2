#include "dynamics/dynamics.hpp"

#include <algorithm>

#include "dynamics/sampling.hpp"

namespace kinostitch {

Dynamics::Dynamics(const Model& model) : Dynamics(model, sample_steps(model, 128)) {}

Dynamics::Dynamics(const Model& model, const std::vector<std::vector<double>>& samples)
    : model(model),
      symmetry(model, {samples.begin(), samples.begin() + 24}),
      scales(model, samples),
      step_jacobian(tape::differentiate(model.step, model.step.inputs)),
      pose_jacobian(tape::differentiate(model.poses, model.poses.inputs)),
      step(model.step),
      poses(model.poses),
      step_slopes(step_jacobian.tape),
      pose_slopes(pose_jacobian.tape) {}

Runner::Runner(const Dynamics& dynamics)
    : inputs(dynamics.model.step.inputs),
      outputs(std::max({dynamics.model.step.outputs.size(), dynamics.model.poses.outputs.size(),
                        dynamics.step_jacobian.column.size(), dynamics.pose_jacobian.column.size()})),
      scratch_(std::max({dynamics.step.scratch_size, dynamics.poses.scratch_size,
                         dynamics.step_slopes.scratch_size, dynamics.pose_slopes.scratch_size})) {}

}  // namespace kinostitch
