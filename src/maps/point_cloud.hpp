#pragma once

#include <optional>
#include <string_view>
#include <vector>

// Each gives x, y and z of every point in turn, NaN included, and throws InputError without the file's name.

namespace kinostitch::maps {

[[nodiscard]] std::vector<double> read_pcd(std::string_view bytes);

/// Nothing if the file has faces: it is a mesh, whose corners alone would leave holes.
[[nodiscard]] std::optional<std::vector<double>> read_ply(std::string_view bytes);

/// Takes decoded text.
[[nodiscard]] std::vector<double> read_xyz(std::string_view text);

}  // namespace kinostitch::maps
