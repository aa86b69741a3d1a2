#pragma once

#include <string>
#include <string_view>

#include "bench/run.hpp"

// SVG for the report, whose style sheet they rely on. `runs` holds those of each of `methods`.

namespace kinostitch::bench {

using RunsByMethod = std::vector<std::vector<Run>>;

[[nodiscard]] std::string_view colour_of(Method method);

/// A box for each planner, of the solved runs' times or costs.
[[nodiscard]] std::string box_plot(const std::vector<Method>& methods, const RunsByMethod& runs,
                                   double Run::*member);

/// The share of all runs that were solved by each time, up to the timeout.
[[nodiscard]] std::string success_curves(const std::vector<Method>& methods, const RunsByMethod& runs,
                                         double timeout, double width);

}  // namespace kinostitch::bench
