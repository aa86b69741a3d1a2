// Turns a system's equations into a Model.

#include <array>

#include "robots/model.hpp"
#include "robots/requirements.hpp"
#include "support/hash.hpp"
#include "tape/recorder.hpp"

namespace kinostitch {
namespace {

using Symbols = std::vector<Symbol>;

Symbols normalised(const Model& model, Symbols x) {
  if (model.attitude < 0) return x;
  const std::span q(&x[model.attitude], 4);
  const Symbol scale = 1 / sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  for (Symbol& part : q) part *= scale;
  return x;
}

/// q ⊗ exp(omega · dt).
std::array<Symbol, 4> turned(const Symbol* q, const Symbol* omega, const Symbol& dt) {
  const Symbols half{omega[0] * (dt / 2), omega[1] * (dt / 2), omega[2] * (dt / 2)};
  // The tiny term keeps the quotient and its derivative finite at rest, and is below rounding elsewhere.
  const Symbol angle = sqrt(half[0] * half[0] + half[1] * half[1] + half[2] * half[2] + 1e-18);
  const Symbol sinc = sin(angle) / angle;
  const Symbol x = half[0] * sinc;
  const Symbol y = half[1] * sinc;
  const Symbol z = half[2] * sinc;
  const Symbol w = cos(angle);
  return {q[3] * x + q[0] * w + q[1] * z - q[2] * y, q[3] * y + q[1] * w + q[2] * x - q[0] * z,
          q[3] * z + q[2] * w + q[0] * y - q[1] * x, q[3] * w - q[0] * x - q[1] * y - q[2] * z};
}

Symbols euler_step(const Model& model, const Symbols& x, const Symbols& rate, const Symbol& dt) {
  Symbols next;
  for (const Symbol* derivative = rate.data(); next.size() < x.size();) {
    if (count_of(next) == model.attitude) {
      for (const Symbol& part : turned(&x[model.attitude], derivative, dt)) next.push_back(part);
      derivative += 3;
    } else {
      next.push_back(x[next.size()] + dt * *derivative++);
    }
  }
  return next;
}

void take_description(Model& model, Description description) {
  model.dt = description.dt;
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

/// Keeps the shapes and ranges, and returns the expressions that place them.
Symbols take_outline(Model& model, const detail::Equations& equations) {
  Symbols poses;
  for (const Body& body : equations.bodies) {
    model.dimensions = count_of(body.center);
    model.bodies.push_back({body.length / 2, body.width / 2, body.radius});
    poses.insert(poses.end(),
                 {body.center[0], body.center[1], model.dimensions == 3 ? body.center[2] : 0, body.angle});
  }
  for (const Limit& limit : equations.limits) {
    model.limits.push_back({limit.name, limit.min, limit.max});
    poses.push_back(limit.value);
  }
  return poses;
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
  for (const BodyShape& body : model.bodies) add(body.half_length, body.half_width, body.radius);
  for (const LimitRange& limit : model.limits) add(limit.min, limit.max);
  add_outputs(model.step, hash);
  add_outputs(model.poses, hash);
  return hash.value();
}

}  // namespace

Robot detail::record_robot(std::string name, Description description, const EquationsOf& equations) {
  auto model = std::make_shared<Model>();
  model->name = std::move(name);
  take_description(*model, std::move(description));
  require_description(*model);

  tape::Recorder recorder;
  const Symbols x = normalised(*model, recorder.inputs(model->state_size()));
  const Symbols u = recorder.inputs(model->control_size());
  const Symbol dt = recorder.inputs(1)[0];
  const Equations recorded = equations(x, u);
  require_equations(*model, recorded);
  model->step = recorder.finish(euler_step(*model, x, recorded.rate, dt));
  model->poses = recorder.finish(take_outline(*model, recorded));
  require_tapes(*model);
  model->poses.inputs = model->state_size();
  model->fingerprint = fingerprint(*model);
  return Robot(std::move(model));
}

}  // namespace kinostitch
