#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "draw/scene.hpp"

namespace kinostitch::draw {

enum class Swatch { kArea, kLine, kDashed };

struct LegendItem {
  std::string text;
  std::string_view colour;
  Swatch swatch = Swatch::kArea;
};

/// Names what the scene shows, and nothing that it doesn't.
std::vector<LegendItem> legend_of(const Scene& scene);

}  // namespace kinostitch::draw
