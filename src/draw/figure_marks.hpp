// What the layers of a figure draw a robot with.

#pragma once

#include "draw/panel.hpp"

namespace kinostitch::draw {

inline constexpr std::string_view kDashed = R"(stroke-dasharray="4 3")";

// The attributes of a group.

std::string stroked(std::string_view colour, double width, std::string_view more = {});
std::string filled(std::string_view colour, double opacity, double width, std::string_view more = {});

/// In the style of the group that it is put in.
std::string outline_of(const Actor& robot, const Panel& panel, const Stance& stance);
/// The same, with a ring round a robot that is too small to see.
std::string findable(const Actor& robot, const Panel& panel, const Stance& stance);
/// An arm's links that move, each hiding those behind it, as a group of that name.
std::string arm_in(std::string_view name, std::string_view colour, double opacity, const Scene& scene,
                   const Panel& panel, const Stance& stance);
/// Those that don't move.
std::string arm_base(const Scene& scene, const Panel& panel);
/// A ring at an arm's pose goal, and its axes.
std::string target_mark(const Actor& arm, const Panel& panel);
/// The number of a robot of a fleet, beside it.
std::string number_of(const Scene& scene, std::size_t index, const Panel& panel, const Stance& stance);

/// Path data without the points that the eye would not miss.
std::string plain_line(const Polyline& points, const Panel& panel);

bool is_hidden(const Scene& scene, const Panel& panel, Point point);

}  // namespace kinostitch::draw
