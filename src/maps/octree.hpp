#pragma once

#include <string_view>

#include "kinostitch/grid.hpp"

namespace kinostitch::maps {

/// The grid around the known cells of an OctoMap .bt or .ot file. Throws InputError, without the file's name.
[[nodiscard]] Grid read_octree(std::string_view bytes, bool unknown_blocks);

}  // namespace kinostitch::maps
