#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kinostitch/planner.hpp"
#include "planner/tuning.hpp"
#include "primitives/primitive_index.hpp"
#include "task/ride_cost.hpp"

namespace kinostitch {

/// A robot with all that is known of it before any query, at its fastest pace. Planners and threads share it.
struct RobotData {
  /// Stored primitives are indexed this many at a time.
  static constexpr int kPortion = 64;

  RobotData(const Robot& planned_for, const PrimitiveSource& source, const Tuning& tuning = {});
  /// At one pace alone; see `find_paces`, and `RideCost` for `top_speed`.
  RobotData(Robot planned_for, const std::optional<Model>& paced, const PrimitiveSource& source,
            const Tuning& tuning, double top_speed = 0);

  [[nodiscard]] int paces() const { return 1 + count_of(slower); }
  [[nodiscard]] const RobotData& at_pace(int pace) const { return pace == 0 ? *this : *slower[pace - 1]; }

  Robot robot;
  Dynamics dynamics;
  /// Without preferences.
  RideCost ride;
  Metric metric;
  PrimitiveSet stored;
  /// The first of those, enough for a few rounds. Indexing them all takes longer than most queries do.
  PrimitiveIndex primitives;
  std::vector<std::unique_ptr<RobotData>> slower;

 private:
  RobotData(const Robot& planned_for, const std::vector<std::optional<Model>>& paces,
            const PrimitiveSource& source, const Tuning& tuning);
};

/// Whether a planner that makes its own primitives has several paces for this robot.
[[nodiscard]] bool has_paces(const Robot& robot);
/// Puts the primitives of all its paces into another cache, and makes those that the first one lacks.
void copy_primitives(const Robot& robot, const std::filesystem::path& from, const std::filesystem::path& to);

/// How many primitives a query starts with.
[[nodiscard]] int first_primitive_count(const Metric& metric, const FirstRoundTuning& tuning);

}  // namespace kinostitch
