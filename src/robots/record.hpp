#pragma once

#include <string>

#include "robots/model.hpp"

namespace kinostitch {

/// Turns a system's equations into a Model. Throws InputError if they don't fit the description.
[[nodiscard]] Model record_model(std::string name, Description description,
                                 const detail::EquationsOf& equations);

}  // namespace kinostitch
