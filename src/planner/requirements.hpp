// Each throws InputError, naming the argument and the cause.
#pragma once

#include "kinostitch/planner.hpp"
#include "robots/model.hpp"

namespace kinostitch {

void validate_settings(const Model& model, const Settings& settings);
/// What `Planner::repair` takes.
void validate_guess(const Model& model, const Trajectory& guess);

[[nodiscard]] bool all_finite(const Rows& rows);

}  // namespace kinostitch
