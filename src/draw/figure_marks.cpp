#include "draw/figure_marks.hpp"

#include <fmt/core.h>

#include <numeric>

#include "draw/palette.hpp"

namespace kinostitch::draw {
namespace {

/// A robot whose radius is fewer pixels than this gets a ring, so that it can be found.
constexpr double kSmallRobot = 5;

/// From back to front, and faint behind an obstacle.
std::string links_of(const Scene& scene, const Panel& panel, const Stance& stance, bool fixed) {
  std::vector<std::size_t> order(stance.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return dot(stance[i].center, panel.toward()); });
  std::string content;
  for (const std::size_t i : order) {
    const Part& link = scene.robots.front().parts[i];
    if (link.is_fixed != fixed) continue;
    content += path(panel.loops_round(link.skin.placed(stance[i])),
                    is_hidden(scene, panel, stance[i].center) ? R"(opacity="0.55")" : "");
  }
  return content;
}

/// The fill goes over the edges, and so hides those inside a link.
std::string link_style(std::string_view colour, double opacity) {
  return fmt::format(R"(fill="{}" stroke="{}" stroke-width="1.8" paint-order="stroke" opacity="{:.2f}")",
                     palette::paler(colour), colour, opacity);
}

}  // namespace

std::string stroked(std::string_view colour, double width, std::string_view more) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}" {})", colour, width, more);
}

std::string filled(std::string_view colour, double opacity, double width, std::string_view more) {
  return fmt::format(R"(fill="{0}" fill-opacity="{1}" stroke="{0}" stroke-width="{2}" {3})", colour, opacity,
                     width, more);
}

std::string outline_of(const Actor& robot, const Panel& panel, const Stance& stance) {
  std::string shapes;
  std::string marks;
  for (std::size_t i = 0; i < stance.size(); ++i) {
    const Part& part = robot.parts[i];
    shapes += part.corners.empty() ? panel.circle(stance[i].center, part.radius)
                                   : panel.polygon(stance[i].place(part.corners));
    if (part.radius * panel.scale() < kSmallRobot / 2) continue;
    for (const Polyline& mark : part.marks) marks += panel.line(stance[i].place(mark));
  }
  return path(shapes) + path(marks, R"(fill="none" stroke-width="0.9" stroke-dasharray="none")");
}

std::string findable(const Actor& robot, const Panel& panel, const Stance& stance) {
  const bool small = robot.parts.front().radius * panel.scale() < kSmallRobot;
  return outline_of(robot, panel, stance) +
         (small ? path(panel.circle(stance.front().center, 2 * kSmallRobot / panel.scale()), R"(fill="none")")
                : "");
}

std::string arm_in(std::string_view name, std::string_view colour, double opacity, const Scene& scene,
                   const Panel& panel, const Stance& stance) {
  return group(name, link_style(colour, opacity), links_of(scene, panel, stance, false));
}

std::string arm_base(const Scene& scene, const Panel& panel) {
  return group("base", link_style(palette::kEdge, 1),
               links_of(scene, panel, scene.robots.front().start, true));
}

std::string target_mark(const Actor& arm, const Panel& panel) {
  if (!arm.target) return {};
  const auto& [center, tolerance, axes] = *arm.target;
  std::string content = path(panel.circle(center, std::max(tolerance, kSmallRobot / panel.scale())));
  for (std::size_t i = 0; i < axes.size(); ++i)
    content += path(panel.line({center, axes[i]}), fmt::format(R"(stroke="{}")", palette::kAxes[i]));
  return group("target", stroked(palette::kGoal, 2), content);
}

std::string number_of(const Scene& scene, std::size_t index, const Panel& panel, const Stance& stance) {
  if (!scene.is_fleet() || scene.robots.size() > kCrowd) return {};
  const double aside = 0.75 * scene.robots[index].parts.front().radius * panel.scale() + 5;
  const Box inside{{8, 12}, panel.size() - Point{8, 3}};
  const Point at = inside.nearest(panel.project(stance.front().center) + Point{aside, 3 - aside});
  return group(
      "number",
      fmt::format(R"(fill="{}" stroke="#fff" stroke-width="2.5" paint-order="stroke" font-size="11" )"
                  R"(font-weight="bold")",
                  scene.robots[index].colour),
      label(at, "middle", std::to_string(index)));
}

std::string plain_line(const Polyline& points, const Panel& panel) {
  return panel.line(simplified(points, 0.1 / panel.scale()));
}

bool is_hidden(const Scene& scene, const Panel& panel, Point point) {
  return scene.dimensions == 3 &&
         std::any_of(scene.obstacles.begin(), scene.obstacles.end(),
                     [&, toward = panel.toward()](const Solid& solid) { return solid.hides(point, toward); });
}

}  // namespace kinostitch::draw
