#include "bench/benchmark.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "baselines/baselines.hpp"
#include "bench/ompl_log.hpp"
#include "bench/report.hpp"
#include "bench/store.hpp"
#include "bench/tables.hpp"
#include "kinostitch/error.hpp"
#include "settings/table.hpp"
#include "support/file.hpp"

namespace kinostitch::bench {
namespace {

namespace fs = std::filesystem;

constexpr const char* kRuns = "runs";
constexpr const char* kLogs = "ompl";
constexpr const char* kReport = "report.html";

struct Pending {
  std::size_t index;
  RunKey key;
  Run* run;
};

void prepare_folder(const fs::path& folder) {
  for (const fs::path& path : {folder, folder / kRuns, folder / kLogs}) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) throw InputError(path.string() + ": cannot make this folder: " + error.message());
  }
  require_writable(folder / kReport);
}

/// Only iDb-RRT has presets. The planners that it is compared with stay as they are.
Settings settings_for(Method method, Settings settings) {
  if (method != Method::kIdbRrtConnect && method != Method::kIdbRrtForward) settings.preset = Preset::kFast;
  return settings;
}

/// As `RunKey::settings`.
std::string changed_settings(const Settings& settings) {
  std::string text;
  for (const Setting& setting : setting_table()) {
    if (setting.name == "timeout" || setting.is_default(settings)) continue;
    text += (text.empty() ? "" : " ") + setting.flag() + ' ' + setting.value.text(settings);
  }
  return text;
}

/// Fills `results` from the store, and lists the runs that it lacks.
std::vector<Pending> recall(const Benchmark& benchmark, const std::vector<Case>& cases,
                            const LoadOptions& options, Results& results) {
  std::vector<Pending> pending;
  results.rows.resize(cases.size(), {{}, {benchmark.methods.size(), std::vector<Run>(benchmark.seeds)}});
  for (std::size_t index = 0; index < cases.size(); ++index) {
    results.rows[index].problem = cases[index].name;
    // Planners take turns, so that a slow spell of the machine falls on all alike.
    for (int seed = 1; seed <= benchmark.seeds; ++seed) {
      for (std::size_t i = 0; i < benchmark.methods.size(); ++i) {
        const std::string changed = changed_settings(settings_for(benchmark.methods[i], benchmark.settings));
        const RunKey key{cases[index].fingerprint,   benchmark.methods[i], static_cast<std::uint64_t>(seed),
                         benchmark.settings.timeout, KINOSTITCH_VERSION,   changed};
        Run& run = results.rows[index].runs[i][seed - 1];
        run = find_run(benchmark.folder / kRuns, key, options).value_or(Run());
        // An error, such as a lack of memory, may not happen again.
        if (run.verdict == Verdict::kError) pending.push_back({index, key, &run});
      }
    }
  }
  return pending;
}

/// Each is made when a run first needs it, and serves the runs of one problem.
struct KeptPlanners {
  std::optional<Planner> single;
  std::optional<FleetPlanner> fleet;
};

Run solve_and_judge(const Benchmark& benchmark, const Problem& problem, Method method, Settings settings,
                    KeptPlanners& kept) {
  settings.preferences = problem.preferences;
  return judge(problem, solve(method, problem, settings, [&]() -> Planner& {
                 return kept.single ? *kept.single
                                    : kept.single.emplace(benchmark.make_planner(problem.robot));
               }));
}

Run solve_and_judge(const Benchmark& benchmark, const FleetProblem& problem, Method method, Settings settings,
                    KeptPlanners& kept) {
  if (needs_ompl(method)) throw InputError("it plans for one robot, and this is a fleet");
  settings.algorithm = static_cast<Algorithm>(method);
  if (!kept.fleet) kept.fleet = benchmark.make_fleet_planner();
  return judge(problem, kept.fleet->plan(problem, settings));
}

Run make_run(const Benchmark& benchmark, const Case& item, const RunKey& key, KeptPlanners& kept) {
  const auto start = std::chrono::steady_clock::now();
  try {
    Settings settings = settings_for(key.method, benchmark.settings);
    settings.seed = key.seed;
    settings.cancel = benchmark.cancel;
    // Planners are compared by their first solutions.
    settings.polish = false;
    return std::visit(
        [&](const auto& problem) { return solve_and_judge(benchmark, problem, key.method, settings, kept); },
        item.problem);
  } catch (const std::exception& error) {
    kept = {};
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    return {.verdict = Verdict::kError, .time_s = time.count(), .message = error.what()};
  }
}

}  // namespace

std::optional<Results> run_benchmark(const Benchmark& benchmark, const std::vector<Case>& cases,
                                     const LoadOptions& options) {
  Results results{benchmark.methods, benchmark.seeds, benchmark.settings.timeout};
  const std::vector<Pending> pending = recall(benchmark, cases, options, results);
  if (std::ranges::any_of(pending, [](const Pending& item) { return needs_ompl(item.key.method); }))
    baselines::require_ompl();
  prepare_folder(benchmark.folder);

  const std::size_t total = cases.size() * benchmark.methods.size() * benchmark.seeds;
  std::size_t done = total - pending.size();
  if (benchmark.on_progress) benchmark.on_progress(done, total);
  KeptPlanners kept;
  std::size_t planned = 0;
  for (const auto& [index, key, run] : pending) {
    if (std::exchange(planned, index) != index) kept = {};
    *run = make_run(benchmark, cases[index], key, kept);
    // A run that was cut short says nothing of its planner.
    if (benchmark.cancel != nullptr && *benchmark.cancel) return std::nullopt;
    store_run(benchmark.folder / kRuns, key, cases[index].name, *run);
    if (run->verdict != Verdict::kSolved && run->verdict != Verdict::kTimedOut && key.seed == 1 &&
        options.on_warning) {
      options.on_warning(cases[index].name + ": " + name_of(key.method) + ": " + run->message);
    }
    if (benchmark.on_progress) benchmark.on_progress(++done, total);
  }
  return results;
}

std::string write_results(const fs::path& folder, const Results& results) {
  const Table table(results);
  write_whole(folder / "runs.csv", runs_csv(results));
  write_whole(folder / "table.csv", summary_csv(results));
  write_whole(folder / "table.md", markdown_table(table));
  write_whole(folder / "table.tex", latex_table(table));
  write_whole(folder / kReport, html_report(results));
  for (const Results::Row& row : results.rows) {
    write_whole(folder / kLogs / ompl_log_name(row.problem), ompl_log(results, row));
  }
  return text_table(table);
}

}  // namespace kinostitch::bench
