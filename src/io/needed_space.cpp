#include "io/needed_space.hpp"

#include <algorithm>
#include <cassert>

#include "robots/model.hpp"
#include "verify/reach.hpp"

namespace kinostitch::io {

exact::Extent needed_space(const Model& model, const Environment& environment, const State& start) {
  assert(count_of(environment.min) >= model.positions && count_of(environment.max) >= model.positions);
  // A measured start widens the bounds, and a valid state may be a hair past those.
  constexpr double kPastStart = 1e-3;
  StateBox states = allowed_states(model, environment);
  for (int i = 0; i < model.state_size(); ++i)
    states[i] = {std::min(states[i].low, start[i] - kPastStart),
                 std::max(states[i].high, start[i] + kPastStart)};
  exact::Extent space = bodies_extent(model, states, environment.margin);
  if (model.bodies.empty()) std::swap(space.low, space.high);
  if (model.dimensions == 2) {
    const std::vector<double>& band = environment.height_band;
    space.low[2] = band.empty() ? -kInfinity : std::ranges::min(band);
    space.high[2] = band.empty() ? kInfinity : std::ranges::max(band);
  }
  return space;
}

}  // namespace kinostitch::io
