// What is derived from a robot's tapes: programs across lanes, Jacobians and symmetries.

#include "dynamics/dynamics.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "dynamics/sampling.hpp"
#include "fleet.hpp"
#include "piecewise_tape.hpp"
#include "tape/recorder.hpp"

namespace kinostitch::test {
namespace {

using tape::Op;

/// As machine code, where there is any, and for the interpreter.
std::array<tape::Program, 2> both_forms(const tape::Tape& tape, bool carries = false) {
  std::array programs{tape::Program(tape, carries), tape::Program(tape, carries)};
  programs[1].compiled = nullptr;
  programs[1].compiled_for = simd::Isa::kPortable;
  return programs;
}

/// Against `tape::evaluate`, on inputs of up to `scale`, for every way in which groups are left over.
void expect_program_follows(const tape::Program& program, const tape::Tape& tape, double scale,
                            Random& random) {
  simd::Buffer<double> scratch(program.scratch_size);
  for (int groups = 1; groups <= 2 * tape::Program::kGroupsAtOnce; ++groups) {
    simd::Table<double> in;
    simd::Table<double> out;
    in.reshape(tape.inputs, groups * simd::kGroup);
    out.reshape(count_of(tape.outputs), groups * simd::kGroup);
    std::generate_n(in[0], tape.inputs * in.columns(), [&] { return random.uniform(-scale, scale); });
    std::vector<tape::Input> inputs(tape.inputs);
    std::vector<tape::Output> outputs(tape.outputs.size());
    for (int i = 0; i < count_of(inputs); ++i) inputs[i] = {in[i]};
    for (int i = 0; i < count_of(outputs); ++i) outputs[i] = {out[i]};
    KINOSTITCH_LANES(tape::run)(program, inputs.data(), outputs.data(), groups, scratch.data());

    std::vector<double> one(tape.inputs);
    for (int lane = 0; lane < in.columns(); ++lane) {
      for (int i = 0; i < tape.inputs; ++i) one[i] = in[i][lane];
      const std::vector<double> expected = tape::evaluate(tape, one);
      for (int i = 0; i < count_of(expected); ++i) {
        ASSERT_EQ(std::isfinite(out[i][lane]), std::isfinite(expected[i])) << "output " << i;
        if (!std::isfinite(expected[i])) continue;
        ASSERT_NEAR(out[i][lane], expected[i], 1e-10 * (1 + std::abs(expected[i]))) << "output " << i;
      }
    }
  }
}

void expect_lanes_follow(const tape::Tape& tape, double scale, Random& random) {
  for (const tape::Program& program : both_forms(tape)) expect_program_follows(program, tape, scale, random);
}

TEST(Lanes, ProgramsAreCompiledWhereTheBuildAndTheProcessorAllow) {
  const tape::Program program(tape::Tape{1, {{Op::kInput, 0}, {Op::kSin, 0, 0}}, {1}});
#ifdef KINOSTITCH_XBYAK
  EXPECT_EQ(program.compiled != nullptr, simd::active_isa() >= simd::Isa::kAvx2);
#else
  EXPECT_EQ(program.compiled, nullptr);
#endif
}

TEST(Lanes, MoreValuesThanRegistersOutliveEveryOperation) {
  Random random(9);
  for (int op = static_cast<int>(Op::kAdd); op < static_cast<int>(Op::kLookup); ++op) {
    SCOPED_TRACE(op);
    tape::Recorder recorder;
    const std::vector<Symbol> x = recorder.inputs(80);
    Symbol sum = 0.0;
    for (int i = 0; i < count_of(x); ++i) sum = sum + x[i] * (1 + 0.01 * i);
    const bool unary = op >= static_cast<int>(Op::kNegate) && op <= static_cast<int>(Op::kWrap);
    const Symbol result = apply(static_cast<Op>(op), sum, unary ? sum : x[1]);
    std::vector<Symbol> outputs{result};
    for (const Symbol& each : x) outputs.push_back(each * result);
    expect_lanes_follow(recorder.finish(outputs), 0.3, random);
  }
}

TEST(Lanes, CarriedValuesShareAStrand) {
  constexpr int kGroups = 5;
  tape::Recorder recorder;
  const std::vector<Symbol> x = recorder.inputs(3);
  for (const tape::Program& program : both_forms(recorder.finish({x[0] * x[2], x[1] - x[0]}), true)) {
    simd::Table<double> own;
    simd::Table<double> before;
    simd::Table<double> after;
    own.reshape(1, kGroups * simd::kGroup);
    before.reshape(kGroups, 2 * simd::kGroup);
    after.reshape(kGroups, 2 * simd::kGroup);
    Random random(10);
    std::generate_n(own[0], own.columns(), [&] { return random.peaked(); });
    std::generate_n(before[0], kGroups * before.columns(), [&] { return random.peaked(); });
    const std::array inputs{tape::Input{own[0]}, tape::Input{before[0], before.columns()}};
    const tape::Output output{after[0], after.columns()};
    simd::Buffer<double> scratch(program.scratch_size);
    KINOSTITCH_LANES(tape::run)(program, inputs.data(), &output, kGroups, scratch.data());
    for (int i = 0; i < own.columns(); ++i) {
      const int group = i / simd::kGroup;
      const int lane = i % simd::kGroup;
      EXPECT_EQ(after[group][lane], own[0][i] * before[group][simd::kGroup + lane]);
      EXPECT_EQ(after[group][simd::kGroup + lane], before[group][lane] - own[0][i]);
    }
  }
}

TEST(Lanes, ElementaryFunctionsAreTheStandardLibrarysToRounding) {
  const std::array specials{0.0, -0.0, 1.0, -1.0, 1e-310, 709.5, -745.0, kInfinity, -kInfinity, std::nan("")};
  Random random(8);
  for (const Op op : {Op::kExp, Op::kTanh, Op::kLog, Op::kPow, Op::kAtan2, Op::kAsin, Op::kAcos}) {
    const int second = op == Op::kPow || op == Op::kAtan2 ? 1 : 0;
    const tape::Program program(tape::Tape{2, {{Op::kInput, 0}, {Op::kInput, 1}, {op, 0, second}}, {2}});
    simd::Buffer<double> scratch(program.scratch_size);
    simd::Table<double> rows;
    rows.reshape(3, simd::kGroup);
    const std::array inputs{tape::Input{rows[0]}, tape::Input{rows[1]}};
    const tape::Output output{rows[2]};
    for (int round = 0; round < 2000; ++round) {
      const double scale = std::pow(10, random.uniform(-6, 2.5));
      std::generate_n(rows[0], 2 * simd::kGroup,
                      [&] { return scale * random.uniform(round % 2 == 0 ? 0 : -1, 1); });
      if (round % 5 == 0)
        rows[0][random.below(2 * simd::kGroup)] = specials[random.below(count_of(specials))];
      KINOSTITCH_LANES(tape::run)(program, inputs.data(), &output, 1, scratch.data());
      for (int lane = 0; lane < simd::kGroup; ++lane) {
        const double expected = tape::apply(op, rows[0][lane], rows[second][lane]);
        const double found = rows[2][lane];
        ASSERT_TRUE(found == expected || (std::isnan(found) && std::isnan(expected)) ||
                    std::abs(found - expected) <= (op == Op::kPow ? 1e-12 : 4e-15) * std::abs(expected))
            << static_cast<int>(op) << " of " << rows[0][lane] << " and " << rows[second][lane]
            << " is off by " << found / expected - 1;
      }
    }
  }
}

/// Against central differences. Entries that the Jacobian leaves out must be zero.
void expect_slopes_follow(const tape::Tape& tape, const std::vector<double>& at) {
  constexpr double kStep = 1e-6;
  const tape::Jacobian jacobian = tape::differentiate(tape, tape.inputs);
  const std::vector<double> entries = tape::evaluate(jacobian.tape, at);
  for (int input = 0; input < tape.inputs; ++input) {
    std::vector<double> moved = at;
    moved[input] = at[input] + kStep;
    const std::vector<double> above = tape::evaluate(tape, moved);
    moved[input] = at[input] - kStep;
    const std::vector<double> below = tape::evaluate(tape, moved);
    for (int output = 0; output < count_of(above); ++output) {
      const double expected = (above[output] - below[output]) / (2 * kStep);
      double found = 0;
      for (int entry = jacobian.first[output]; entry < jacobian.first[output + 1]; ++entry)
        found += jacobian.column[entry] == input ? entries[entry] : 0;
      if (std::isnan(expected)) continue;
      ASSERT_NEAR(found, expected, 1e-6 * (1 + std::abs(expected))) << output << " by " << input;
    }
  }
}

TEST(Tapes, EachOperationRunsAcrossLanesAndHasItsSlope) {
  Random random(1);
  for (int code = static_cast<int>(Op::kAdd); code <= static_cast<int>(Op::kWrap); ++code) {
    SCOPED_TRACE(code);
    const auto op = static_cast<Op>(code);
    const bool unary = op >= Op::kNegate;
    tape::Recorder recorder;
    const std::vector<Symbol> x = recorder.inputs(2);
    std::vector<Symbol> outputs;
    for (const auto& [a, b] : {std::pair(x[0], x[1]), {x[0], x[0]}, {x[0], 3}, {0.7, x[1]}})
      outputs.push_back(apply(op, a, unary ? a : b));
    const tape::Tape tape = recorder.finish(outputs);
    for (const double scale : {1e-3, 1.0, 4.0, 100.0}) expect_lanes_follow(tape, scale, random);
    for (int trial = 0; trial < 50; ++trial)
      expect_slopes_follow(tape, {random.uniform(-2, 2), random.uniform(-2, 2)});
  }
}

TEST(Tapes, ConditionsAndTablesRunAcrossLanesAndHaveTheirSlopes) {
  Random random(3);
  const tape::Tape tape = piecewise_tape(random);
  for (const tape::Tape& each : {tape, tape::differentiate(tape, 2).tape}) {
    expect_lanes_follow(each, 3, random);
    for (int trial = 0; trial < 200; ++trial)
      expect_slopes_follow(each, {random.uniform(-3, 3), random.uniform(-3, 3)});
  }
}

TEST(Tapes, NanPassesThroughMinAndMaxAcrossLanes) {
  Random random(2);
  tape::Recorder recorder;
  const std::vector<Symbol> x = recorder.inputs(2);
  const Symbol a = sqrt(x[0]);
  const Symbol b = sqrt(x[1]);
  expect_lanes_follow(recorder.finish({min(a, b), max(a, b), min(a, 0.5), max(0.5, b)}), 1, random);
}

// They meet the fusing of products and the reuse of slots in ways that no robot does.
TEST(Tapes, RandomOnesRunAcrossLanesAndHaveTheirSlopes) {
  constexpr std::array kOps{Op::kAdd,    Op::kSubtract, Op::kMultiply, Op::kMultiply,
                            Op::kNegate, Op::kSin,      Op::kCos};
  Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    SCOPED_TRACE(trial);
    tape::Recorder recorder;
    std::vector<Symbol> values = recorder.inputs(3);
    values.insert(values.end(), {0.0, 1.0, -1.0, 0.3});
    const auto any = [&] { return values[random.below(count_of(values))]; };
    for (int i = 0; i < 30; ++i) {
      const Op op = kOps[random.below(kOps.size())];
      const Symbol a = any();
      values.push_back(apply(op, a, op >= Op::kNegate ? a : any()));
    }
    const tape::Tape tape = recorder.finish({any(), any(), any(), any(), values.back(), values.back()});
    expect_lanes_follow(tape, 1, random);
    expect_slopes_follow(tape, {random.peaked(), random.peaked(), random.peaked()});
  }
}

TEST(Tapes, OfEveryRobotRunAcrossLanesAndHaveTheirSlopes) {
  Random random(4);
  for (const std::string& name : fleet()) {
    SCOPED_TRACE(name);
    const Robot robot = fleet_robot(name);
    const Model& model = robot.model();
    const Dynamics dynamics(model);
    for (const tape::Tape* tape :
         {&model.step, &model.poses, &dynamics.step_jacobian.tape, &dynamics.pose_jacobian.tape})
      expect_lanes_follow(*tape, 1, random);
    for (std::vector<double> at : sample_steps(model, 10)) {
      expect_slopes_follow(model.step, at);
      at.resize(model.state.size());
      expect_slopes_follow(model.poses, at);
    }
  }
}

/// A motion that is put into the frame of any state must be what its controls make of its new first state.
Symmetry expect_symmetry_holds(const Robot& robot) {
  SCOPED_TRACE(robot.name());
  Symmetry symmetry = Dynamics(robot.model()).symmetry;
  Random random(5);
  for (int trial = 0; trial < 20; ++trial) {
    const Trajectory motion = random_motion(robot, 10, random);
    const Frame from = symmetry.frame_of(motion.states[0]);
    const Frame to = symmetry.frame_of(random_state(robot, random));
    Rows moved = motion.states;
    for (int k = 0; k < count_of(moved); ++k) {
      symmetry.localise(from, k * robot.dt(), moved[k]);
      symmetry.place(to, k * robot.dt(), moved[k]);
      if (k == 0) continue;
      EXPECT_LT(robot.distance(robot.step(moved[k - 1], motion.actions[k - 1]), moved[k]), 1e-7);
    }
    const Frame reached = symmetry.frame_of(moved[0]);
    EXPECT_NEAR(wrap_angle(reached.yaw - to.yaw), 0, 1e-9);
    for (int axis = 0; axis < 3; ++axis) {
      EXPECT_NEAR(reached.position[axis], to.position[axis], 1e-9);
      EXPECT_NEAR(reached.velocity[axis], to.velocity[axis], 1e-9);
    }
  }
  return symmetry;
}

TEST(Symmetries, OfEveryRobotAreFoundAndHold) {
  for (const std::string& name : fleet()) {
    const Symmetry symmetry = expect_symmetry_holds(fleet_robot(name));
    const bool inertial = name.starts_with("quad") || name.starts_with("integrator2") || name == "cartpole";
    const bool has_no_heading = name.starts_with("quad2d") || name.starts_with("integrator") ||
                                name == "cartpole" || name == "acrobot_v0";
    EXPECT_TRUE(symmetry.shifts) << name;
    EXPECT_EQ(symmetry.boosts[0], inertial) << name;
    EXPECT_EQ(symmetry.turns, !has_no_heading) << name;
  }
}

TEST(Symmetries, SurviveTheRungeKuttaStep) {
  for (const std::string system :
       {"unicycle2", "car_with_trailers", "integrator2_2d", "quad2dpole", "quad3d"}) {
    const Symmetry euler = Dynamics(robot_of("{dynamics: " + system + "}").model()).symmetry;
    const Symmetry rk4 = expect_symmetry_holds(robot_of("{integrator: rk4, dynamics: " + system + "}"));
    EXPECT_TRUE(rk4.shifts) << system;
    EXPECT_EQ(std::tie(rk4.velocity, rk4.boosts, rk4.turns, rk4.headings, rk4.slides),
              std::tie(euler.velocity, euler.boosts, euler.turns, euler.headings, euler.slides))
        << system;
  }
}

Robot sailor(const std::string& wind) {
  return robot_of(R"(
dynamics: equations
dt: 0.1
state: [{name: x, kind: position}, {name: y, kind: position}, {name: a, kind: angle}]
control: [{name: v, min: 0, max: 1}, {name: w, min: -1, max: 1}]
bodies: [{type: sphere, size: [0.2], center: [x, y]}]
rates:
  y: v*sin(a)
  a: w
  x: v*cos(a) + )" +
                  wind);
}

TEST(Symmetries, DragAndWindBreakThem) {
  EXPECT_FALSE(expect_symmetry_holds(robot_of("{dynamics: quad2d, drag_against_vel: true}")).boosts[0]);
  EXPECT_TRUE(expect_symmetry_holds(sailor("0")).turns);
  EXPECT_FALSE(expect_symmetry_holds(sailor("0.1")).turns);
  EXPECT_FALSE(Dynamics(sailor("max(0, y - 1000)").model()).symmetry.shifts) << "however far away it blows";
}

}  // namespace
}  // namespace kinostitch::test
