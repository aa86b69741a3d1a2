// What the library asks of the modules. A changed signature needs a new number in its name.

#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kinostitch::maps {

enum class OctreeKind { kBinary, kFull, kFullWithColour };

/// A cube of known cells, counted from the world's origin.
struct OctreeLeaf {
  std::array<std::int16_t, 3> first;
  bool occupied;
  int size;
};

extern "C" {

/// `nodes` is what follows a file's header, and must be known to be sound: OctoMap doesn't check.
void kinostitch_read_octree_1(std::string_view nodes, OctreeKind kind, std::vector<OctreeLeaf>& leaves);

/// Reads `bytes` in the format whose extension is `name`, or if there are none the file `name`. Gives nine
/// coordinates for each triangle, in the frame that Assimp chooses, or else an `error`. With `as_written`,
/// COLLADA's axes stay as they are, whichever it calls up.
void kinostitch_read_mesh_2(const char* name, std::string_view bytes, bool as_written,
                            std::vector<double>& corners, std::string& error);
}

}  // namespace kinostitch::maps
