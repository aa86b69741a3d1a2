#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "dynamics/arm_balls.hpp"
#include "dynamics/scales.hpp"
#include "dynamics/sensitivity.hpp"
#include "dynamics/symmetry.hpp"
#include "tape/jacobian.hpp"
#include "tape/program.hpp"
#include "world/clearance.hpp"

namespace kinostitch {

/// All that the algorithms derive from a robot's model, which must outlive it.
struct Dynamics {
  /// The scales and the primitives are those of `paced`, unless it is null; see `find_paces`.
  explicit Dynamics(const Model& model, const Model* paced = nullptr);

  /// A batch of one of the bodies, from the rows that `poses` wrote.
  [[nodiscard]] BodyBatch body_batch(int body, const simd::Table<double>& rows, int first, int count) const {
    const BodyShape& shape = model.bodies[body];
    const int row = body * model.pose_size;
    return {shape.half_length,     shape.half_width,      shape.radius,          rows[row] + first,
            rows[row + 1] + first, rows[row + 2] + first, rows[row + 3] + first, count,
            shape.footprint.get(), shape.half_height,     rows.columns()};
  }

  /// Those that primitives are made with: these, unless they have a pace, or the position enters the rates or
  /// the limits.
  [[nodiscard]] const Dynamics& placeless() const;

  const Model& model;
  /// Empty for any other robot.
  std::optional<ArmBalls> arm;
  Symmetry symmetry;
  Scales scales;

  tape::Jacobian step_jacobian;
  tape::Jacobian pose_jacobian;
  tape::Jacobian control_limit_jacobian;
  tape::Program step;
  tape::Program poses;
  tape::Program step_derivatives;
  tape::Program pose_derivatives;
  tape::Program control_limits;
  tape::Program control_limit_derivatives;
  Sensitivity sensitivity;

 private:
  struct StandIn;
  struct Sampled;
  Dynamics(const Model& model, const Sampled& sampled);

  std::shared_ptr<const StandIn> stand_in_;
};

/// Runs a robot's programs on batches, with scratch space of its own.
class Runner {
 public:
  explicit Runner(const Dynamics& dynamics);

  void run(const tape::Program& program, int groups) {
    kernel(program, inputs.data(), outputs.data(), groups, scratch_.data());
  }
  /// From whole rows to whole rows.
  void run(const tape::Program& program, const tape::Tape& tape, const simd::Table<double>& in,
           simd::Table<double>& out, int groups) {
    for (int i = 0; i < tape.inputs; ++i) inputs[i] = {in[i]};
    for (int i = 0; i < count_of(tape.outputs); ++i) outputs[i] = {out[i]};
    run(program, groups);
  }

  std::vector<tape::Input> inputs;
  std::vector<tape::Output> outputs;
  /// The benchmarks put the other instruction sets' here.
  decltype(&tape::run<simd::Isa::kPortable>) kernel = KINOSTITCH_LANES(tape::run);

 private:
  simd::Buffer<double> scratch_;
};

}  // namespace kinostitch
