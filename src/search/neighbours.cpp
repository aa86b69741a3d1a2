#include "search/neighbours.hpp"

#include <algorithm>
#include <numeric>

namespace kinostitch {

void Neighbours::clear() {
  leaves_ = 0;
  branches_.assign(1, {.first = add_leaf()});
}

void Neighbours::reserve(int points) {
  while (leaves_ * kLeafSize < 2 * points) add_leaf();
  branches_.reserve(2 * leaves_);
  clear();
}

int Neighbours::add_leaf() {
  ++leaves_;
  blocks_.reshape(leaves_ * kLeafBlocks, features_ * simd::kFloatGroup);
  ids_.resize(std::max(count_of(ids_), leaves_ * kLeafSize));
  return leaves_ - 1;
}

void Neighbours::add(int id, const Features& point) {
  int branch = 0;
  while (branches_[branch].feature >= 0 || branches_[branch].count == kLeafSize) {
    if (branches_[branch].feature < 0) split(branch);
    const Branch& fork = branches_[branch];
    branch = fork.first + (point[fork.feature] < fork.threshold ? 0 : 1);
  }
  Branch& leaf = branches_[branch];
  for (int feature = 0; feature < features_; ++feature) at(leaf.first, leaf.count, feature) = point[feature];
  ids_[leaf.first * kLeafSize + leaf.count++] = id;
}

/// At the median of the widest feature.
void Neighbours::split(int branch) {
  const int leaf = branches_[branch].first;
  int widest = 0;
  float width = 0;
  for (int feature = 0; feature < features_; ++feature) {
    float low = at(leaf, 0, feature);
    float high = low;
    for (int place = 1; place < kLeafSize; ++place) {
      low = std::min(low, at(leaf, place, feature));
      high = std::max(high, at(leaf, place, feature));
    }
    widest = high - low > width ? feature : widest;
    width = std::max(width, high - low);
  }
  constexpr int kHalf = kLeafSize / 2;
  std::array<int, kLeafSize> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::nth_element(order, order.begin() + kHalf, {},
                           [&](int place) { return at(leaf, place, widest); });
  const float threshold = at(leaf, order[kHalf], widest);

  const auto move = [&](int from, int to_leaf, int to) {
    for (int feature = 0; feature < features_; ++feature) at(to_leaf, to, feature) = at(leaf, from, feature);
    ids_[to_leaf * kLeafSize + to] = ids_[leaf * kLeafSize + from];
  };
  const int upper = add_leaf();
  for (int i = 0; i < kHalf; ++i) move(order[kHalf + i], upper, i);
  std::sort(order.begin(), order.begin() + kHalf);
  for (int i = 0; i < kHalf; ++i) move(order[i], leaf, i);
  branches_[branch] = {widest, threshold, count_of(branches_)};
  branches_.push_back({.first = leaf, .count = kHalf});
  branches_.push_back({.first = upper, .count = kHalf});
}

Nearest Neighbours::nearest(const Features& query, float limit) const {
  Nearest best{-1, limit * limit};
  search(0, query, best);
  return best;
}

void Neighbours::search(int branch, const Features& query,
                        Nearest& best) const {  // NOLINT(misc-no-recursion)
  for (; branches_[branch].feature >= 0;) {
    const Branch& fork = branches_[branch];
    const float offset = query[fork.feature] - fork.threshold;
    search(fork.first + (offset < 0 ? 0 : 1), query, best);
    if (offset * offset >= best.squared_distance) return;
    branch = fork.first + (offset < 0 ? 1 : 0);
  }
  const Branch& leaf = branches_[branch];
  const Nearest found = KINOSTITCH_LANES(kinostitch::nearest)(blocks_[leaf.first * kLeafBlocks], leaf.count,
                                                              query.data(), features_);
  if (found.squared_distance < best.squared_distance)
    best = {ids_[leaf.first * kLeafSize + found.index], found.squared_distance};
}

}  // namespace kinostitch
