#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace kinostitch {

/// `write_whole` knows this name even where /dev and /proc are not mounted.
inline constexpr const char* kStandardOutput = "/dev/stdout";

/// The bytes of a file or a pipe. Throws InputError if it can't be read, or holds more than `max_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Leaves `path` with all of `bytes` or as it was, whatever becomes of this process or the disk's free space,
/// and whoever else writes it. Symbolic links are followed; pipes, devices and open descriptors such as
/// /dev/stdout are written in place. The folder must exist. Throws InputError.
void write_whole(const std::filesystem::path& path, std::string_view bytes);

/// Throws the InputError that `write_whole` would, as far as that can be known without touching `path`.
void require_writable(const std::filesystem::path& path);

}  // namespace kinostitch
