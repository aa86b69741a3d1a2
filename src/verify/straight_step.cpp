#include "verify/straight_step.hpp"

#include <algorithm>

namespace kinostitch {

StraightStep::StraightStep(const Model& model, const Rows& states, std::size_t step)
    : index(step), dt(model.dt), from(states[step]) {
  std::ranges::copy(states[step + 1], to.begin());
  model.align(to, from);
}

void StraightStep::enclose(double begin, double end, const std::vector<int>& entries, StateBox& box) const {
  for (const int entry : entries) {
    const double a = along(entry, begin);
    const double b = along(entry, end);
    box[entry] = {std::min(a, b), std::max(a, b)};
  }
}

void enclose_steps(const Model& model, const Rows& states, std::size_t first, std::size_t last,
                   const std::vector<int>& entries, StateBox& box) {
  for (const int entry : entries) {
    tape::Interval range{states[first][entry], states[first][entry]};
    const auto include = [&](double value) {
      range = {std::min(range.low, value), std::max(range.high, value)};
    };
    // From both ends at once, since each comparison waits for the one before.
    tape::Interval rest = range;
    for (std::size_t k = first + 1, back = last; k <= back; ++k, --back) {
      include(states[k][entry]);
      rest = {std::min(rest.low, states[back][entry]), std::max(rest.high, states[back][entry])};
    }
    include(rest.low);
    include(rest.high);
    if (model.state[entry].kind == Entry::Kind::kAttitude) {
      for (std::size_t k = first; k < last; ++k) {
        if (model.attitude_flips(states[k], states[k + 1])) include(-states[k + 1][entry]);
      }
    } else if (model.is_angle(entry) && range.high - range.low > kPi) {
      for (std::size_t k = first; k < last; ++k)
        include(states[k][entry] + wrap_angle(states[k + 1][entry] - states[k][entry]));
    }
    box[entry] = range;
  }
}

}  // namespace kinostitch
