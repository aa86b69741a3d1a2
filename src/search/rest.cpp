#include "search/rest.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {

StateArray at_rest(const Dynamics& dynamics, const StateArray& x) {
  const Model& model = dynamics.model;
  const Symmetry& symmetry = dynamics.symmetry;
  Frame frame = symmetry.frame_of(x);
  StateArray rest = x;
  symmetry.localise(frame, 0, rest);
  for (int i = model.positions; i < model.state_size(); ++i) {
    const Entry& entry = model.state[i];
    // Without a position, the entries that place the bodies take its part.
    const bool places = model.positions == 0 && model.body_poses.reads(i, 1);
    if (places || dynamics.scales.one_way[i] || std::ranges::count(symmetry.headings, i) > 0) continue;
    rest[i] = entry.kind == Entry::Kind::kBounded ? std::clamp(0.0, entry.min, entry.max) : 0;
  }
  if (model.attitude >= 0) rest[model.attitude + 3] = 1;
  frame.velocity = {};
  symmetry.place(frame, 0, rest);
  return rest;
}

std::vector<double> resting_control(const Dynamics& dynamics, const StateArray& rest,
                                    const std::vector<double>& usual) {
  constexpr double kStill = 1e-6;
  const Model& model = dynamics.model;
  std::vector<double> inputs(rest.begin(), rest.begin() + model.state_size());
  for (const Entry& entry : model.control) inputs.push_back(std::clamp(0.0, entry.min, entry.max));
  const std::vector<double> rates = tape::evaluate(model.rate, inputs);
  const auto moving = [&](int count) {
    return std::any_of(rates.begin(), rates.begin() + count,
                       [](double rate) { return !(std::abs(rate) < kStill); });
  };
  if (moving(model.positions)) return {};
  return moving(count_of(rates)) ? usual : std::vector(inputs.begin() + model.state_size(), inputs.end());
}

}  // namespace kinostitch
