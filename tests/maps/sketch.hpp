#pragma once

#include <string>
#include <vector>

#include "kinostitch/grid.hpp"

namespace kinostitch::test {

/// A layer of a grid, top row first, with `#` for a blocked cell and `.` for a free one.
using Sketch = std::vector<std::string>;

inline Grid grid_of(const Sketch& rows, Grid::Layout layout) {
  layout.counts = {static_cast<int>(rows[0].size()), static_cast<int>(rows.size())};
  std::vector<std::uint8_t> flags;
  for (std::size_t y = rows.size(); y-- > 0;) {
    for (const char mark : rows[y]) flags.push_back(mark == '#' ? 1 : 0);
  }
  return Grid(layout, flags);
}

inline Sketch sketch_of(const Grid& grid, int z = 0) {
  Sketch rows;
  for (int y = grid.layout().counts[1]; y-- > 0;) {
    rows.emplace_back();
    for (int x = 0; x < grid.layout().counts[0]; ++x) rows.back() += grid.blocked({x, y, z}) ? '#' : '.';
  }
  return rows;
}

template <class Visit>
void each_cell(const Grid::Cell& counts, const Visit& visit) {
  for (int z = 0; z == 0 || z < counts[2]; ++z) {
    for (int y = 0; y < counts[1]; ++y) {
      for (int x = 0; x < counts[0]; ++x) visit(Grid::Cell{x, y, z});
    }
  }
}

}  // namespace kinostitch::test
