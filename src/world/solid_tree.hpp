#pragma once

#include <algorithm>
#include <vector>

#include "world/solid.hpp"

namespace kinostitch::exact {

/// Solids under a tree of bounding boxes. The tree groups neighbours along a Morton curve, so it is built in
/// linear time.
class SolidTree {
 public:
  explicit SolidTree(std::vector<Solid> solids);

  [[nodiscard]] const Solid& operator[](int index) const { return solids_[index]; }

  /// Calls `visit(index)` for every solid whose signed distance from anything within `extent` may be below
  /// `reach`, until it returns false; returns whether it never did. `visit` may lower `reach` meanwhile.
  template <class Visit>
  bool all_near(const Extent& extent, const double& reach, const Visit& visit) const {
    return all_near(extent, reach, visit, [](const Extent& /*group*/) { return true; });
  }
  /// The same, but it passes over each group of solids for whose box `enters` returns false.
  template <class Visit, class Enters>
  bool all_near(const Extent& extent, const double& reach, const Visit& visit, const Enters& enters) const {
    const int top = static_cast<int>(levels_.size()) - 1;
    return descend(top, 0, static_cast<int>(levels_.back().size()), extent, reach, visit, enters);
  }

 private:
  static constexpr int kBranching = 8;
  static constexpr int kMostAtTop = 16;

  /// The widest along the axes: a lower bound on the signed distance between anything within the two.
  static double gap(const Extent& a, const Extent& b) {
    const auto along = [&](int axis) {
      return std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]);
    };
    return std::max({along(0), along(1), along(2)});
  }

  template <class Visit, class Enters>
  bool descend(int level, int first, int last, const Extent& extent, const double& reach, const Visit& visit,
               const Enters& enters) const {
    for (int i = first; i < last; ++i) {
      if (gap(levels_[level][i], extent) >= reach) continue;
      if (level == 0) {
        if (!visit(order_[i])) return false;
        continue;
      }
      if (!enters(levels_[level][i])) continue;
      const int end = std::min((i + 1) * kBranching, static_cast<int>(levels_[level - 1].size()));
      if (!descend(level - 1, i * kBranching, end, extent, reach, visit, enters)) return false;
    }
    return true;
  }

  std::vector<Solid> solids_;
  /// The solid in each box of the lowest level.
  std::vector<int> order_;
  /// Box i of a level holds the boxes from i · kBranching of the level below.
  std::vector<std::vector<Extent>> levels_;
};

}  // namespace kinostitch::exact
