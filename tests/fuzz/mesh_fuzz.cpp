// Triangles into cells. A byte is a coordinate in eighths of a cell, so corners often meet and lie on faces.

#include <cstdlib>

#include "fuzz_target.hpp"
#include "maps/mesh.hpp"

void parse(const std::string& bytes) {
  constexpr double kCell = 0.1;
  std::vector<double> corners(bytes.size() / 9 * 9);
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i] = bytes[i] * kCell / 8;
  const kinostitch::Grid grid = kinostitch::maps::grid_of_mesh(corners, kCell);
  const std::vector<double> low = grid.min();
  const std::vector<double> high = grid.max();
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (corners[i] < low[i % 3] - 1e-9 || corners[i] > high[i % 3] + 1e-9) std::abort();
  }
}
