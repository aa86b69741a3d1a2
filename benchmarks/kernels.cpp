// The planner's kernels: each in its scalar form, and for every instruction set that this processor has.

#include <benchmark/benchmark.h>

#include "dynamics/sampling.hpp"
#include "kinostitch/planner.hpp"
#include "planner/robot_data.hpp"
#include "repair/residuals.hpp"
#include "search/checker.hpp"
#include "search/scan.hpp"
#include "verify/verifier.hpp"

namespace kinostitch {
namespace {

using benchmark::DoNotOptimize;
using simd::Isa;
using simd::kGroup;

constexpr int kSamples = PrimitiveIndex::kSamples;
constexpr int kIntervals = 48;
constexpr int kHold = 4;

/// A robot's way through a forest, and the optimiser's view of its first steps.
struct Scene {
  explicit Scene(const std::string& name) : data(built_in_robot(name), {}), start(model.state.size()) {
    std::fill_n(start.begin(), model.positions, 1);
    if (model.attitude >= 0) start[model.attitude + 3] = 1;
    goal.state = start;
    goal.state[0] = goal.state[1] = 19;
    for (int tree = 0; tree < 81; ++tree) {
      const auto near = [&](int place) { return 2.0 * place + 2 + random.uniform(-0.3, 0.3); };
      environment.obstacles.push_back(
          {Obstacle::Shape::kBox, {near(tree % 9), near(tree / 9), 1}, {0.5, 0.5, 9}, random.uniform()});
    }
    world.build(environment, model.dimensions);
    const Result result = plan({data.robot, environment, start, goal});
    if (!result.solved()) throw std::runtime_error(result.message);
    trajectory = result.trajectory;

    Residuals residuals(data.dynamics);
    residuals.set_task(Task(model, environment, world, start, goal), 1, shooting);
    shooting.lay_out(kIntervals * kHold, kIntervals, 1);
    shooting.make_room(iterate);
    const int m = model.control_size();
    for (int k = 0; k <= kIntervals; ++k) {
      for (int i = 0; i < model.state_size(); ++i) iterate.x[i][k] = trajectory.states[k * kHold][i];
      for (int j = 0; j <= m; ++j) iterate.u[j][k] = j < m ? trajectory.actions[k * kHold][j] : 1;
    }
    scale.assign(residuals.scale(), residuals.state_scale() + model.state_size());
    stages.reshape(kIntervals, model.state_size(), m, count_of(shooting.constraints));
    KINOSTITCH_LANES(evaluate)(shooting, iterate);
    KINOSTITCH_LANES(linearise)(shooting, iterate, kHold, scale.data(), stages);
    write_gaps(iterate, stages.states, residuals.state_scale(), stages);
    residuals.reset(shooting, iterate, 1);
    residuals.model(shooting, iterate, {}, nullptr, 0.01, stages);
  }

  const RobotData data;
  const Model& model = data.robot.model();
  Random random{1};
  Environment environment{{0, 0, 0}, {20, 20, 3}};
  World world;
  State start;
  Goal goal;
  Trajectory trajectory;
  Shooting shooting{data.dynamics};
  Iterate iterate;
  Stages stages;
  std::vector<double> scale;
};

/// Among 1024 nodes.
template <Isa kIsa>
void nearest_neighbour(benchmark::State& state, Scene& scene) {
  constexpr int kNodes = 1024;
  const int features = scene.data.metric.size();
  simd::Buffer<float> points((kNodes + 1) * features);
  for (float& value : points) value = static_cast<float>(scene.random.uniform());
  for ([[maybe_unused]] auto _ : state)
    DoNotOptimize(nearest<kIsa>(points.data(), kNodes, &points[kNodes * features], features));
}

/// Placing one primitive beside the way, posing its bodies, and testing them.
template <Isa kIsa>
void primitive_collision(benchmark::State& state, Scene& scene) {
  const Dynamics& dynamics = scene.data.dynamics;
  const PrimitiveIndex& primitives = scene.data.primitives;
  std::vector<Frame> frames(256);
  for (Frame& frame : frames)
    frame = dynamics.symmetry.frame_of(
        scene.trajectory.states[scene.random.below(count_of(scene.trajectory.states))]);
  Runner runner(dynamics);
  runner.kernel = tape::run<kIsa>;
  simd::Table<double> states;
  simd::Table<double> poses;
  states.reshape(scene.model.state_size(), kSamples);
  poses.reshape(count_of(scene.model.poses.outputs), kSamples);
  int i = 0;
  for ([[maybe_unused]] auto _ : state) {
    i = (i + 1) % count_of(frames);
    const int primitive = i % primitives.size();
    place_samples<kIsa>(dynamics.symmetry, primitives.samples(primitive), scene.model.state_size(),
                        primitives.duration(primitive), frames[i], states);
    runner.run(dynamics.poses, scene.model.poses, states, poses, kSamples / kGroup);
    for (int body = 0; body < count_of(scene.model.bodies); ++body)
      DoNotOptimize(collides<kIsa>(scene.world, dynamics.body_batch(body, poses, 0, kSamples)));
  }
}

/// With gradients, at every node and within a metre.
template <Isa kIsa>
void signed_distances(benchmark::State& state, Scene& scene) {
  const Dynamics& dynamics = scene.data.dynamics;
  simd::Table<double> poses;
  simd::Table<double> contacts;
  poses.reshape(count_of(scene.model.poses.outputs), kIntervals);
  contacts.reshape(1 + scene.model.pose_size, kIntervals);
  Runner(dynamics).run(dynamics.poses, scene.model.poses, scene.iterate.x, poses, kIntervals / kGroup);
  for ([[maybe_unused]] auto _ : state) {
    for (int first = 0; first < kIntervals; first += kGroup) {
      signed_distance<kIsa>(scene.world, dynamics.body_batch(0, poses, first, kGroup), 1, contacts[0] + first,
                            contacts[1] + first, kIntervals);
    }
  }
}

template <Isa kIsa>
void linearisation(benchmark::State& state, Scene& scene) {
  scene.shooting.runner.kernel = tape::run<kIsa>;
  for ([[maybe_unused]] auto _ : state)
    linearise<kIsa>(scene.shooting, scene.iterate, kHold, scene.scale.data(), scene.stages);
}

template <Isa kIsa>
void backward(benchmark::State& state, Scene& scene) {
  for ([[maybe_unused]] auto _ : state) {
    if (!backward_pass<kIsa>(scene.stages)) return state.SkipWithError("the problem is not convex");
  }
}

/// The verifier takes steps in blocks and proves whole stretches clear at once.
void verification(benchmark::State& state, Scene& scene) {
  Verifier verifier(scene.model, scene.environment);
  for ([[maybe_unused]] auto _ : state) {
    if (!verifier.valid(scene.start, scene.goal, scene.trajectory)) return state.SkipWithError("not valid");
  }
  state.counters["steps"] = count_of(scene.trajectory.actions);
}

/// A step and a state at a time, which says nothing of the motion between them.
void scalar_verification(benchmark::State& state, Scene& scene) {
  const auto& [dt, states, actions] = scene.trajectory;
  ExactClearance clearance(scene.model, scene.environment);
  std::vector<double> in(scene.model.step.inputs, dt);
  std::vector<double> next(states.width());
  std::vector<double> scratch;
  for ([[maybe_unused]] auto _ : state) {
    for (std::size_t k = 0; k < actions.size(); ++k) {
      std::ranges::copy(actions[k], std::ranges::copy(states[k], in.begin()).out);
      tape::evaluate<double>(scene.model.step, in, next, scratch);
      DoNotOptimize(scene.model.distance(next, states[k + 1]));
      DoNotOptimize(clearance.at(states[k], 0));
    }
  }
  state.counters["steps"] = count_of(actions);
}

struct Kernel {
  std::string name;
  std::string form;
  void (*run)(benchmark::State&, Scene&);
};

template <Isa kIsa>
void add_form(const char* form, std::vector<Kernel>& kernels) {
  if (kIsa != Isa::kScalar && kIsa > simd::best_isa()) return;
  kernels.insert(kernels.end(), {{"nearest_neighbour", form, nearest_neighbour<kIsa>},
                                 {"primitive_collision", form, primitive_collision<kIsa>},
                                 {"signed_distance", form, signed_distances<kIsa>},
                                 {"linearisation", form, linearisation<kIsa>},
                                 {"backward_pass", form, backward<kIsa>}});
}

}  // namespace
}  // namespace kinostitch

int main(int argc, char** argv) {
  using namespace kinostitch;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  std::vector<Kernel> kernels{{"verification", "scalar", scalar_verification},
                              {"verification", "blocks", verification}};
  add_form<Isa::kScalar>("scalar", kernels);
  add_form<Isa::kPortable>("portable", kernels);
#if defined(__x86_64__) && !defined(KINOSTITCH_NO_AVX)
  add_form<Isa::kAvx2>("avx2", kernels);
  add_form<Isa::kAvx512>("avx512", kernels);
#endif
  std::ranges::stable_sort(kernels, {}, &Kernel::name);

  std::array scenes{Scene("car1_v0"), Scene("quad3d_v0")};
  for (Scene& scene : scenes) {
    for (const Kernel& kernel : kernels) {
      const std::string name = scene.model.name + '/' + kernel.name + '/' + kernel.form;
      benchmark::RegisterBenchmark(name.c_str(), kernel.run, std::ref(scene))->Unit(benchmark::kMicrosecond);
    }
  }
  benchmark::RunSpecifiedBenchmarks();
}
