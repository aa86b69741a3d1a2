#pragma once

#include <vector>

#include "search/scan.hpp"

namespace kinostitch {

/// Exact nearest neighbours among a growing set of points: a k-d tree whose leaves are large enough to scan
/// across lanes. A small set is one leaf.
class Neighbours {
 public:
  explicit Neighbours(int features) : features_(features) { clear(); }

  void clear();
  /// Touches the memory for about so many points.
  void reserve(int points);
  void add(int id, const Features& point);
  /// The index is the id, and -1 if no point is nearer than `limit`.
  [[nodiscard]] Nearest nearest(const Features& query, float limit) const;

 private:
  static constexpr int kLeafBlocks = 8;
  static constexpr int kLeafSize = kLeafBlocks * simd::kFloatGroup;

  /// A leaf has no feature, and `first` is its place among the leaves. The children of a split are `first`
  /// and the one after.
  struct Branch {
    int feature = -1;
    float threshold = 0;
    int first = 0;
    int count = 0;
  };

  [[nodiscard]] float& at(int leaf, int place, int feature) {
    return blocks_[leaf * kLeafBlocks + place / simd::kFloatGroup]
                  [feature * simd::kFloatGroup + place % simd::kFloatGroup];
  }
  int add_leaf();
  void split(int branch);
  void search(int branch, const Features& query, Nearest& best) const;

  int features_;
  int leaves_ = 0;
  std::vector<Branch> branches_;
  simd::Table<float> blocks_;
  std::vector<int> ids_;
};

}  // namespace kinostitch
