#pragma once

#include <cstddef>

// What a text file may hold. docs/reference/files.md states the same figures.

namespace kinostitch::text {

inline constexpr std::size_t kMaxTextBytes = std::size_t{64} << 20;
inline constexpr int kMaxNesting = 16;
/// Counts keys, values, lists and maps, and again each time that an alias repeats them.
inline constexpr std::size_t kMaxValues = 2'500'000;
inline constexpr std::size_t kMaxKeysInMap = 1000;
inline constexpr std::size_t kMaxKeyBytes = 100;

}  // namespace kinostitch::text
