#pragma once

#include <cstddef>

// What a file may hold. docs/reference/files.md states the same figures.

namespace kinostitch::io {

inline constexpr std::size_t kMaxTrajectoryBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMaxPrimitiveBytes = std::size_t{512} << 20;
inline constexpr std::size_t kMaxObstacles = 100'000;
inline constexpr std::size_t kMaxMaps = 16;
/// Of a primitive, and of a guess that is sampled anew.
inline constexpr std::size_t kMaxSteps = 100'000;
inline constexpr std::size_t kMaxColumns = 1000;
inline constexpr std::size_t kMaxPrimitives = 1'000'000;

}  // namespace kinostitch::io
