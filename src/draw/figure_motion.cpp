// A panel's search, start, goal and trajectory.

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "draw/figure_marks.hpp"
#include "draw/palette.hpp"

namespace kinostitch::draw {
namespace {

constexpr double kFewestOutlines = 8;
constexpr double kMostOutlines = 40;

/// Steps at even distances, about a robot's length apart, so that a pause piles nothing up.
std::vector<std::size_t> outlined_steps(const Actor& robot) {
  if (robot.motion.empty()) return {};
  std::vector<double> travelled{0};
  for (std::size_t k = 1; k < robot.motion.size(); ++k) {
    travelled.push_back(travelled.back() + displacement(robot.parts, robot.motion[k - 1], robot.motion[k]));
  }
  double length = 0;
  for (const Part& part : robot.parts) length += 2 * part.radius;
  const double count =
      std::round(std::clamp(travelled.back() / (1.1 * length), kFewestOutlines, kMostOutlines));
  std::vector<std::size_t> steps;
  for (int i = 0; i <= count; ++i) {
    const auto at = std::lower_bound(travelled.begin(), travelled.end() - 1, travelled.back() * i / count);
    steps.push_back(static_cast<std::size_t>(at - travelled.begin()));
  }
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  // The start and the goal have outlines of their own.
  std::erase_if(steps, [&](std::size_t k) {
    const Stance& stance = robot.motion[k];
    return std::min(displacement(robot.parts, stance, robot.start),
                    displacement(robot.parts, stance, robot.goal)) < 0.1 * robot.parts.front().radius;
  });
  return steps;
}

/// Later outlines are darker, and those behind an obstacle faint.
std::string outlines_of(const Scene& scene, const Panel& panel) {
  const Actor& robot = scene.robots.front();
  std::string content;
  for (const std::size_t k : outlined_steps(robot)) {
    const double late = static_cast<double>(k) / count_of(robot.motion);
    const double strength = (0.45 + 0.55 * late) * (is_hidden(scene, panel, robot.path[k]) ? 0.5 : 1);
    content += group(
        "outline", fmt::format(R"(stroke-opacity="{:.2f}" fill-opacity="{:.2f}")", strength, 0.14 * strength),
        outline_of(robot, panel, robot.motion[k]));
  }
  return group("outlines", filled(palette::kMotion, 1, 0.8), content);
}

/// Dashed where it passes behind an obstacle.
std::string path_of(const Scene& scene, const Panel& panel) {
  const Actor& robot = scene.robots.front();
  std::string content;
  Polyline run;
  bool run_is_hidden = false;
  for (const Point& point : robot.path) {
    const bool hidden = is_hidden(scene, panel, point);
    run.push_back(point);
    if (hidden == run_is_hidden && &point != &robot.path.back()) continue;
    content += path(panel.line(run), run_is_hidden ? R"(stroke-dasharray="2 4" stroke-width="1.2")" : "");
    run = {point};
    run_is_hidden = hidden;
  }
  return group("path", stroked(palette::kMotion, 1.8), content);
}

std::string ride_marks(const Actor& robot, const Panel& panel) {
  std::string reversing;
  for (const Polyline& stretch : robot.reversing) reversing += panel.line(stretch);
  const std::string closest = robot.closest ? findable(robot, panel, robot.motion[robot.closest->step]) : "";
  return group("closest", stroked(palette::kInk, 1.5), closest) +
         group("reversing", stroked(palette::kReverse, 2.6), path(reversing));
}

/// The path on the floor and a plumb line from each end, which tell height from depth.
std::string shadow_of(const Scene& scene, const Panel& panel) {
  const Actor& robot = scene.robots.front();
  const auto dropped = [&](Point point) { return Point{point.x, point.y, scene.view.min.z}; };
  Polyline shadow;
  for (const Point point : robot.path) shadow.push_back(dropped(point));
  std::string data = panel.line(shadow);
  for (const Point end : {robot.start.front().center, robot.goal.front().center})
    data += panel.line({end, dropped(end)});
  return group("shadow", stroked(palette::kEdge, 1, R"(stroke-opacity="0.45")"), path(data));
}

std::string tree_of(std::string_view name, std::string_view colour, const std::vector<Polyline>& edges,
                    const Panel& panel) {
  std::string data;
  for (const Polyline& edge : edges) data += panel.line(edge);
  return group(name, stroked(colour, edges.size() > 2000 ? 0.4 : 0.8, R"(stroke-opacity="0.8")"), path(data));
}

std::string search_layer(const Scene& scene, const Panel& panel) {
  const Actor& robot = scene.robots.front();
  const Search& search = scene.search;
  std::string stuck = path(panel.line(search.gap), R"(stroke-dasharray="4 4")");
  for (const Stance& stance : search.stuck) {
    stuck += robot.is_arm() ? arm_in("arm", palette::kGuess, 0.5, scene, panel, stance)
                            : findable(robot, panel, stance);
  }
  return tree_of("forward-tree", palette::kForwardTree, search.forward_tree, panel) +
         tree_of("backward-tree", palette::kBackwardTree, search.backward_tree, panel) +
         group("guess", stroked(palette::kGuess, 1.3), path(panel.line(search.guess))) +
         group("stuck", filled(palette::kGuess, 0.3, 1.6), stuck);
}

std::string via_layer(const Actor& robot, const Panel& panel) {
  std::string regions;
  for (const Box& region : robot.via_regions) regions += path(panel.silhouette(region.corners()));
  std::string outlines;
  for (const Stance& stance : robot.via) outlines += findable(robot, panel, stance);
  return group("via-regions", filled(palette::kVia, 0.25, 1), regions) +
         group("via", stroked(palette::kVia, 1.3, R"(stroke-dasharray="4 3")"), outlines);
}

/// An arm's outlines on the way would hide each other, so only the snapshots have them.
std::string arm_layer(const Scene& scene, const Panel& panel) {
  const Actor& arm = scene.robots.front();
  std::string content = arm_base(scene, panel) + search_layer(scene, panel);
  for (const Stance& stance : arm.via) content += arm_in("via", palette::kVia, 0.45, scene, panel, stance);
  std::string side_paths;
  for (const Polyline& line : arm.side_paths) side_paths += panel.line(line);
  return content + arm_in("start", palette::kStart, 0.85, scene, panel, arm.start) +
         arm_in("goal", palette::kGoal, 0.85, scene, panel, arm.goal) + path_of(scene, panel) +
         group("side-paths", stroked(palette::kMotion, 1.2), path(side_paths)) + target_mark(arm, panel);
}

}  // namespace

std::string motion_layer(const Scene& scene, const Panel& panel) {
  const Actor& robot = scene.robots.front();
  if (robot.is_arm()) return arm_layer(scene, panel);
  std::string content = panel.is_oblique() ? shadow_of(scene, panel) : "";
  if (robot.goal_region) {
    content += group("goal-region", filled(palette::kGoal, 0.12, 1),
                     path(panel.silhouette(robot.goal_region->corners())));
  }
  return content + search_layer(scene, panel) + outlines_of(scene, panel) + path_of(scene, panel) +
         via_layer(robot, panel) +
         group("start", filled(palette::kStart, 0.35, 1.5), findable(robot, panel, robot.start)) +
         group("goal", filled(palette::kGoal, 0.3, 1.5, robot.goal_is_exact ? "" : kDashed),
               findable(robot, panel, robot.goal)) +
         ride_marks(robot, panel);
}

}  // namespace kinostitch::draw
