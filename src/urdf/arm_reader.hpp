#pragma once

#include <filesystem>
#include <string>

#include "kinostitch/load_options.hpp"
#include "kinostitch/robot.hpp"
#include "text/parameters.hpp"

namespace kinostitch::urdf {

/// Whether a robot's file says `dynamics: urdf`.
[[nodiscard]] bool is_arm(const Parameters& file);

/// The arm of such a file, whose paths start from `folder`. Throws InputError.
[[nodiscard]] Robot read_arm(const std::string& name, const Parameters& file,
                             const std::filesystem::path& folder, const LoadOptions& options);

}  // namespace kinostitch::urdf
