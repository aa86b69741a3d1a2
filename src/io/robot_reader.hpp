#pragma once

#include <filesystem>
#include <string>

#include "kinostitch/io.hpp"
#include "text/parameters.hpp"

namespace kinostitch::io {

/// The robot that a robot file's tree describes, with its unknown keys reported. The paths in it start from
/// `folder`.
[[nodiscard]] Robot read_robot(const std::string& name, const Parameters& tree, const LoadOptions& options,
                               const std::filesystem::path& folder = {});

/// The robot that a problem's `type` names: in the models folder, beside `problem_file`, or built in.
[[nodiscard]] Robot find_robot(const Parameters& type, const std::filesystem::path& problem_file,
                               const LoadOptions& options);

/// The file that `find_robot` reads for this name. Empty if there is none.
[[nodiscard]] std::filesystem::path find_robot_file(const std::string& name,
                                                    const std::filesystem::path& problem_file,
                                                    const LoadOptions& options);

}  // namespace kinostitch::io
