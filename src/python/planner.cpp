// The planner and its settings. Queries run without the GIL.

#include "kinostitch/planner.hpp"

#include <nanobind/stl/map.h>

#include <list>

#include "kinostitch/error.hpp"
#include "kinostitch/fleet.hpp"
#include "planner/robot_data.hpp"
#include "python/bindings.hpp"
#include "python/interrupt.hpp"
#include "settings/table.hpp"

namespace kinostitch::python {
namespace {

struct CancelFlag {
  std::atomic<bool> value = false;
};

/// `other_keywords` are those that Python has dealt with, to suggest for a misspelt one.
void construct_settings(GivenSettings* self,
                        const std::map<std::string, std::optional<std::string>>& keywords,
                        const std::vector<std::string>& other_keywords) {
  GivenSettings settings;
  for (const auto& [name, text] : keywords) {
    const Setting* setting = find_setting(name);
    if (setting == nullptr) throw nb::type_error(unknown_setting(name, other_keywords).c_str());
    if (text) settings.read(*setting, {name, *text});
  }
  new (self) GivenSettings(std::move(settings));
}

std::vector<std::string> setting_names() {
  std::vector<std::string> names;
  for (const Setting& setting : setting_table()) names.push_back(setting.name);
  return names;
}

void construct_planner(Planner* self, const Robot& robot, const std::filesystem::path& cache_directory,
                       std::vector<Trajectory> motions, const nb::callable& on_progress) {
  // Running Python code is also what raises KeyboardInterrupt.
  Callback callback(on_progress);
  const ReleasedGil released;
  new (self) Planner(robot, {cache_directory, std::move(motions), std::ref(callback)});
}

/// As Python's `RoundReport` takes them.
using RoundFields = std::tuple<int, int, int, double, int, int, std::int64_t, std::int64_t, int>;

RoundFields fields_of(const RoundReport& round) {
  return {round.thread,
          round.round,
          static_cast<int>(round.preset),
          round.delta,
          round.primitives,
          round.nodes,
          round.expansions,
          round.repair_iterations,
          static_cast<int>(round.outcome)};
}

/// Gives the settings their flag and their Python functions. The result must outlive the query.
[[nodiscard]] std::list<Callback> connect(Settings& settings, CancelFlag& cancel, const nb::dict& functions) {
  std::list<Callback> callbacks;
  const auto attach = [&](const char* name, auto& member) {
    if (functions.contains(name)) member = std::ref(callbacks.emplace_back(functions[name]));
  };
  settings.cancel = &cancel.value;
  attach("on_solution", settings.on_solution);
  std::function<void(const RoundFields&)> on_round;
  attach("on_round", on_round);
  if (on_round) settings.on_round = [on_round](const RoundReport& round) { on_round(fields_of(round)); };
  return callbacks;
}

using Answer = std::tuple<int, std::string, Stats, std::optional<Trajectory>, std::optional<Trace>,
                          std::vector<std::size_t>, std::size_t>;

Answer answer_of(Result result, const Settings& settings) {
  return {static_cast<int>(result.status),
          std::move(result.message),
          std::move(result.stats),
          result.solved() ? std::optional(std::move(result.trajectory)) : std::nullopt,
          settings.trace ? std::optional(std::move(result.trace)) : std::nullopt,
          std::move(result.via_steps),
          result.via_passed};
}

/// Repairs a `guess`, or replans from an `old` trajectory, or else plans.
Answer query(Planner& planner, const State& start, const GoalFields& region, double recover_within,
             const std::optional<Preferences>& preferences, const std::optional<Trajectory>& guess,
             const std::optional<Trajectory>& old, GivenSettings settings, CancelFlag& cancel,
             const nb::dict& functions) {
  const std::list<Callback> callbacks = connect(settings, cancel, functions);
  const InterruptScope interrupt(cancel.value);
  if (PyErr_CheckSignals() != 0) throw nb::python_error();

  const ReleasedGil released;
  settings.recover_within = recover_within;
  if (settings.heeds_preferences()) settings.preferences = preferences;
  const Goal goal = goal_of(region);
  if (guess) return answer_of(planner.repair(start, goal, *guess, settings), settings);
  if (old) return answer_of(planner.replan(start, goal, *old, settings), settings);
  return answer_of(planner.plan(start, goal, settings), settings);
}

/// A new environment if it has changed, the start, the goal, the time to recover,
/// the preferences and the seed.
using Question = std::tuple<std::optional<Environment>, State, GoalFields, double, std::optional<Preferences>,
                            std::uint64_t>;

/// Plans them in turn. Taking the GIL after each would make threads wait for one another. It stops before
/// the first that fails with an error, which `query` can then raise.
std::vector<Answer> query_each(Planner& planner, const std::vector<Question>& questions,
                               GivenSettings settings, CancelFlag& cancel, const nb::dict& functions) {
  const std::list<Callback> callbacks = connect(settings, cancel, functions);
  const ReleasedGil released;
  std::vector<Answer> answers;
  try {
    for (const auto& [environment, start, goal, recover_within, preferences, seed] : questions) {
      if (environment) planner.set_environment(*environment);
      settings.recover_within = recover_within;
      if (settings.heeds_preferences()) settings.preferences = preferences;
      settings.seed = seed;
      answers.push_back(answer_of(planner.plan(start, goal_of(goal), settings), settings));
    }
  } catch (const InputError&) {
    return answers;
  } catch (const std::bad_alloc&) {
    return answers;
  }
  return answers;
}

/// Holds the function that is told of its primitives' progress, for as long as it may be called.
struct KeptFleetPlanner {
  KeptFleetPlanner(const std::filesystem::path& cache_directory, const nb::callable& on_progress)
      : callback(on_progress), planner({cache_directory, {}, std::ref(callback)}) {}

  Callback callback;
  FleetPlanner planner;
};

auto query_fleet(KeptFleetPlanner& kept, const FleetProblem& problem,
                 const std::optional<Preferences>& preferences, GivenSettings settings, CancelFlag& cancel,
                 const nb::dict& functions) {
  const std::list<Callback> callbacks = connect(settings, cancel, functions);
  const InterruptScope interrupt(cancel.value);
  if (PyErr_CheckSignals() != 0) throw nb::python_error();

  const ReleasedGil released;
  if (settings.heeds_preferences()) settings.preferences = preferences;
  auto [status, trajectories, message, stats, unplaced] = kept.planner.plan(problem, settings);
  return std::tuple(static_cast<int>(status), std::move(message), std::move(stats), std::move(trajectories),
                    std::move(unplaced));
}

}  // namespace

void bind_planner(nb::module_& module) {
  nb::class_<CancelFlag>(module, "CancelFlag", "Ends the queries that were given it as `cancel`.")
      .def(nb::init<>())
      .def(
          "set", [](CancelFlag& flag) { flag.value = true; }, "Ends them. Any thread may call it.")
      .def("is_set", [](const CancelFlag& flag) { return flag.value.load(); });
  nb::class_<GivenSettings>(module, "Settings")
      .def("__init__", construct_settings)
      .def_ro("seed", &Settings::seed)
      .def_ro("recover_within", &Settings::recover_within)
      .def_static("names", setting_names);
  nb::class_<Planner>(module, "Planner")
      .def("__init__", construct_planner)
      .def("copy", [](const Planner& planner) { return Planner(planner); })
      .def("set_environment", &Planner::set_environment)
      .def("patch_map", [](Planner& planner, const Grid::Cell& first, const Grid::Cell& counts,
                           const Flags& blocked) { planner.patch_map(first, counts, span_of(blocked)); })
      .def("primitives", &Planner::primitives, WithoutGil())
      .def("query", query)
      .def("query_each", query_each);
  nb::class_<KeptFleetPlanner>(module, "FleetPlanner")
      .def(nb::init<const std::filesystem::path&, const nb::callable&>())
      .def("query", query_fleet);
  module.def("copy_primitives", copy_primitives, WithoutGil());
  module.def("default_cache_directory", [] { return nb::bytes(default_cache_directory().c_str()); });
}

}  // namespace kinostitch::python
