#include <bit>
#include <limits>

#include "search/scan.hpp"
#include "simd/lanes.hpp"

namespace kinostitch {
namespace {

using simd::Floats;
using simd::Ints;
using simd::kFloatGroup;
using simd::kFloats;
using simd::load;
using simd::splat;

constexpr float kNever = std::numeric_limits<float>::infinity();

/// The least value that each lane has seen, and where.
struct Least {
  Floats value = splat(kNever);
  Ints place{};

  void see(Floats values, Ints places) {
    // In this order, the next value does not wait for the comparison.
    const Floats lower = simd::min(values, value);
    place = lower < value ? places : place;
    value = lower;
  }
  [[nodiscard]] Nearest overall() const {
    const float best = simd::least(value);
    if (!(best < kNever)) return {-1, kNever};
    return {place[std::countr_one(simd::below(splat(best), value))], best};
  }
};

/// From `query` to the points of `kCount` vectors, `stride` apart. Several at once hide the latency of the
/// sum.
template <int kCount>
std::array<Floats, kCount> squared_distances(const float* points, int stride, const float* query,
                                             int features) {
  std::array<Floats, kCount> sums{};
  for (int feature = 0; feature < features; ++feature) {
    for (int i = 0; i < kCount; ++i)
      sums[i] += square(load(points + i * stride + feature * kFloatGroup) - query[feature]);
  }
  return sums;
}

/// Calls `take` with the squared distances of each vector of points and the first one's index, in order.
/// Those past `count` are infinitely far.
template <class Take>
void scan(const float* blocks, int count, const float* query, int features, const Take& take) {
  constexpr int kAtOnce = kFloats == kFloatGroup ? 4 : kFloatGroup / kFloats;
  const int stride = kFloats == kFloatGroup ? features * kFloatGroup : kFloats;
  int first = 0;
  for (; first + kAtOnce * kFloats <= count; first += kAtOnce * kFloats) {
    const auto sums = squared_distances<kAtOnce>(blocks + first * features, stride, query, features);
    for (int i = 0; i < kAtOnce; ++i) take(sums[i], first + i * kFloats);
  }
  for (; first < count; first += kFloats) {
    const Floats sum = squared_distances<1>(
        blocks + (first - first % kFloatGroup) * features + first % kFloatGroup, 0, query, features)[0];
    take(simd::lane_numbers() + first < count ? sum : splat(kNever), first);
  }
}

Floats noise(int first, std::uint32_t seed) {
  using Unsigned = std::uint32_t __attribute__((vector_size(sizeof(Ints))));
  Unsigned bits = (reinterpret_cast<Unsigned>(simd::lane_numbers() + first) ^ seed) * 0x9e3779b1U;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6bU;
  return __builtin_convertvector(reinterpret_cast<Ints>(bits >> 8), Floats) * 0x1p-24F;
}

/// To the scores of `kCount` vectors from `first`.
template <int kCount>
void add_terms(const PrimitiveIndex::View& view, const Preference& preference, Ranking& ranking, int first) {
  std::array<const float*, kCount> ends{};
  std::array<Floats, kCount> durations{};
  std::array<Floats, kCount> scores{};
  for (int i = 0; i < kCount; ++i) {
    const int place = first + i * kFloats;
    ends[i] = view.ends[ranking.blocks[place / kFloatGroup]] + place % kFloatGroup;
    durations[i] = load(ends[i] + view.ends.columns() - kFloatGroup);
    scores[i] = load(&ranking.scores[place]);
    if (preference.shuffle != 0) scores[i] += noise(place, preference.shuffle);
    if (preference.cost_weight == 0) continue;
    const int primitive = ranking.blocks[place / kFloatGroup] * kFloatGroup + place % kFloatGroup;
    const Floats shifts = simd::max(-preference.gear * load(preference.gears + primitive), Floats{});
    scores[i] +=
        preference.cost_weight * (load(preference.costs + primitive) + preference.shift_cost * shifts);
  }
  for (int j = 0; j < preference.term_count; ++j) {
    const auto [row, weight, drift, target] = preference.terms[j];
    for (int i = 0; i < kCount; ++i) {
      scores[i] += square(weight * load(ends[i] + row * kFloatGroup) + (drift * durations[i] - target));
    }
  }
  for (int i = 0; i < kCount; ++i) simd::store(&ranking.scores[first + i * kFloats], scores[i]);
}

}  // namespace

template <>
[[gnu::flatten]] Nearest nearest<simd::kIsa>(const float* blocks, int count, const float* query,
                                             int features) {
  Least best;
  scan(blocks, count, query, features,
       [&](Floats sums, int first) { best.see(sums, simd::lane_numbers() + first); });
  return best.overall();
}

template <>
int least<simd::kIsa>(const float* values, int count) {
  Least best;
  Ints places = simd::lane_numbers();
  int first = 0;
  for (; first + kFloats <= count; first += kFloats, places += kFloats)
    best.see(load(values + first), places);
  if (first < count) best.see(places < count ? load(values + first) : splat(kNever), places);
  return best.overall().index;
}

template <>
[[gnu::flatten]] void rank<simd::kIsa>(const PrimitiveIndex::View& view, int count, const float* key,
                                       float radius, const Preference& preference, Ranking& ranking) {
  // First the jumps, keeping only the blocks in which one is short enough.
  float* const scores = ranking.scores.data();
  int* const blocks = ranking.blocks.data();
  const Floats bound = splat(radius * radius);
  int kept = 0;
  unsigned any = 0;
  scan(view.keys[0], count, key, view.keys.columns() / kFloatGroup, [&](Floats jumps, int first) {
    simd::store(scores + kept * kFloatGroup + first % kFloatGroup,
                jumps < bound ? jumps * preference.jump_weight : splat(kNever));
    any |= simd::below(jumps, bound);
    if ((first + kFloats) % kFloatGroup != 0 && first + kFloats < count) return;
    for (int rest = first % kFloatGroup + kFloats; rest < kFloatGroup; rest += kFloats) {
      simd::store(scores + kept * kFloatGroup + rest, splat(kNever));
    }
    blocks[kept] = first / kFloatGroup;
    kept += any != 0 ? 1 : 0;
    any = 0;
  });
  ranking.count = kept * kFloatGroup;

  int place = 0;
  for (; place + 4 * kFloats <= ranking.count; place += 4 * kFloats)
    add_terms<4>(view, preference, ranking, place);
  for (; place < ranking.count; place += kFloats) add_terms<1>(view, preference, ranking, place);
}

}  // namespace kinostitch
