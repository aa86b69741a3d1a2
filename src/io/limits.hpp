#pragma once

#include <cstddef>

// What a file may hold. docs/files.md states the same figures.

namespace kinostitch::io {

inline constexpr std::size_t kMaxTextBytes = std::size_t{64} << 20;
inline constexpr std::size_t kMaxPrimitiveBytes = std::size_t{512} << 20;
inline constexpr int kMaxNesting = 16;
/// Counts keys, values, lists and maps, and again each time that an alias repeats them.
inline constexpr std::size_t kMaxValues = 2'500'000;
inline constexpr std::size_t kMaxKeysInMap = 1000;
inline constexpr std::size_t kMaxKeyBytes = 100;
inline constexpr std::size_t kMaxObstacles = 100'000;
inline constexpr std::size_t kMaxSteps = 100'000;
inline constexpr std::size_t kMaxColumns = 1000;
inline constexpr std::size_t kMaxPrimitives = 1'000'000;

/// The version of the trajectory and primitive files that we write, and the key or column that holds it.
inline constexpr int kFormatVersion = 1;
inline constexpr const char* kFormatKey = "kinostitch_format";

}  // namespace kinostitch::io
