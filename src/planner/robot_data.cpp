#include "planner/robot_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dynamics/paces.hpp"
#include "kinostitch/error.hpp"
#include "planner/requirements.hpp"
#include "primitives/cache.hpp"
#include "primitives/generator.hpp"

namespace kinostitch {
namespace {

/// More would slow every start of the command, and few queries get as far as using these.
constexpr int kStoredPrimitives = 2048;
constexpr int kMostImportedSteps = 10000;

PrimitiveSet import_motions(const Model& model, const std::vector<Trajectory>& trajectories) {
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

PrimitiveSet obtain_motions(const Dynamics& dynamics, const PrimitiveSource& source) {
  const Model& model = dynamics.placeless().model;
  if (model.arm) {
    if (!source.motions.empty())
      throw InputError("an arm's primitives are in closed form, so it takes no others");
    return PrimitiveSet(model);
  }
  if (!source.motions.empty()) return import_motions(model, source.motions);
  if (std::optional<PrimitiveSet> cached = read_cache(source.cache_directory, model))
    return *std::move(cached);
  PrimitiveSet motions = generate_motions(dynamics, kStoredPrimitives, source.on_progress);
  write_cache(source.cache_directory, model, motions);
  return motions;
}

/// The user's own motions are at whatever pace they are.
std::vector<std::optional<Model>> paces_for(const Model& model, const PrimitiveSource& source) {
  return source.motions.empty() ? find_paces(model) : std::vector<std::optional<Model>>(1);
}

/// An aircraft below its stalling speed leaves a pace's bounds at once, so its motions are cut short.
bool keeps_pace(const RobotData& data) {
  const double mean_duration = data.stored.first_step.back() * data.robot.dt() / data.stored.size();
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
      stored(obtain_motions(dynamics, source)),
      primitives(dynamics, metric, stored.mean_control()) {
  primitives.add(
      stored, 0,
      std::min(round_up(2 * first_primitive_count(metric, tuning.first_round), kPortion), stored.size()));
}

bool has_paces(const Robot& robot) { return find_paces(robot.model()).size() > 1; }

void copy_primitives(const Robot& robot, const std::filesystem::path& from, const std::filesystem::path& to) {
  for (const std::optional<Model>& paced : find_paces(robot.model())) {
    const Dynamics dynamics(robot.model(), paced ? &*paced : nullptr);
    write_cache(to, dynamics.placeless().model, obtain_motions(dynamics, {.cache_directory = from}));
  }
}

int first_primitive_count(const Metric& metric, const FirstRoundTuning& tuning) {
  return static_cast<int>(tuning.primitives * std::pow(1 + metric.key_size(), tuning.primitives_power));
}

}  // namespace kinostitch
