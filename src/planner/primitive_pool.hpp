#pragma once

#include <optional>

#include "planner/robot_data.hpp"
#include "primitives/generator.hpp"

namespace kinostitch {

/// One thread's primitives: those that the robot's data has indexed, and then more from its store.
class PrimitivePool {
 public:
  /// No more are made once a thread's primitives take about this much memory.
  static constexpr std::size_t kMostBytes = std::size_t{24} << 20;

  explicit PrimitivePool(const RobotData& data) : data_(data) {}

  /// Adds primitives until there are `count`, or memory or time runs out. Returns how many of them there
  /// are. They come in the same order whatever was asked for before.
  int provide(int count, const Deadline& deadline);
  [[nodiscard]] const PrimitiveIndex& primitives() const { return grown_ ? *grown_ : data_.primitives; }

 private:
  const RobotData& data_;
  std::optional<PrimitiveIndex> grown_;
  std::optional<Generator> generator_;
};

}  // namespace kinostitch
