#pragma once

#include <atomic>
#include <filesystem>
#include <functional>

#include "bench/run.hpp"
#include "bench/suite.hpp"
#include "settings/table.hpp"

namespace kinostitch::bench {

struct Benchmark {
  std::vector<Method> methods;
  int seeds = 5;
  /// Of every run, but for the seed and the planner.
  GivenSettings settings = {};
  /// Takes the stored runs and the results. It is made if it is missing.
  std::filesystem::path folder = {};

  std::function<Planner(const Robot&)> make_planner = [](const Robot& robot) { return Planner(robot); };
  std::function<FleetPlanner()> make_fleet_planner = [] { return FleetPlanner(); };
  /// Told how many runs are stored, and how many there are in all: at first, and after each.
  std::function<void(std::size_t, std::size_t)> on_progress = {};
  const std::atomic<bool>* cancel = nullptr;
};

/// Makes, one at a time, the runs that the folder does not hold yet. Gives nothing if it is cancelled.
[[nodiscard]] std::optional<Results> run_benchmark(const Benchmark& benchmark, const std::vector<Case>& cases,
                                                   const LoadOptions& options);

/// Writes the tables, the report and OMPL's logs into a folder that `run_benchmark` has used. Returns the
/// table as plain text.
std::string write_results(const std::filesystem::path& folder, const Results& results);

}  // namespace kinostitch::bench
