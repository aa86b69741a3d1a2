#include "repair/riccati.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "support/numbers.hpp"

namespace kinostitch {

void Stages::reshape(int stage_count, int state_size, int control_size, int rows_per_stage) {
  count = stage_count;
  states = state_size;
  controls = control_size;
  max_rows = rows_per_stage;
  width = round_up(states + columns(), simd::kGroup);
  dynamics_.reshape(round_up(count, simd::kGroup) / simd::kGroup, states * columns() * simd::kGroup);
  curvature.reshape(count, unknowns());
  gradient.reshape(count, unknowns());
  step.reshape(count, unknowns());
  rows.reshape(count * max_rows, width);
  first_row.resize(count + 1);
  policy.reshape(count * unknowns(), width);
  work.reshape(2 * (width + 1) + states, width);
}

double Stages::largest_change() const {
  double largest = 0;
  for (const double change : std::span(step[0], step[count])) largest = std::max(largest, std::abs(change));
  return largest;
}

}  // namespace kinostitch
