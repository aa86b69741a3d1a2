#include "world/solid_tree.hpp"

#include <cstdint>
#include <numeric>

#include "support/numbers.hpp"
#include "world/extent.hpp"

namespace kinostitch::exact {
namespace {

constexpr int kBitsPerAxis = 10;
constexpr std::uint32_t kCells = 1U << kBitsPerAxis;
constexpr Extent kNothing{{kInfinity, kInfinity, kInfinity}, {-kInfinity, -kInfinity, -kInfinity}};

/// Puts two zeros between each of ten bits.
std::uint32_t spread(std::uint32_t bits) {
  bits = (bits | bits << 16) & 0x030000ff;
  bits = (bits | bits << 8) & 0x0300f00f;
  bits = (bits | bits << 4) & 0x030c30c3;
  return (bits | bits << 2) & 0x09249249;
}

std::vector<std::uint32_t> morton_codes(const std::vector<Solid>& solids) {
  Extent all = kNothing;
  for (const Solid& solid : solids) all = joined(all, {solid.center, solid.center});
  const double longest =
      std::max({all.high[0] - all.low[0], all.high[1] - all.low[1], all.high[2] - all.low[2]});
  std::vector<std::uint32_t> codes(solids.size());
  if (!std::isnormal(longest / kCells)) return codes;
  const double scale = (kCells - 1) / longest;
  for (std::size_t i = 0; i < solids.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      codes[i] |= spread(static_cast<std::uint32_t>((solids[i].center[axis] - all.low[axis]) * scale))
                  << axis;
    }
  }
  return codes;
}

void radix_sort(std::vector<int>& order, const std::vector<std::uint32_t>& codes) {
  std::vector<int> sorted(order.size());
  for (int shift = 0; shift < 3 * kBitsPerAxis; shift += kBitsPerAxis) {
    std::array<int, kCells> place{};
    for (const std::uint32_t code : codes) ++place[(code >> shift) % kCells];
    std::exclusive_scan(place.begin(), place.end(), place.begin(), 0);
    for (const int index : order) sorted[place[(codes[index] >> shift) % kCells]++] = index;
    order.swap(sorted);
  }
}

}  // namespace

SolidTree::SolidTree(std::vector<Solid> solids)
    : solids_(std::move(solids)), order_(solids_.size()), levels_(1) {
  std::iota(order_.begin(), order_.end(), 0);
  if (count_of(solids_) > kMostAtTop) radix_sort(order_, morton_codes(solids_));
  levels_[0].reserve(order_.size());
  for (const int index : order_) levels_[0].push_back(solids_[index].extent());

  while (count_of(levels_.back()) > kMostAtTop) {
    const std::vector<Extent>& below = levels_.back();
    std::vector<Extent> above((below.size() + kBranching - 1) / kBranching, kNothing);
    for (std::size_t i = 0; i < below.size(); ++i)
      above[i / kBranching] = joined(above[i / kBranching], below[i]);
    levels_.push_back(std::move(above));
  }
}

}  // namespace kinostitch::exact
