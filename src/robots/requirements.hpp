// What the library needs of any robot, checked at each stage of its recording. Each throws InputError.

#pragma once

#include "robots/model.hpp"

namespace kinostitch {

/// The time step, the entries and the distance.
void require_description(const Model& model);
void require_equations(const Model& model, const detail::Equations& equations);
void require_tapes(const Model& model);

}  // namespace kinostitch
