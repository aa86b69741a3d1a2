#pragma once

#include <string>

#include "bench/run.hpp"

namespace kinostitch::bench {

/// One HTML page that needs no other file and no script: the table, and charts for each problem.
[[nodiscard]] std::string html_report(const Results& results);

}  // namespace kinostitch::bench
