#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "bench/benchmark.hpp"
#include "bench/tables.hpp"
#include "cli/planning.hpp"
#include "cli/terminal.hpp"

namespace kinostitch::cli {
namespace {

using bench::Method;

constexpr int kMaxSeeds = 10'000;

struct BenchArguments {
  std::vector<std::filesystem::path> paths;
  /// By default, the columns of the paper's table.
  bench::Benchmark benchmark{{Method::kIdbRrtForward, Method::kIdbRrtConnect, Method::kGeoRrtTo,
                              Method::kIdbAStar, Method::kKinoRrt}};
  LoadOptions loading = loading_with_warnings();
};

std::vector<Method> as_methods(const Parameters& value) {
  std::vector<Method> methods;
  const std::string text = value.as_text() + ',';
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = text.find(',', begin);
    std::string name = text.substr(begin, end - begin);
    std::erase(name, ' ');
    const Method method = as_method(Parameters().add(value.key(), Parameters::Kind::kScalar, name));
    if (std::ranges::count(methods, method) == 0) methods.push_back(method);
  }
  return methods;
}

std::optional<bench::Results> run_with_progress(const BenchArguments& arguments) {
  const std::vector<bench::Case> cases =
      bench::load_suite(arguments.paths, arguments.benchmark.folder, arguments.loading);
  const Interruption interruption;
  std::optional<ProgressBar> bar;
  bool begun = false;
  bench::Benchmark benchmark = arguments.benchmark;
  benchmark.cancel = &interruption.flag();
  benchmark.make_planner = [&](const Robot& robot) { return make_planner(robot, interruption); };
  benchmark.on_progress = [&](std::size_t done, std::size_t total) {
    if (!begun && done > 0) complain(fmt::format("{} of the {} runs are already stored", done, total));
    begun = true;
    bar.emplace(fmt::format("{} of {} runs", done, total))
        .show(static_cast<double>(done) / static_cast<double>(total));
  };
  LoadOptions options = arguments.loading;
  options.on_warning = [&](const std::string& message) {
    bar.reset();
    arguments.loading.on_warning(message);
  };
  try {
    return bench::run_benchmark(benchmark, cases, options);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

int run_bench(const BenchArguments& arguments) {
  const std::filesystem::path& folder = arguments.benchmark.folder;
  const std::optional<bench::Results> results = run_with_progress(arguments);
  if (!results) {
    complain(fmt::format("interrupted; the runs so far are in {}, and the same command goes on from there",
                         folder.string()));
    return kInterrupted;
  }
  bench::write_results(folder, *results);
  print(fmt::format("{}\nThe report is {}\n", bench::text_table(bench::Table(*results)),
                    (folder / "report.html").string()));
  return kSuccess;
}

}  // namespace

Command bench_command() {
  const auto arguments = std::make_shared<BenchArguments>();
  bench::Benchmark& benchmark = arguments->benchmark;
  Option output =
      path_option("-o,--output", "The folder for the runs, the tables and the report", benchmark.folder);
  output.value_name = "DIR";
  output.required = true;
  return {
      "bench",
      "Compare planners on a set of problems",
      {{.names = "PATH",
        .value_name = "",
        .help = "Problem files, and folders to look for them in",
        .set = [&paths = arguments->paths](const Parameters& value) { paths.emplace_back(value.as_text()); },
        .required = true,
        .repeated = true},
       std::move(output),
       {"--planners", "NAMES", "With commas between them (default: all but sst)",
        [&](const Parameters& value) { benchmark.methods = as_methods(value); }},
       {"--seeds", "N", fmt::format("Run seeds 1 to N (default: {})", benchmark.seeds),
        [&](const Parameters& value) {
          benchmark.seeds = static_cast<int>(as_whole_number(value, 1, kMaxSeeds));
        }},
       {"--timeout", "SECONDS", fmt::format("Time allowed for each run (default: {:g})", benchmark.timeout),
        [&](const Parameters& value) { benchmark.timeout = value.as_number(Parameters::Range::kPositive); }},
       models_option(arguments->loading)},
      [arguments] { return run_bench(*arguments); },
      "The planners are idb-rrt-c, idb-rrt-f, idb-astar and, with OMPL, kino-rrt, sst and geo-rrt-to.\n"
      "Each run is stored as it ends, so the same command resumes after Ctrl-C."};
}

}  // namespace kinostitch::cli
