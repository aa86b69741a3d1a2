#include "draw/panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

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

std::string Panel::loops_round(const Skin& skin) const {
  const Polyline seen = project(skin.vertices);
  // With all triangles wound alike, the edges between those that lie side by side cancel.
  std::multiset<std::pair<int, int>> edges;
  for (std::array corners : skin.triangles) {
    if (cross(seen[corners[1]] - seen[corners[0]], seen[corners[2]] - seen[corners[0]]).z < 0)
      std::swap(corners[1], corners[2]);
    for (int i = 0; i < 3; ++i) {
      const auto opposite = edges.find({corners[(i + 1) % 3], corners[i]});
      if (opposite == edges.end()) {
        edges.emplace(corners[i], corners[(i + 1) % 3]);
      } else {
        edges.erase(opposite);
      }
    }
  }
  // As many edges leave each vertex as reach it, so every walk comes home.
  std::string data;
  while (!edges.empty()) {
    const int home = edges.begin()->first;
    Polyline loop;
    for (int at = home; at != home || loop.empty();
         at = edges.extract(edges.lower_bound({at, 0})).value().second)
      loop.push_back(seen[at]);
    data += closed(steps_through(simplified(loop, 0.1)));
  }
  for (const auto& [center, radius] : skin.balls) data += circle(center, radius);
  return data;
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
