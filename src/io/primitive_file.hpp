#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kinostitch/robot.hpp"
#include "kinostitch/trajectory.hpp"

namespace kinostitch::io {

/// The primitives in the bytes of a MessagePack file, `{data: [{states, actions}, ...]}`.
[[nodiscard]] std::vector<Trajectory> parse_primitives(std::string_view bytes, const std::string& file,
                                                       const Model& model);

}  // namespace kinostitch::io
