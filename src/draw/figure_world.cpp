// A panel's map, obstacles that stand or move, margin and bounds.

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "draw/figure_marks.hpp"
#include "draw/palette.hpp"

namespace kinostitch::draw {
namespace {

/// XML parsers refuse attributes of many megabytes.
constexpr std::size_t kLongestPath = 1'000'000;
constexpr int kHeightShades = 8;

std::string silhouette_of(const Solid& solid, const Panel& panel) {
  if (solid.is_ball()) return panel.circle(solid.center, solid.radius);
  if (!solid.is_concave) return panel.silhouette(solid.corners());
  // The page's y points down, and shapes that share a path must wind alike.
  return panel.polygon({solid.footprint.rbegin(), solid.footprint.rend()});
}

/// As few paths as possible: they are small, and show no seams where solids meet.
std::string merged(std::span<const Solid> solids, const Panel& panel) {
  std::string content;
  std::string data;
  for (const Solid& solid : solids) {
    data += silhouette_of(solid, panel);
    if (data.size() < kLongestPath) continue;
    content += path(data);
    data.clear();
  }
  return content + path(data);
}

/// The highest tops, lit. Without them, walls of one height are one grey shape.
std::string tops_of(std::span<const Solid> cells, const Panel& panel) {
  std::vector<Solid> tops;
  for (const Solid& cell : cells) {
    if (cell.top < cells.back().top) continue;
    tops.push_back(cell);
    tops.back().bottom = cell.top;
  }
  return tops.empty() ? "" : group("map-tops", R"(fill="#c3c8d0")", merged(tops, panel));
}

/// In space, the higher the darker.
std::string map_of(const Scene& scene, const Panel& panel) {
  std::string content;
  for (std::span rest(scene.cells); !rest.empty();) {
    const auto shade_of = [&](const Solid& cell) {
      const double range = scene.cells.back().top - scene.view.min.z;
      return range > 0 ? static_cast<int>(kHeightShades * (cell.top - scene.view.min.z) / range)
                       : kHeightShades;
    };
    const int shade = shade_of(rest.front());
    const auto end =
        std::find_if(rest.begin(), rest.end(), [&](const Solid& cell) { return shade_of(cell) != shade; });
    const int red = 230 - 12 * shade;
    content += group("map", fmt::format(R"(fill="#{:02x}{:02x}{:02x}")", red, red + 5, red + 13),
                     merged({rest.begin(), end}, panel));
    rest = {end, rest.end()};
  }
  return panel.is_oblique() ? content + tops_of(scene.cells, panel) : content;
}

/// A lit top and a shaded side give a solid its depth.
std::string shaded(const Solid& solid, const Panel& panel) {
  std::string content = path(silhouette_of(solid, panel));
  if (solid.is_ball()) {
    return content + path(panel.polygon(regular_polygon(solid.center, solid.radius, 32)),
                          R"(fill="none" stroke-opacity="0.4")");
  }
  const Polyline corners = solid.corners();
  const std::size_t sides = solid.footprint.size();
  const Point up = corners[sides] - corners[0];
  for (std::size_t i = 0; i < sides && !solid.is_round(); ++i) {
    const std::size_t next = (i + 1) % sides;
    const Point outward = cross(corners[next] - corners[i], up);
    if (dot(outward, panel.toward()) <= 0 || cross(panel.toward(), outward).z <= 0) continue;
    content += path(panel.polygon({corners[i], corners[next], corners[next + sides], corners[i + sides]}),
                    fmt::format(R"(fill="{}" fill-opacity="0.3")", palette::kEdge));
  }
  const auto lid = corners.begin() + (dot(up, panel.toward()) < 0 ? 0 : count_of(solid.footprint));
  return content + path(panel.polygon({lid, lid + count_of(solid.footprint)}), R"(fill="#fff")");
}

/// In space, from back to front.
std::string stacked(std::span<const Solid> solids, const Panel& panel) {
  std::vector<const Solid*> order;
  for (const Solid& solid : solids) order.push_back(&solid);
  std::ranges::stable_sort(order, {}, [&](const Solid* solid) { return dot(solid->center, panel.toward()); });
  std::string content;
  for (const Solid* solid : order)
    content += panel.is_oblique() ? shaded(*solid, panel) : path(silhouette_of(*solid, panel));
  return content;
}

std::string obstacles_of(const Scene& scene, const Panel& panel) {
  const std::string style = fmt::format(R"(fill="{}" stroke="{}" )", palette::kObstacle, palette::kEdge);
  // Thinner edges for a crowd, which would otherwise be all edge.
  const double edge = scene.obstacles.size() > 1000 ? 0.25 : 0.7;
  if (scene.dimensions == 2) {
    // The fill goes over the edges, and so hides those inside walls that overlap.
    const std::string shapes = merged(scene.obstacles, panel);
    return group("edges", style + fmt::format(R"(stroke-width="{}")", 2 * edge), shapes) +
           group("obstacles", fmt::format(R"(fill="{}")", palette::kObstacle), shapes);
  }
  return group("obstacles", style + fmt::format(R"(stroke-width="{}" fill-opacity="0.5")", edge),
               stacked(scene.obstacles, panel));
}

std::string passers_at(const Scene& scene, const Panel& panel, double seconds, double opacity) {
  std::vector<Obstacle> placed;
  for (const Passer& passer : scene.passers) placed.push_back(passer.obstacle_after(seconds));
  const std::vector<Solid> solids = solids_within(scene.view, placed);
  return group("moving", filled(palette::kMoving, opacity, 0.8),
               scene.dimensions == 2 ? merged(solids, panel) : stacked(solids, panel));
}

/// Path data for one at the end of a line.
std::string arrowhead(const Polyline& line, const Panel& panel) {
  constexpr double kLength = 7;
  const Point tip = panel.project(line.back());
  const Point way = tip - panel.project(line.end()[-2]);
  if (norm(way) < 1e-6) return {};
  const Point back = -kLength / norm(way) * way;
  const Point left = back + 0.45 * Point{-back.y, back.x};
  const Point right = 2 * back - left;
  return fmt::format("M{} {}l{} {} {} {}", pixels(tip.x + left.x), pixels(tip.y + left.y), pixels(-left.x),
                     pixels(-left.y), pixels(right.x), pixels(right.y));
}

}  // namespace

std::string tracks_layer(const Scene& scene, const Panel& panel) {
  const bool crowd = scene.passers.size() > kCrowd;
  std::string lines;
  std::string heads;
  for (const Passer& passer : scene.passers) {
    for (const Polyline& line : passer.track_within(scene.view, 0, scene.duration)) {
      lines += plain_line(line, panel);
      if (!crowd) heads += arrowhead(line, panel);
    }
  }
  // Where a crowd stood at the start says little, and would hide the robot's way.
  if (crowd) return group("tracks", stroked(palette::kMoving, 0.6, R"(stroke-opacity="0.35")"), path(lines));
  return group("tracks", stroked(palette::kMoving, 1.2), path(lines, kDashed) + path(heads)) +
         passers_at(scene, panel, 0, 0.3);
}

std::string passers_layer(const Scene& scene, const Panel& panel, double seconds) {
  std::string trails;
  for (const Passer& passer : scene.passers) {
    for (const Polyline& line :
         passer.track_within(scene.view, std::max(seconds - scene.trail(), 0.0), seconds))
      trails += plain_line(line, panel);
  }
  return group("trails", stroked(palette::kMoving, 1, R"(stroke-opacity="0.6")"), path(trails)) +
         passers_at(scene, panel, seconds, 0.55);
}

std::string world_layer(const Scene& scene, const Panel& panel) {
  std::string content;
  if (scene.margin > 0) {
    content = group("margin",
                    fmt::format(R"(fill="{0}" stroke="{0}" stroke-width="{1}" opacity="0.3")",
                                palette::kObstacle, pixels(2 * scene.margin * panel.scale())),
                    merged(scene.cells, panel) + merged(scene.obstacles, panel));
  }
  content += map_of(scene, panel) + obstacles_of(scene, panel);
  if (scene.bounds && !panel.is_oblique()) {
    content += group(
        "bounds",
        fmt::format(R"(fill="none" stroke="{}" stroke-width="0.7" stroke-dasharray="1 3")", palette::kEdge),
        path(panel.silhouette(scene.bounds->corners())));
  }
  return content;
}

}  // namespace kinostitch::draw
