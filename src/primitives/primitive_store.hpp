#pragma once

#include <filesystem>
#include <functional>
#include <mutex>

#include "primitives/generator.hpp"

namespace kinostitch {

/// A robot's primitives at one pace: an endless sequence, of which the store holds as much as was asked for.
/// The sequence is the same whoever makes it, and whenever. Any thread may use the store.
class PrimitiveStore {
 public:
  /// The cache keeps no more. They would slow every start of the command, and few queries get that far.
  static constexpr int kMostCached = 2048;

  /// Begins with the `given` motions, and then has no cache; or, if there are none, with what the cache has.
  PrimitiveStore(const Dynamics& dynamics, std::filesystem::path cache_directory, PrimitiveSet given);
  PrimitiveStore(const PrimitiveStore&) = delete;
  PrimitiveStore& operator=(const PrimitiveStore&) = delete;
  /// Leaves what `extend` made in the cache, so that no query waits for the disk.
  ~PrimitiveStore();

  [[nodiscard]] int size() const;
  /// Those from `first` up to `end`, or up to the last that it holds.
  [[nodiscard]] PrimitiveSet part(int first, int end) const;

  /// Makes what it lacks of `count` on all cores, and caches them. `on_progress` is called on this thread,
  /// and may throw. Throws InputError if no motion keeps to the robot's bounds.
  void fill(int count, const std::function<void(double)>& on_progress);
  /// Adds the next brood, unless the deadline passes or another thread is sooner.
  void extend(Generator& generator, const Deadline& deadline);

 private:
  /// Adds the brood if it is the next. The caller holds the lock.
  void append(int number, const PrimitiveSet& brood);
  void save();

  const Dynamics& dynamics_;
  std::filesystem::path cache_directory_;
  mutable std::mutex mutex_;
  PrimitiveSet motions_;
  /// How many of them the cache is known to have.
  int cached_ = 0;
};

}  // namespace kinostitch
