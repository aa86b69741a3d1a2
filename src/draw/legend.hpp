#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "draw/scene.hpp"

namespace kinostitch::draw {

struct LegendItem {
  std::string text;
  std::string_view colour;
  bool is_line = false;
};

/// Names what the scene shows, and nothing that it doesn't.
std::vector<LegendItem> legend_of(const Scene& scene);

}  // namespace kinostitch::draw
