// Whatever passes our checks must be safe to give to OctoMap.

#include "fuzz_target.hpp"
#include "maps/octree.hpp"

void parse(const std::string& bytes) { static_cast<void>(kinostitch::maps::read_octree(bytes, false)); }
