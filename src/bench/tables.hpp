#pragma once

#include <string>

#include "bench/summary.hpp"

// A problem's name comes from a user's files, and stays plain text in every format.

namespace kinostitch::bench {

[[nodiscard]] std::string text_table(const Table& table);
[[nodiscard]] std::string markdown_table(const Table& table);
/// A `table*` for a document that uses booktabs.
[[nodiscard]] std::string latex_table(const Table& table);

/// A line for each problem and planner.
[[nodiscard]] std::string summary_csv(const Results& results);
/// A line for each run.
[[nodiscard]] std::string runs_csv(const Results& results);

}  // namespace kinostitch::bench
