#include "draw/palette.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace kinostitch::draw::palette {

std::string of_robot(std::size_t index) {
  constexpr std::array<std::string_view, 7> kFirst{kMotion,  kGoal, kStart,      "#cc79a7",
                                                   kReverse, kVia,  kForwardTree};
  if (index < kFirst.size()) return std::string(kFirst[index]);
  // Steps of irrational size in hue and lightness keep near numbers apart, and never come round again.
  const auto turn = [&](double step) { return std::fmod(step * static_cast<double>(index), 1); };
  const double hue = turn(0.381966);
  const double lightness = 0.3 + 0.22 * turn(0.414214);
  const auto channel = [&](double offset) {
    const double k = std::fmod(offset + 12 * hue, 12);
    const double swing = 0.6 * std::min(lightness, 1 - lightness);
    return std::lround(255 * (lightness - swing * std::clamp(std::min(k - 3, 9 - k), -1.0, 1.0)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(8), channel(4));
}

std::string paler(std::string_view colour) {
  std::string result = "#";
  for (const std::size_t at : {1, 3, 5})
    result +=
        fmt::format("{:02x}", 255 - (255 - std::stoi(std::string(colour.substr(at, 2)), nullptr, 16)) / 3);
  return result;
}

}  // namespace kinostitch::draw::palette
