#include "maps/octree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "maps/cursor.hpp"
#include "maps/files.hpp"
#include "maps/modules/interface.hpp"
#include "support/numbers.hpp"
#include "world/lattice.hpp"

namespace kinostitch::maps {
namespace {

constexpr int kDepth = 16;
/// OctoMap takes some 60 bytes for each.
constexpr std::size_t kMaxNodes = 50'000'000;

struct OctreeHeader {
  OctreeKind kind = OctreeKind::kBinary;
  double resolution = 0;
  std::size_t nodes = 0;
};

OctreeHeader read_octree_header(Cursor& cursor) {
  const std::string_view first = cursor.line();
  const bool binary = first.starts_with("# Octomap OcTree binary file");
  if (!binary && !first.starts_with("# Octomap OcTree file")) throw InputError("this is not an OctoMap file");
  OctreeHeader header;
  std::string_view id;
  for (auto words = cursor.words(); words[0] != "data"; words = cursor.words()) {
    if (words[0] == "id") id = words.back();
    if (words[0] == "size") header.nodes = cursor.count(words.back());
    if (words[0] == "res") header.resolution = cursor.number(words.back());
  }
  require_resolution(header.resolution);
  if (header.nodes == 0) throw InputError("this OctoMap has no known cells");
  if (header.nodes > kMaxNodes)
    throw InputError(fmt::format("{} nodes are past the limit of {}", header.nodes, kMaxNodes));
  if (binary) return header;
  // A stamped tree doesn't store its times, and 1 is the plain tree's old name.
  if (id != "OcTree" && id != "OcTreeStamped" && id != "1" && id != "ColorOcTree") {
    throw InputError(fmt::format("a tree of type '{}' is not read; convert it to .bt", id.substr(0, 40)));
  }
  header.kind = id == "ColorOcTree" ? OctreeKind::kFullWithColour : OctreeKind::kFull;
  return header;
}

/// Counts a node and those below it. On data that is cut short or too deep, OctoMap would overflow the stack.
std::size_t count_nodes(Cursor& cursor, OctreeKind kind, int depth) {
  std::size_t count = 1;
  int branches = 0;
  if (kind == OctreeKind::kBinary) {
    // Two bits for each child: both are set for one with children, and one for a leaf.
    const auto bits = static_cast<unsigned>(Scalar{Scalar::Kind::kUnsigned, 2}.decode(cursor.take(2).data()));
    count += std::popcount((bits ^ bits >> 1) & 0x5555);
    branches = std::popcount(bits & bits >> 1 & 0x5555);
  } else {
    branches =
        std::popcount(static_cast<std::uint8_t>(cursor.take(kind == OctreeKind::kFull ? 5 : 8).back()));
  }
  if (depth == kDepth && count + branches > 1)
    throw InputError("this OctoMap is damaged: its tree is too deep");
  for (int i = 0; i < branches; ++i) count += count_nodes(cursor, kind, depth + 1);
  return count;
}

}  // namespace

Grid read_octree(std::string_view bytes, bool unknown_blocks) {
  Cursor cursor(bytes);
  const OctreeHeader header = read_octree_header(cursor);
  const std::string_view nodes = cursor.rest();
  if (const std::size_t count = count_nodes(cursor, header.kind, 0); count != header.nodes) {
    throw InputError(fmt::format("this OctoMap is damaged: it has {} nodes, not {}", count, header.nodes));
  }
  std::vector<OctreeLeaf> leaves;
  module_function<decltype(kinostitch_read_octree_1)>("octomap", "kinostitch_read_octree_1")(
      nodes, header.kind, leaves);

  std::array low{kInfinity, kInfinity, kInfinity};
  std::array high{-kInfinity, -kInfinity, -kInfinity};
  for (const OctreeLeaf& leaf : leaves) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min<double>(low[axis], leaf.first[axis]);
      high[axis] = std::max<double>(high[axis], leaf.first[axis] + leaf.size);
    }
  }
  Grid::Layout layout = lattice_between(low, high, header.resolution);
  layout.enclosed = unknown_blocks;
  Grid grid(layout);
  grid.fill({}, layout.counts, unknown_blocks);
  for (const OctreeLeaf& leaf : leaves) {
    if (leaf.occupied == unknown_blocks) continue;
    const auto along = [&](int axis) { return leaf.first[axis] - static_cast<int>(low[axis]); };
    grid.fill({along(0), along(1), along(2)}, {leaf.size, leaf.size, leaf.size}, leaf.occupied);
  }
  return grid;
}

}  // namespace kinostitch::maps
