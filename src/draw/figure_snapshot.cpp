// The robots at one time.

#include "draw/figure_marks.hpp"

namespace kinostitch::draw {

std::string snapshot_layer(const Scene& scene, const Panel& panel, double seconds) {
  const bool crowd = scene.robots.size() > kCrowd;
  std::string paths;
  std::string bodies;
  std::string numbers;
  for (std::size_t i = 0; i < scene.robots.size(); ++i) {
    const Actor& robot = scene.robots[i];
    const Stance stance = robot.stance_after(seconds);
    const Polyline behind = robot.path_between(scene.is_fleet() ? seconds - scene.trail() : 0, seconds);
    const Polyline ahead = crowd ? Polyline() : robot.path_between(seconds, scene.duration);
    paths += group("ahead", stroked(robot.colour, 1, R"(stroke-dasharray="1 3")"),
                   path(plain_line(ahead, panel))) +
             group("behind", stroked(robot.colour, crowd ? 0.6 : 1.5), path(plain_line(behind, panel)));
    if (robot.is_arm()) {
      return arm_base(scene, panel) + arm_in("robot", robot.colour, 1, scene, panel, stance) + paths +
             target_mark(robot, panel);
    }
    bodies += group("robot", filled(robot.colour, crowd ? 1 : 0.6, crowd ? 0.5 : 1.2),
                    scene.is_fleet() ? outline_of(robot, panel, stance) : findable(robot, panel, stance));
    numbers += number_of(scene, i, panel, stance);
  }
  return paths + bodies + numbers;
}

}  // namespace kinostitch::draw
