#include "repair/riccati.hpp"

#include "support/numbers.hpp"

namespace kinostitch {

void Stages::reshape(int stage_count, int state_size, int control_size, int most_rows) {
  count = stage_count;
  states = state_size;
  controls = control_size;
  width = round_up(one() + 1, simd::kGroup);
  const int lanes = round_up(count, simd::kGroup);
  dynamics.reshape(lanes, states * width);
  rows.reshape(lanes, (most_rows + 1) * width);
  row_count.resize(lanes);
  for (simd::Table<double>* table : {&curvature, &gradient, &step}) table->reshape(unknowns(), lanes);
  policy.reshape(count * unknowns(), width);
  work.reshape(2 * (width + 1), width);
}

}  // namespace kinostitch
