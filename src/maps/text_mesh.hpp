// Assimp passes over the lines of these formats that it does not understand, and so loses faces or joins the
// wrong corners. Both functions round to single precision, and throw InputError without the file's name.

#pragma once

#include <string_view>

#include "maps/point_cloud.hpp"

namespace kinostitch::maps {

[[nodiscard]] Ply read_obj(std::string_view text);
[[nodiscard]] Ply read_text_stl(std::string_view text);

}  // namespace kinostitch::maps
