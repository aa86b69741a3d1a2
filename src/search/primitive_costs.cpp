#include "search/primitive_costs.hpp"

#include <algorithm>
#include <cmath>

#include "task/ride_terms.hpp"

namespace kinostitch {

using simd::kGroup;

void PrimitiveCosts::update(const RideCost& ride, const PrimitiveIndex& primitives, int count) {
  if (ride.preferences.reverse != preferences_.reverse ||
      ride.preferences.gear_change != preferences_.gear_change) {
    preferences_ = {.reverse = ride.preferences.reverse, .gear_change = ride.preferences.gear_change};
    size_ = 0;
  }
  if (size_ >= count) return;
  for (auto* buffer : {&extra_, gears_.data(), &gears_[1]})
    buffer->resize(round_up(count, simd::kFloatGroup));
  inputs_.reshape(ride.terms.inputs, kGroup);
  while (size_ < count) add(ride, primitives);
}

void PrimitiveCosts::add(const RideCost& ride, const PrimitiveIndex& primitives) {
  constexpr int kSamples = PrimitiveIndex::kSamples;
  const Model& model = ride.dynamics.model;
  const int n = model.state_size();
  const int primitive = size_++;
  for (int lane = 0; lane < kGroup; ++lane) {
    const int sample = lane * (kSamples - 1) / (kGroup - 1);
    const float* control =
        primitives.motions().control(primitive, sample * primitives.motions().steps(primitive) / kSamples);
    for (int i = 0; i < n; ++i) inputs_[i][lane] = primitives.samples(primitive)[i * kSamples + sample];
    for (int j = 0; j < model.control_size(); ++j) inputs_[n + j][lane] = control[j];
  }
  terms_.values(
      ride, [&](int input) { return inputs_[input]; }, 1, values_);

  double running = 0;
  for (int term = 0; term < count_of(ride.terms.outputs); ++term) {
    for (int lane = 0; lane < kGroup && term != RideCost::kUserTerm; ++lane)
      running +=
          ride_terms::expand(ride, term, values_[term][lane], [](double x) { return std::log(x); }).value /
          kGroup;
  }
  const Gears gears = gears_of({values_[RideCost::kBackwardSpeed], kGroup});
  const double extra = running * primitives.duration(primitive) + ride.gear_change * gears.changes;
  extra_[primitive] = static_cast<float>(std::isfinite(extra) ? extra : 0);
  gears_[0][primitive] = static_cast<float>(gears.first);
  gears_[1][primitive] = static_cast<float>(gears.last);
}

}  // namespace kinostitch
