#pragma once

#include "bench/ompl/module.hpp"

namespace kinostitch::bench {

/// Loads OMPL's planners for good. Throws InputError, saying what to install, if the build has none.
const Module& load_module();

}  // namespace kinostitch::bench
