#pragma once

namespace kinostitch::cli {

/// The `kinostitch` command. Returns its exit code, and leaves the process's signal handlers as they were.
int run(int argc, const char* const* argv);

}  // namespace kinostitch::cli
