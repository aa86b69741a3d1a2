#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace kinostitch {

/// A box of a tile's cells, from `low` up to but not including `high`.
struct TileBox {
  std::array<std::uint8_t, 3> low;
  std::array<std::uint8_t, 3> high;
};

/// Appends few, fat boxes whose union is exactly the set bits. They may overlap. A word is a row along x, and
/// `rows` of them are a layer; there are at most 64 of each. `left` is scratch space.
void cover_tile(std::span<const std::uint64_t> words, int rows, std::vector<std::uint64_t>& left,
                std::vector<TileBox>& boxes);

}  // namespace kinostitch
