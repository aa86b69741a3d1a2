#include "fleet/board.hpp"

#include <cassert>

namespace kinostitch::fleet {

Layout Board::copy() const {
  const std::scoped_lock lock(mutex_);
  return layout_;
}

bool Board::commit(const Layout& before, const Layout& after, Router& judge) {
  std::vector<int> changed;
  for (int robot = 0; robot < count_of(after); ++robot) {
    assert(after[robot]);
    if (after[robot] == before[robot]) continue;
    if (after[robot]->kind == Claim::Kind::kArrival && !judge.valid(robot, after[robot]->trajectory()))
      return false;
    changed.push_back(robot);
  }
  const std::scoped_lock lock(mutex_);
  Layout next = layout_;
  for (const int robot : changed) {
    if (layout_[robot] != before[robot]) return false;
    next[robot] = after[robot];
  }
  for (const int robot : changed) {
    for (int other = 0; other < count_of(next) && next[robot]->firm(); ++other) {
      if (other != robot && next[other]->firm() &&
          judge.between_robots().first_conflict(next[robot]->passage, next[other]->passage))
        return false;
    }
  }
  layout_ = std::move(next);
  return true;
}

double cost_of(const Layout& layout) {
  double sum = 0;
  for (const auto& claim : layout) sum += claim->trajectory().duration();
  return sum;
}

}  // namespace kinostitch::fleet
