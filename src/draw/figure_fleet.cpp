// A panel's starts, goals and paths of several robots.

#include "draw/figure_marks.hpp"

namespace kinostitch::draw {

std::string fleet_layer(const Scene& scene, const Panel& panel) {
  const bool crowd = scene.robots.size() > kCrowd;
  const double edge = crowd ? 0.7 : 1.4;
  std::string paths;
  std::string ends;
  std::string numbers;
  for (std::size_t i = 0; i < scene.robots.size(); ++i) {
    const Actor& robot = scene.robots[i];
    std::string regions = robot.goal_region ? panel.silhouette(robot.goal_region->corners()) : "";
    for (const Box& region : robot.via_regions) regions += panel.silhouette(region.corners());
    std::string via;
    for (const Stance& stance : robot.via) via += outline_of(robot, panel, stance);
    paths +=
        group("regions", filled(robot.colour, 0.12, 0.5), path(regions)) +
        group("path",
              crowd ? stroked(robot.colour, 0.7, R"(stroke-opacity="0.55")") : stroked(robot.colour, 1.8),
              path(plain_line(robot.path, panel)));
    ends += group("via", stroked(robot.colour, 1, R"(stroke-dasharray="1 3")"), via) +
            group("start", filled(robot.colour, crowd ? 0.9 : 0.45, edge),
                  outline_of(robot, panel, robot.start)) +
            group("goal", stroked(robot.colour, edge, crowd ? R"(stroke-dasharray="1.5 1.5")" : kDashed),
                  outline_of(robot, panel, robot.goal));
    numbers += number_of(scene, i, panel, robot.start);
  }
  return paths + ends + numbers;
}

}  // namespace kinostitch::draw
