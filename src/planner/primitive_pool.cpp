#include "planner/primitive_pool.hpp"

#include <algorithm>

namespace kinostitch {

int PrimitivePool::provide(int count, const Deadline& deadline) {
  constexpr int kIndexedAtOnce = 64;
  const auto room = static_cast<int>(kMostBytes / data_.primitives.bytes_each(data_.first));
  count = std::min(count, std::max({room, data_.given, PrimitiveStore::kMostCached}));
  while (data_.store.size() < count && !deadline.passed()) {
    if (!generator_) generator_.emplace(data_.dynamics);
    data_.store.extend(*generator_, deadline);
  }
  while (primitives().size() < count && !deadline.passed()) {
    if (!grown_) grown_.emplace(data_.primitives);
    grown_->add(data_.store.part(grown_->size(), grown_->size() + kIndexedAtOnce));
  }
  return std::min(count, primitives().size());
}

}  // namespace kinostitch
