#pragma once

#include <cstdlib>
#include <filesystem>

namespace kinostitch {

/// `$XDG_CACHE_HOME/kinostitch`, or `~/.cache/kinostitch`; empty if neither variable is set.
[[nodiscard]] inline std::filesystem::path cache_home() {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache != '\0') return std::filesystem::path(cache) / "kinostitch";
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home != '\0') return std::filesystem::path(home) / ".cache" / "kinostitch";
  return {};
}

}  // namespace kinostitch
