#pragma once

#include <filesystem>
#include <string_view>

namespace kinostitch::urdf {

/// The file that a name in a file of `folder` stands for. A relative path, or one after `package://`, is
/// looked for in that folder and each above it. A package is then looked for along $ROS_PACKAGE_PATH and
/// $AMENT_PREFIX_PATH. Failing that, the name may have backslashes, a URL's escapes or another case. Throws
/// InputError, which says where it looked.
[[nodiscard]] std::filesystem::path find_resource(std::string_view name, const std::filesystem::path& folder);

}  // namespace kinostitch::urdf
