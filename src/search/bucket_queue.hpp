#pragma once

#include <algorithm>
#include <vector>

#include "support/numbers.hpp"

namespace kinostitch {

/// A priority queue that takes constant time, since it tells keys apart only as far as they fall into
/// different buckets. Of those in one, the newest comes first.
class BucketQueue {
 public:
  /// Touches the memory for so many pushes.
  explicit BucketQueue(int usual) : heads_(usual), entries_(usual) {}

  /// Empties it. No key may be negative, or more than `drop` below that of the last item taken.
  void reset(float drop) {
    drop_ = drop;
    const float span = 2 * drop + kLeastSpan;
    per_unit_ = std::min(kPerUnit, kMostBuckets / span);
    heads_.assign(static_cast<int>(span * per_unit_), -1);
    first_ = count_of(heads_);
    base_ = 0;
    entries_.clear();
    later_.clear();
  }

  void push(double key, int item) {
    if (!put_in_bucket(key, item)) later_.push_back({key, item});
  }

  /// -1 if it is empty.
  int pop() {
    while (true) {
      while (first_ < count_of(heads_) && heads_[first_] < 0) ++first_;
      if (first_ < count_of(heads_)) break;
      if (later_.empty()) return -1;
      move_on();
    }
    const Entry entry = entries_[heads_[first_]];
    heads_[first_] = entry.next;
    return entry.item;
  }

  /// Buckets for each unit of the keys, unless `drop` is thousands.
  static constexpr float kPerUnit = 8;

 private:
  static constexpr float kLeastSpan = 64;
  static constexpr float kMostBuckets = 65536;

  struct Entry {
    int item;
    /// In its bucket, or -1.
    int next;
  };
  struct Later {
    double key;
    int item;
  };

  /// False if the key lies beyond the buckets.
  bool put_in_bucket(double key, int item) {
    const double place = (key - base_) * per_unit_;
    if (!(place < count_of(heads_))) return false;
    const int bucket = static_cast<int>(std::max(place, 0.0));
    entries_.push_back({item, heads_[bucket]});
    heads_[bucket] = count_of(entries_) - 1;
    first_ = std::min(first_, bucket);
    return true;
  }

  /// Gives the empty buckets to the least keys that had none.
  void move_on() {
    base_ = std::ranges::min(later_, {}, &Later::key).key - drop_;
    entries_.clear();
    std::erase_if(later_, [&](const Later& each) { return put_in_bucket(each.key, each.item); });
  }

  float drop_ = 0;
  float per_unit_ = 0;
  /// The key at which the buckets begin.
  double base_ = 0;
  /// Each bucket's newest entry, or -1. Those before `first_` are empty.
  std::vector<int> heads_;
  int first_ = 0;
  std::vector<Entry> entries_;
  /// Those whose keys lie beyond the buckets.
  std::vector<Later> later_;
};

}  // namespace kinostitch
