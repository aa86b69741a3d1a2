#include "planner/robot_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dynamics/paces.hpp"
#include "kinostitch/error.hpp"
#include "planner/requirements.hpp"
#include "primitives/cache.hpp"

namespace kinostitch {
namespace {

constexpr int kMostImportedSteps = 10000;

PrimitiveSet import_motions(const Model& model, const std::vector<Trajectory>& trajectories) {
  if (model.arm && !trajectories.empty())
    throw InputError("an arm's primitives are in closed form, so it takes no others");
  PrimitiveSet motions(model);
  for (const Trajectory& motion : trajectories) {
    if (motion.actions.empty() || count_of(motion.actions) > kMostImportedSteps || motion.states.empty() ||
        motion.states.width() != model.state.size() || motion.actions.width() != model.control.size() ||
        !all_finite(motion.states) || !all_finite(motion.actions)) {
      throw InputError(
          fmt::format("primitive {}: expected a first state of {} finite numbers, and 1 to {} actions of {}",
                      motions.size(), model.state.size(), kMostImportedSteps, model.control.size()));
    }
    motions.add(motion, 0, count_of(motion.actions));
  }
  return motions;
}

/// The store's first broods, dealt out so that any first few primitives come from as many problems.
PrimitiveSet first_motions(const RobotData& data, const PrimitiveSource& source, const Tuning& tuning) {
  const int count = round_up(first_primitive_count(data.metric, tuning.first_round), Generator::kBrood);
  if (data.given > 0 || data.dynamics.arm) return data.store.part(0, count);
  data.store.fill(count, source.on_progress);
  const PrimitiveSet made = data.store.part(0, count);
  PrimitiveSet dealt(data.dynamics.model);
  const int broods = count / Generator::kBrood;
  for (int i = 0; i < count; ++i) {
    const int brood = i % broods;
    dealt.add(made, brood * Generator::kBrood + (brood + i / broods) % Generator::kBrood);
  }
  return dealt;
}

/// The user's own motions are at whatever pace they are.
std::vector<std::optional<Model>> paces_for(const Model& model, const PrimitiveSource& source) {
  return source.motions.empty() ? find_paces(model) : std::vector<std::optional<Model>>(1);
}

/// An aircraft below its stalling speed leaves a pace's bounds at once, so its motions are cut short.
bool keeps_pace(const RobotData& data) {
  const double mean_duration = data.first.first_step.back() * data.robot.dt() / data.first.size();
  return mean_duration > 0.3 * data.dynamics.scales.time;
}

/// Reports the progress with one of several paces as a part of the whole.
PrimitiveSource part_of(PrimitiveSource source, int pace, int paces) {
  if (source.on_progress)
    source.on_progress = [=, whole = source.on_progress](double done) { whole((pace + done) / paces); };
  return source;
}

}  // namespace

RobotData::RobotData(const Robot& planned_for, const PrimitiveSource& source, const Tuning& tuning)
    : RobotData(planned_for, paces_for(planned_for.model(), source), source, tuning) {}

RobotData::RobotData(const Robot& planned_for, const std::vector<std::optional<Model>>& paces,
                     const PrimitiveSource& source, const Tuning& tuning)
    : RobotData(planned_for, paces[0], part_of(source, 0, count_of(paces)), tuning) {
  for (int pace = 1; pace < count_of(paces); ++pace) {
    auto data = std::make_unique<RobotData>(robot, paces[pace], part_of(source, pace, count_of(paces)),
                                            tuning, dynamics.scales.speed);
    if (keeps_pace(*data)) slower.push_back(std::move(data));
  }
  // A top speed that the world has no room for must not widen the clearance.
  for (const auto& data : slower) ride.clearance = data->ride.clearance = slower.back()->ride.clearance;
}

RobotData::RobotData(Robot planned_for, const std::optional<Model>& paced, const PrimitiveSource& source,
                     const Tuning& tuning, double top_speed)
    : robot(std::move(planned_for)),
      dynamics(robot.model(), paced ? &*paced : nullptr),
      ride(dynamics, {}, top_speed),
      metric(dynamics, tuning.metric),
      given(count_of(source.motions)),
      store(dynamics, source.cache_directory, import_motions(robot.model(), source.motions)),
      first(first_motions(*this, source, tuning)),
      primitives(dynamics, metric, first.mean_control()) {
  primitives.add(first);
  primitives.add(store.part(first.size(), 2 * first.size()));
}

PrimitiveSet RobotData::stored(const std::function<void(double)>& on_progress) const {
  if (given > 0 || dynamics.arm) return store.part(0, given);
  store.fill(PrimitiveStore::kMostCached, on_progress);
  PrimitiveSet motions = first;
  motions.add(store.part(first.size(), PrimitiveStore::kMostCached));
  return motions;
}

std::vector<Trajectory> RobotData::stored_trajectories() const {
  const PrimitiveSet motions = stored();
  std::vector<Trajectory> trajectories(motions.size());
  for (int i = 0; i < motions.size(); ++i) trajectories[i] = motions.roll_out(dynamics.placeless().model, i);
  return trajectories;
}

void RobotData::store_all(const std::function<void(double)>& on_progress) const {
  for (int pace = 0; pace < paces(); ++pace) {
    at_pace(pace).store.fill(PrimitiveStore::kMostCached,
                             part_of({.on_progress = on_progress}, pace, paces()).on_progress);
  }
}

void copy_primitives(const Robot& robot, const std::filesystem::path& from, const std::filesystem::path& to) {
  if (robot.model().arm) return;
  for (const std::optional<Model>& paced : find_paces(robot.model())) {
    const RobotData data(robot, paced, {.cache_directory = from}, {});
    write_cache(to, data.dynamics.placeless().model, data.store.part(0, PrimitiveStore::kMostCached));
  }
}

int first_primitive_count(const Metric& metric, const FirstRoundTuning& tuning) {
  return static_cast<int>(tuning.primitives * std::pow(1 + metric.key_size(), tuning.primitives_power));
}

}  // namespace kinostitch
