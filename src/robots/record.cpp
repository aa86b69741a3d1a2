#include "robots/record.hpp"

#include "robots/bodies.hpp"
#include "robots/integrator.hpp"
#include "robots/keep_apart.hpp"
#include "robots/requirements.hpp"
#include "robots/typical_ranges.hpp"
#include "support/hash.hpp"
#include "tape/recorder.hpp"

namespace kinostitch {
namespace {

using Symbols = std::vector<Symbol>;

void take_description(Model& model, Description description) {
  model.dt = description.dt;
  model.integrator = description.integrator;
  model.keep_apart = std::move(description.keep_apart);
  model.state = std::move(description.state);
  model.control = std::move(description.control);
  model.distance_terms = std::move(description.distance);
  const bool default_distance = model.distance_terms.empty();
  for (int i = 0; i < model.state_size();) {
    const Entry::Kind kind = model.state[i].kind;
    const int count = kind == Entry::Kind::kAttitude ? 4 : 1;
    if (kind == Entry::Kind::kAttitude) model.attitude = i;
    if (kind == Entry::Kind::kPosition) ++model.positions;
    if (default_distance) model.distance_terms.push_back({i, count, 1});
    i += count;
  }
}

/// Keeps the ranges, and returns the expressions that they bound, those of the state alone first.
Symbols take_limits(Model& model, const std::vector<Limit>& limits, tape::Recorder& recorder) {
  Symbols values;
  for (const Limit& limit : limits) {
    const bool uses_control = recorder.finish({limit.value}).reads(model.state_size(), model.control_size());
    values.insert(uses_control ? values.end() : values.begin() + count_of(model.limits), limit.value);
    (uses_control ? model.control_limits : model.limits).push_back({limit.name, limit.min, limit.max});
  }
  return values;
}

/// Hashes each output's expression, and not the order of the nodes: compilers evaluate operands in different
/// orders.
void add_outputs(const tape::Tape& tape, Hash& total) {
  std::vector<std::uint64_t> hashes;
  for (const tape::Node& node : tape.nodes) {
    std::uint64_t a = node.is_leaf() ? node.a : hashes[node.a];
    std::uint64_t b = node.is_leaf() ? 0 : hashes[node.b];
    if ((node.op == tape::Op::kAdd || node.op == tape::Op::kMultiply) && a > b) std::swap(a, b);
    Hash hash;
    for (const std::uint64_t bits : {static_cast<std::uint64_t>(node.op), a, b}) hash.add_bits(bits);
    hash.add(node.constant);
    if (node.op == tape::Op::kLookup) hash.add_bits(tape.lookups[node.lookup].hash());
    hashes.push_back(hash.value());
  }
  for (const int output : tape.outputs) total.add_bits(hashes[output]);
}

std::uint64_t fingerprint(const Model& model) {
  Hash hash;
  const auto add = [&](auto... numbers) { (hash.add(static_cast<double>(numbers)), ...); };
  add(model.dt, model.dimensions);
  for (const auto* entries : {&model.state, &model.control}) {
    for (const Entry& entry : *entries) add(static_cast<int>(entry.kind), entry.min, entry.max);
  }
  add_bodies(model, hash);
  for (const LimitRange& limit : model.limits) add(limit.min, limit.max);
  add_outputs(model.step, hash);
  add_outputs(model.poses, hash);
  for (const LimitRange& limit : model.control_limits) add(limit.min, limit.max);
  add_outputs(model.control_limit_tape(), hash);
  return hash.value();
}

}  // namespace

Model record_model(std::string name, Description description, const detail::EquationsOf& equations) {
  Model model;
  model.name = std::move(name);
  take_description(model, std::move(description));
  require_description(model);

  tape::Recorder recorder;
  const Symbols x = normalised(model, recorder.inputs(model.state_size()));
  const Symbols u = recorder.inputs(model.control_size());
  detail::Equations recorded = equations(x, u);
  Symbols poses = take_bodies(model, recorded.bodies);
  for (Limit& limit : keep_apart_limits(model, poses)) recorded.limits.push_back(std::move(limit));
  require_equations(model, recorded);
  const Symbols limits = take_limits(model, recorded.limits, recorder);
  model.rate = recorder.finish(recorded.rate);
  model.body_poses = recorder.finish(poses);
  model.constraints = recorder.finish(limits);
  require_tapes(model);

  model.step = step_tape(model, model.integrator);
  poses.insert(poses.end(), limits.begin(), limits.begin() + count_of(model.limits));
  model.poses = recorder.finish(poses);
  model.poses.inputs = model.body_poses.inputs = model.state_size();
  model.typical = typical_ranges(model);
  model.fingerprint = fingerprint(model);
  return model;
}

Robot detail::record_robot(std::string name, Description description, const EquationsOf& equations) {
  return Robot(std::make_shared<Model>(record_model(std::move(name), std::move(description), equations)));
}

}  // namespace kinostitch
