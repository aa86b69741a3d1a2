// The planner and its settings. Queries run without the GIL.

#include "kinostitch/planner.hpp"

#include "cli/planning.hpp"
#include "kinostitch/error.hpp"
#include "python/bindings.hpp"
#include "python/interrupt.hpp"
#include "support/suggest.hpp"

namespace kinostitch::python {
namespace {

struct CancelFlag {
  std::atomic<bool> value = false;
};

/// As `--planner`, without the baselines.
cli::Option planner_option(Settings& settings) {
  return {"--planner", "NAME", "", [&](const Parameters& value) {
            constexpr std::array kAlgorithms{Algorithm::kIdbRrtConnect, Algorithm::kIdbRrtForward,
                                             Algorithm::kIdbAStar};
            settings.algorithm = kAlgorithms[cli::as_choice(value, {"idb-rrt-c", "idb-rrt-f", "idb-astar"})];
          }};
}

/// The keywords are the command's flags, which read the values too, so that the two can't drift apart.
class SettingsReader {
 public:
  SettingsReader() {
    for (const cli::Option& option : options_) {
      names_.push_back(option.names.substr(option.names.rfind("--") + 2));
      std::ranges::replace(names_.back(), '-', '_');
    }
  }
  SettingsReader(const SettingsReader&) = delete;
  SettingsReader& operator=(const SettingsReader&) = delete;

  Settings read(const nb::dict& keywords, bool trace) {
    settings_ = {.trace = trace};
    for (const auto [key, value] : keywords) {
      const std::string name = nb::str(key).c_str();
      const auto found = std::ranges::find(names_, name);
      if (found == names_.end()) refuse(name);
      if (value.is_none()) continue;
      options_[found - names_.begin()].set(
          Parameters().add(name, Parameters::Kind::kScalar, nb::str(value).c_str()));
    }
    return settings_;
  }

 private:
  [[noreturn]] void refuse(const std::string& name) const {
    std::vector<std::string> known = names_;
    known.insert(known.end(), {"trace", "cancel", "on_solution"});
    throw nb::type_error(("unknown setting '" + name + "'" + did_you_mean(name, known)).c_str());
  }

  Settings settings_;
  std::vector<cli::Option> options_ = cli::joined(
      {{planner_option(settings_)}, cli::cost_options(settings_), cli::search_options(settings_)});
  std::vector<std::string> names_;
};

void construct_settings(Settings* self, const nb::dict& keywords, bool trace) {
  // Making the table of flags would be a large part of a warm call's overhead.
  thread_local SettingsReader reader;
  new (self) Settings(reader.read(keywords, trace));
}

void construct_planner(Planner* self, const Robot& robot, const std::filesystem::path& cache_directory,
                       std::vector<Trajectory> motions, const nb::callable& on_progress) {
  const nb::gil_scoped_release released;
  // Running Python code is also what raises KeyboardInterrupt.
  new (self) Planner(robot, {cache_directory, std::move(motions), [&](double share) {
                               const nb::gil_scoped_acquire acquired;
                               on_progress(share);
                             }});
}

void connect(Settings& settings, CancelFlag& cancel, const std::optional<nb::callable>& on_solution) {
  settings.cancel = &cancel.value;
  if (!on_solution) return;
  settings.on_solution = [&](const Trajectory& trajectory) {
    const nb::gil_scoped_acquire acquired;
    (*on_solution)(trajectory);
  };
}

using Answer = std::tuple<int, std::string, Stats, std::optional<Trajectory>, std::optional<Trace>>;

Answer answer_of(Result result, const Settings& settings) {
  return {static_cast<int>(result.status), std::move(result.message), std::move(result.stats),
          result.solved() ? std::optional(std::move(result.trajectory)) : std::nullopt,
          settings.trace ? std::optional(std::move(result.trace)) : std::nullopt};
}

/// Repairs a `guess`, or replans from an `old` trajectory, or else plans.
Answer query(Planner& planner, const State& start, const State& goal_state,
             const std::vector<double>& tolerance, const std::optional<Trajectory>& guess,
             const std::optional<Trajectory>& old, Settings settings, CancelFlag& cancel,
             const std::optional<nb::callable>& on_solution) {
  connect(settings, cancel, on_solution);
  const InterruptScope interrupt(cancel.value);
  if (PyErr_CheckSignals() != 0) throw nb::python_error();

  const nb::gil_scoped_release released;
  const Goal goal{goal_state, tolerance};
  if (guess) return answer_of(planner.repair(start, goal, *guess, settings), settings);
  if (old) return answer_of(planner.replan(start, goal, *old, settings), settings);
  return answer_of(planner.plan(start, goal, settings), settings);
}

/// A new environment if it has changed, the start, the goal, its tolerance, and the seed.
using Question = std::tuple<std::optional<Environment>, State, State, std::vector<double>, std::uint64_t>;

/// Plans them in turn. Taking the GIL after each would make threads wait for one another. It stops before
/// the first that fails with an error, which `query` can then raise.
std::vector<Answer> query_each(Planner& planner, const std::vector<Question>& questions, Settings settings,
                               CancelFlag& cancel, const std::optional<nb::callable>& on_solution) {
  connect(settings, cancel, on_solution);
  const nb::gil_scoped_release released;
  std::vector<Answer> answers;
  try {
    for (const auto& [environment, start, goal, tolerance, seed] : questions) {
      if (environment) planner.set_environment(*environment);
      settings.seed = seed;
      answers.push_back(answer_of(planner.plan(start, {goal, tolerance}, settings), settings));
    }
  } catch (const InputError&) {
    return answers;
  } catch (const std::bad_alloc&) {
    return answers;
  }
  return answers;
}

}  // namespace

void bind_planner(nb::module_& module) {
  nb::class_<CancelFlag>(module, "CancelFlag", "Ends the queries that were given it as `cancel`.")
      .def(nb::init<>())
      .def(
          "set", [](CancelFlag& flag) { flag.value = true; }, "Ends them. Any thread may call it.")
      .def("is_set", [](const CancelFlag& flag) { return flag.value.load(); });
  nb::class_<Settings>(module, "Settings")
      .def("__init__", construct_settings)
      .def_ro("seed", &Settings::seed);
  nb::class_<Planner>(module, "Planner")
      .def("__init__", construct_planner)
      .def("copy", [](const Planner& planner) { return Planner(planner); })
      .def("set_environment", &Planner::set_environment)
      .def("patch_map", [](Planner& planner, const Grid::Cell& first, const Grid::Cell& counts,
                           const Flags& blocked) { planner.patch_map(first, counts, span_of(blocked)); })
      .def("primitives", &Planner::primitives, WithoutGil())
      .def("query", query)
      .def("query_each", query_each);
  module.def("default_cache_directory", default_cache_directory);
}

}  // namespace kinostitch::python
