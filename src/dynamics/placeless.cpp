#include "dynamics/placeless.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dynamics/sampling.hpp"
#include "tape/recorder.hpp"
#include "tape/slice.hpp"

namespace kinostitch {
namespace {

using Place = std::array<double, 3>;

bool reads_position(const Model& model, const tape::Tape& tape) {
  return std::ranges::any_of(tape.nodes, [&](const tape::Node& node) {
    return node.op == tape::Op::kInput && node.a < model.positions;
  });
}

/// Of some random steps from a place: how many are not finite, and the squared changes in the others.
std::pair<int, double> unrest_at(const Model& model, const Place& place) {
  Random random(0);
  std::vector<double> in(model.step.inputs, model.dt);
  std::copy_n(place.begin(), model.positions, in.begin());
  std::pair<int, double> unrest;
  for (int attempt = 0; attempt < 32; ++attempt) {
    sample_state(model, 1, random, in);
    for (int j = 0; j < model.control_size(); ++j) {
      in[model.state_size() + j] = random.uniform(model.control[j].min, model.control[j].max);
    }
    const std::vector<double> next = tape::evaluate(model.step, in);
    double squares = 0;
    for (int i = 0; i < model.state_size(); ++i) squares += square(next[i] - in[i]);
    unrest.first += std::isfinite(squares) ? 0 : 1;
    unrest.second += std::isfinite(squares) ? squares : 0;
  }
  return unrest;
}

/// Beside a singularity the rates are wild, so the calmest place stands in for an origin that has one.
Place find_place(const Model& model) {
  Place best{};
  std::pair least{unrest_at(model, best).first, 0.0};
  for (const double distance : {1.0, 3.0, 10.0, 100.0, 1e3, 1e5}) {
    for (int signs = 0; signs < 1 << model.positions; ++signs) {
      Place place{};
      for (int axis = 0; axis < 3; ++axis) place[axis] = (signs >> axis & 1) != 0 ? -distance : distance;
      const auto unrest = unrest_at(model, place);
      if (unrest < least) best = place;
      least = std::min(least, unrest);
    }
  }
  return best;
}

tape::Tape step_at(const Model& model, const Place& place) {
  tape::Recorder recorder;
  const std::vector<Symbol> in = recorder.inputs(model.step.inputs);
  std::vector<Symbol> held = in;
  std::copy_n(place.begin(), model.positions, held.begin());
  std::vector<Symbol> out(model.state.size());
  std::vector<Symbol> values;
  tape::evaluate<Symbol>(model.step, held, out, values);
  for (int axis = 0; axis < model.positions; ++axis) out[axis] = in[axis] + (out[axis] - place[axis]);
  return recorder.finish(out);
}

}  // namespace

bool position_enters_rates(const Model& model) {
  // A step adds to each position once.
  std::vector<int> uses(model.positions);
  for (const tape::Node& node : model.step.nodes) {
    if (node.is_leaf()) continue;
    for (const int argument : {node.a, node.b}) {
      const tape::Node& used = model.step.nodes[argument];
      if (used.op == tape::Op::kInput && used.a < model.positions && ++uses[used.a] > 1) return true;
    }
  }
  return false;
}

std::optional<Placeless> make_placeless(const Model& model) {
  Placeless placeless{model};
  const int first_limit = count_of(model.bodies) * Model::kPoseSize;
  for (int i = count_of(model.limits) - 1; i >= 0; --i) {
    if (!reads_position(model, tape::slice(model.poses, first_limit + i, 1))) continue;
    placeless.model.limits.erase(placeless.model.limits.begin() + i);
    placeless.model.poses.outputs.erase(placeless.model.poses.outputs.begin() + first_limit + i);
  }
  if (position_enters_rates(model)) {
    placeless.place = find_place(model);
    placeless.model.step = step_at(model, placeless.place);
  } else if (placeless.model.limits.size() == model.limits.size()) {
    return std::nullopt;
  }
  return placeless;
}

}  // namespace kinostitch
