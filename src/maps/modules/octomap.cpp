#include <octomap/ColorOcTree.h>
#include <octomap/OcTree.h>

#include <sstream>

#include "maps/modules/interface.hpp"

namespace kinostitch::maps {
namespace {

template <class Tree>
void read(std::string_view nodes, bool binary, std::vector<OctreeLeaf>& leaves) {
  Tree tree(1.0);
  std::istringstream stream{std::string(nodes)};
  binary ? tree.readBinaryData(stream) : tree.readData(stream);
  const int depth = static_cast<int>(tree.getTreeDepth());
  for (auto leaf = tree.begin_leafs(), end = tree.end_leafs(); leaf != end; ++leaf) {
    const int size = 1 << (depth - leaf.getDepth());
    const auto first = [&](int axis) {
      return static_cast<std::int16_t>((leaf.getKey()[axis] & -size) - (1 << (depth - 1)));
    };
    leaves.push_back({{first(0), first(1), first(2)}, tree.isNodeOccupied(*leaf), size});
  }
}

}  // namespace

void kinostitch_read_octree_1(std::string_view nodes, OctreeKind kind, std::vector<OctreeLeaf>& leaves) {
  if (kind == OctreeKind::kFullWithColour) return read<octomap::ColorOcTree>(nodes, false, leaves);
  read<octomap::OcTree>(nodes, kind == OctreeKind::kBinary, leaves);
}

}  // namespace kinostitch::maps
