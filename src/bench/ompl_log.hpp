#pragma once

#include <string>

#include "bench/run.hpp"

namespace kinostitch::bench {

/// One problem's runs, as the log of an experiment that OMPL's `ompl_benchmark_statistics` reads.
[[nodiscard]] std::string ompl_log(const Results& results, const Results::Row& row);

/// A file name that differs for each problem's name.
[[nodiscard]] std::string ompl_log_name(const std::string& problem);

}  // namespace kinostitch::bench
