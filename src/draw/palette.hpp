#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

/// Colours, shared by the figure and the page. Those that carry meaning are Okabe and Ito's, which stay
/// apart for colour-blind readers.
namespace kinostitch::draw::palette {

inline constexpr std::string_view kInk = "#2b313a";
inline constexpr std::string_view kGrid = "#e4e7eb";
inline constexpr std::string_view kObstacle = "#aab1bb";
inline constexpr std::string_view kEdge = "#5d6673";
inline constexpr std::string_view kMoving = "#8a6240";
inline constexpr std::string_view kStart = "#009e73";
inline constexpr std::string_view kGoal = "#d55e00";
inline constexpr std::string_view kVia = "#7a4fb5";
inline constexpr std::string_view kMotion = "#0072b2";
inline constexpr std::string_view kReverse = "#e69f00";
inline constexpr std::string_view kForwardTree = "#56b4e9";
inline constexpr std::string_view kBackwardTree = "#e69f00";
inline constexpr std::string_view kGuess = "#b5458a";
/// Of a frame's x, y and z, as robotics has them.
inline constexpr std::array<std::string_view, 3> kAxes{"#d7191c", "#1a9641", "#2b4bdb"};

/// Of a fleet's robot.
std::string of_robot(std::size_t index);
/// Mixed with white.
std::string paler(std::string_view colour);

}  // namespace kinostitch::draw::palette
