#include "robots/arms/arm_robot.hpp"

#include <cassert>

#include "robots/arms/equations.hpp"
#include "robots/arms/shapes.hpp"
#include "robots/record.hpp"
#include "tape/recorder.hpp"

namespace kinostitch {
namespace {

Description describe_joints(const std::vector<PlannedJoint>& joints, double dt) {
  // With the accelerations held, a Runge-Kutta step is exact.
  Description description{.dt = dt, .state = {}, .control = {}, .integrator = Integrator::kRk4};
  for (const PlannedJoint& joint : joints)
    description.state.push_back(joint.max == kInfinity ? angle(joint.name)
                                                       : bounded(joint.name, joint.min, joint.max));
  for (const PlannedJoint& joint : joints) {
    description.state.push_back(bounded(joint.name + "_vel", -joint.max_velocity, joint.max_velocity));
    description.control.push_back(
        bounded(joint.name + "_acc", -joint.max_acceleration, joint.max_acceleration));
  }
  return description;
}

/// The same step in fewer operations.
tape::Tape parabola_step(int joints) {
  tape::Recorder recorder;
  std::vector<Symbol> x = recorder.inputs(2 * joints);
  const std::vector<Symbol> u = recorder.inputs(joints);
  const Symbol dt = recorder.inputs(1)[0];
  for (int i = 0; i < joints; ++i) {
    x[i] += dt * (x[joints + i] + 0.5 * dt * u[i]);
    x[joints + i] += dt * u[i];
  }
  return recorder.finish(x);
}

std::uint64_t arm_fingerprint(const Arm& arm, std::uint64_t of_tapes) {
  Hash hash;
  hash.add_bits(of_tapes);
  for (const Arm::Link& link : arm.links) {
    hash.add(link.frame);
    add_shapes(link.shapes, hash);
  }
  for (const auto* pairs : {&arm.pairs, &arm.spared_pairs}) {
    for (const auto& [link, other] : *pairs) hash.add(link * count_of(arm.links) + other);
  }
  return hash.value();
}

}  // namespace

Robot arm_robot(const std::string& name, Arm arm, const std::vector<PlannedJoint>& joints, double dt,
                const LimitsOf& more_limits) {
  assert(count_of(joints) == arm.joints);
  const Description description = describe_joints(joints, dt);
  Model model =
      record_model(name, description, [&](const std::vector<Symbol>& x, const std::vector<Symbol>& u) {
        const auto positions = std::span(x).first(arm.joints);
        const auto velocities = std::span(x).last(arm.joints);
        detail::Equations equations{
            {velocities.begin(), velocities.end()}, bounding_bodies(arm, positions), {}};
        equations.rate.insert(equations.rate.end(), u.begin(), u.end());
        const std::vector<Symbol> efforts = joint_efforts(arm, positions, velocities, u);
        for (int i = 0; i < arm.joints; ++i) {
          const PlannedJoint& joint = joints[i];
          if (joint.max_effort == kInfinity || tape::Recorder::constant(efforts[i]) == 0.0) continue;
          equations.limits.push_back({joint.name + (joint.slides ? "_force" : "_torque"), efforts[i],
                                      -joint.max_effort, joint.max_effort});
        }
        for (Limit& limit : more_limits(description, x, u)) equations.limits.push_back(std::move(limit));
        return equations;
      });
  model.dimensions = 3;
  model.step = parabola_step(arm.joints);
  model.fingerprint = arm_fingerprint(arm, model.fingerprint);
  model.arm = std::make_shared<Arm>(std::move(arm));
  return Robot(std::make_shared<Model>(std::move(model)));
}

}  // namespace kinostitch
