#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "kinostitch/fleet.hpp"
#include "kinostitch/io.hpp"

namespace kinostitch::bench {

struct Case {
  /// The file's folder and stem, such as "car1_v0/kink_0", and more of its path if another has the same. It
  /// is UTF-8 with no control characters, and may hold anything else.
  std::string name;
  std::filesystem::path file;
  std::variant<Problem, FleetProblem> problem;
  /// Changes with the problem or its robot, and not with the file's name or layout.
  std::uint64_t fingerprint = 0;
};

/// Reads the problem files among `paths` and under those that are folders, but for `skipped`, in order. In a
/// folder, a problem is a YAML or JSON file with `robots`. Throws InputError for one that is malformed, and
/// for a path that holds none.
[[nodiscard]] std::vector<Case> load_suite(const std::vector<std::filesystem::path>& paths,
                                           const std::filesystem::path& skipped, const LoadOptions& options);

}  // namespace kinostitch::bench
