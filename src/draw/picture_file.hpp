#pragma once

#include <filesystem>

namespace kinostitch::draw {

enum class Format { kSvg, kHtml };

/// By the extension, in either case. Throws InputError for any other.
Format format_of(const std::filesystem::path& file);

}  // namespace kinostitch::draw
