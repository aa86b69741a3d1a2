#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "kinostitch/planner.hpp"
#include "planner/tuning.hpp"
#include "primitives/primitive_index.hpp"
#include "primitives/primitive_store.hpp"
#include "task/ride_cost.hpp"

namespace kinostitch {

/// A robot with all that is known of it before any query, at its fastest pace. Planners and threads share it.
struct RobotData {
  RobotData(const Robot& planned_for, const PrimitiveSource& source, const Tuning& tuning = {});
  /// At one pace alone; see `find_paces`, and `RideCost` for `top_speed`.
  RobotData(Robot planned_for, const std::optional<Model>& paced, const PrimitiveSource& source,
            const Tuning& tuning, double top_speed = 0);

  [[nodiscard]] int paces() const { return 1 + count_of(slower); }
  [[nodiscard]] const RobotData& at_pace(int pace) const { return pace == 0 ? *this : *slower[pace - 1]; }
  /// This pace's first `PrimitiveStore::kMostCached` primitives, which it makes if need be; or the user's
  /// own.
  [[nodiscard]] PrimitiveSet stored(const std::function<void(double)>& on_progress = {}) const;
  /// The same, rolled out.
  [[nodiscard]] std::vector<Trajectory> stored_trajectories() const;
  /// Makes and caches those of every pace, so that few queries need make any.
  void store_all(const std::function<void(double)>& on_progress) const;

  Robot robot;
  Dynamics dynamics;
  /// Without preferences.
  RideCost ride;
  Metric metric;
  /// How many primitives the user gave.
  int given;
  /// It grows as queries need, which changes no result.
  mutable PrimitiveStore store;
  /// Those that a first round needs. Whatever else is derived from primitives comes from these alone.
  PrimitiveSet first;
  /// Those, and enough for a few more rounds if the store had them already.
  PrimitiveIndex primitives;
  std::vector<std::unique_ptr<RobotData>> slower;

 private:
  RobotData(const Robot& planned_for, const std::vector<std::optional<Model>>& paces,
            const PrimitiveSource& source, const Tuning& tuning);
};

/// Copies the primitives of all its paces to another cache, and makes the first ones if they are lacking.
void copy_primitives(const Robot& robot, const std::filesystem::path& from, const std::filesystem::path& to);

/// How many primitives a query starts with.
[[nodiscard]] int first_primitive_count(const Metric& metric, const FirstRoundTuning& tuning);

}  // namespace kinostitch
