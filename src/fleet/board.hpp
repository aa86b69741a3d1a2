#pragma once

#include <mutex>
#include <vector>

#include "fleet/router.hpp"

namespace kinostitch::fleet {

/// The claims of all robots, which the threads share. A thread plans on a copy, and then commits what it has
/// changed. Nothing gets here unverified, so once every robot arrives the fleet is solved.
class Board {
 public:
  explicit Board(Layout holds) : layout_(std::move(holds)) {}

  [[nodiscard]] Layout copy() const;

  /// Takes over the claims of `after` that are not those of `before`, all or none. None if another thread has
  /// changed one of them since, if an arrival is not valid, or if a firm one conflicts with any that is
  /// there.
  bool commit(const Layout& before, const Layout& after, Router& judge);

 private:
  mutable std::mutex mutex_;
  Layout layout_;
};

/// The sum of the claims' durations.
[[nodiscard]] double cost_of(const Layout& layout);

}  // namespace kinostitch::fleet
