#include "world/tile_cover.hpp"

#include <algorithm>
#include <bit>

#include "support/numbers.hpp"
#include "world/lattice.hpp"

namespace kinostitch {
namespace {

/// The unbroken run of set bits that holds bit `x`.
std::uint64_t run_around(std::uint64_t bits, int x) {
  if ((bits >> x & 1) == 0) return 0;
  const int first = x + 1 - std::countl_one(bits << (kWordBits - 1 - x));
  return low_bits(std::countr_one(bits >> first)) << first;
}

/// A box that grows from one cell, a face at a time.
struct Growth {
  /// Adds a slice on one side if all of it is blocked, or enough of it to leave the box no thinner.
  bool extend(int axis, bool upward) {
    const int slice = upward ? high[axis] : low[axis] - 1;
    if (slice < 0 || slice >= counts[axis]) return false;
    const std::array stride{1, counts[0]};
    const int other = 1 - axis;
    std::uint64_t bits = run;
    for (int i = low[other]; i < high[other]; ++i) bits &= words[slice * stride[axis] + i * stride[other]];
    if (bits != run) {
      bits = run_around(bits, x);
      const int length = high[axis] - low[axis];
      if (std::popcount(bits) <= length) return false;
    }
    run = bits;
    low[axis] = std::min(low[axis], slice);
    high[axis] = std::max(high[axis], slice + 1);
    return true;
  }

  std::span<const std::uint64_t> words;
  /// These three are along y and z.
  std::array<int, 2> counts;
  std::array<int, 2> low;
  std::array<int, 2> high;
  int x;
  std::uint64_t run;
};

}  // namespace

void cover_tile(std::span<const std::uint64_t> words, int rows, std::vector<std::uint64_t>& left,
                std::vector<TileBox>& boxes) {
  left.assign(words.begin(), words.end());
  for (int i = 0; i < count_of(left); ++i) {
    while (left[i] != 0) {
      const int x = std::countr_zero(left[i]);
      const int y = i % rows;
      const int z = i / rows;
      Growth box{words, {rows, count_of(words) / rows}, {y, z}, {y + 1, z + 1}, x, run_around(words[i], x)};
      for (unsigned open = 0b1111, side = 0; open != 0; side = (side + 1) % 4) {
        if ((open >> side & 1) != 0 && !box.extend(side % 2, side < 2)) open &= ~(1U << side);
      }
      for (int layer = z; layer < box.high[1]; ++layer) {
        for (int row = box.low[0]; row < box.high[0]; ++row) left[layer * rows + row] &= ~box.run;
      }
      const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
      boxes.push_back({{byte(std::countr_zero(box.run)), byte(box.low[0]), byte(box.low[1])},
                       {byte(kWordBits - std::countl_zero(box.run)), byte(box.high[0]), byte(box.high[1])}});
    }
  }
}

}  // namespace kinostitch
