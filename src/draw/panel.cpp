#include "draw/panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "draw/text.hpp"

namespace kinostitch::draw {
namespace {

/// Path data in relative steps, which are short. Rounding the points first keeps errors from adding up.
std::string steps_through(const Polyline& points) {
  std::string data;
  Point pen;
  for (const Point exact : points) {
    const Point point{std::round(exact.x * 100) / 100, std::round(exact.y * 100) / 100};
    const Point step = point - pen;
    if (data.empty()) {
      data = fmt::format("M{} {}", pixels(point.x), pixels(point.y));
    } else if (step.y == 0) {
      if (step.x != 0) data += 'h' + pixels(step.x);
    } else {
      data += step.x == 0 ? 'v' + pixels(step.y) : fmt::format("l{} {}", pixels(step.x), pixels(step.y));
    }
    pen = point;
  }
  return data;
}

std::string closed(const std::string& data) { return data.empty() ? data : data + 'z'; }

}  // namespace

Panel::Panel(const Box& view, double azimuth, double elevation, Point room)
    : right_{std::cos(azimuth), std::sin(azimuth)},
      up_{-right_.y * std::sin(elevation), right_.x * std::sin(elevation), std::cos(elevation)},
      origin_(view.min) {
  Box seen;
  for (const Point corner : project(view.corners())) seen.grow(corner);
  scale_ = std::min(room.x / seen.size().x, room.y / seen.size().y);
  offset_ = -scale_ * seen.min;
  size_ = scale_ * seen.size();
}

Point Panel::project(Point point) const {
  return offset_ + scale_ * Point{dot(point - origin_, right_), -dot(point - origin_, up_)};
}

Polyline Panel::project(Polyline line) const {
  for (Point& point : line) point = project(point);
  return line;
}

bool Panel::is_oblique() const {
  const Point direction = toward();
  return std::max({std::abs(direction.x), std::abs(direction.y), std::abs(direction.z)}) < 0.999;
}

std::string Panel::line(const Polyline& points) const { return steps_through(project(points)); }

std::string Panel::polygon(const Polyline& corners) const { return closed(line(corners)); }

std::string Panel::silhouette(const Polyline& points) const {
  return closed(steps_through(convex_hull(project(points))));
}

std::string Panel::circle(Point center, double radius) const {
  const Point at = project(center);
  const double r = std::round(radius * scale_ * 100) / 100;
  return fmt::format("M{0} {1}a{2} {2} 0 0 1 {3} 0a{2} {2} 0 0 1 -{3} 0z", pixels(at.x - r), pixels(at.y),
                     pixels(r), pixels(2 * r));
}

std::string pixels(double value) { return decimal(value, 2); }

std::string path(std::string_view data, std::string_view attributes) {
  if (data.empty()) return {};
  return fmt::format("<path d=\"{}\"{}{}/>\n", data, attributes.empty() ? "" : " ", attributes);
}

std::string group(std::string_view name, std::string_view attributes, std::string_view content) {
  if (content.empty()) return {};
  return fmt::format("<g class=\"{}\" {}>\n{}</g>\n", name, attributes, content);
}

std::string label(Point at, std::string_view anchor, std::string_view text) {
  return fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\">{}</text>\n", pixels(at.x), pixels(at.y),
                     anchor, escaped(text));
}

}  // namespace kinostitch::draw
