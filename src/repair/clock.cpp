#include "repair/clock.hpp"

#include <algorithm>

namespace kinostitch {

using simd::kGroup;

void Clock::write_dynamics(Shooting& shooting, Stages& stages) {
  const int n = stages.states - 1;
  const int row = stages.columns() * kGroup;
  const int own = (stages.controls + n) * kGroup;
  for (int group = 0; group < shooting.groups; ++group) {
    for (int i = 0; i < n; ++i) {
      std::fill_n(stages.dynamics(group) + i * row + own, kGroup, 0);
      std::fill_n(shooting.mid_sensitivity[group] + i * row + own, kGroup, 0);
    }
    double* clock = stages.dynamics(group) + n * row;
    std::fill_n(clock, row, 0);
    std::fill_n(clock + own, kGroup, 1);
    for (int lane = 0; lane < kGroup && group * kGroup + lane < shooting.intervals; ++lane) {
      clock[(stages.controls - 1) * kGroup + lane] =
          shooting.steps_in(group * kGroup + lane) * shooting.dynamics.model.dt / unit(shooting.dynamics);
    }
  }
}

}  // namespace kinostitch
