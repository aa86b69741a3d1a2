#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "bench/benchmark.hpp"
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

std::vector<Method> as_methods(const Argument& value) {
  std::vector<Method> methods;
  const std::string text = value.text + ',';
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = text.find(',', begin);
    std::string name = text.substr(begin, end - begin);
    std::erase(name, ' ');
    const auto method = static_cast<Method>(Argument{value.name, name}.as_choice(bench::method_names()));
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
  benchmark.make_fleet_planner = [&] {
    // It outlives the making of its primitives, so a bar of its own would stay in the way.
    return FleetPlanner({.on_progress = [&](double /*share*/) {
      if (interruption.flag()) throw Interrupted();
    }});
  };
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
  print(fmt::format("{}\nThe report is {}\n", bench::write_results(folder, *results),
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
  const std::vector<Option> options{
      {.names = "PATH",
       .value_name = "",
       .help = "Problem files, and folders to look for them in",
       .set = [&paths = arguments->paths](const Argument& value) { paths.emplace_back(value.text); },
       .required = true,
       .repeated = true},
      std::move(output),
      {"--planners", "NAMES", "With commas between them (default: all but sst)",
       [&](const Argument& value) { benchmark.methods = as_methods(value); }},
      {"--seeds", "N", fmt::format("Run seeds 1 to N (default: {})", benchmark.seeds),
       [&](const Argument& value) {
         benchmark.seeds = static_cast<int>(value.as_whole_number(1, kMaxSeeds));
       }},
      models_option(arguments->loading)};
  return {"bench", "Compare planners on a set of problems",
          joined({options, setting_options(Setting::kBench, benchmark.settings)}),
          [arguments] { return run_bench(*arguments); },
          "The planners are idb-rrt-c, idb-rrt-f, idb-astar and, with OMPL, kino-rrt, sst and geo-rrt-to.\n"
          "Each run is stored as it ends, so the same command resumes after Ctrl-C."};
}

}  // namespace kinostitch::cli
