#include "draw/legend.hpp"

#include <fmt/core.h>

#include "draw/palette.hpp"
#include "draw/text.hpp"

namespace kinostitch::draw {
namespace {

std::vector<LegendItem> robot_legend(const Scene& scene) {
  const Actor& robot = scene.robots.front();
  const Search& search = scene.search;
  const char* goal = robot.goal_is_exact ? "goal" : "goal region";
  std::vector<LegendItem> items{{"start", palette::kStart},
                                {robot.target ? "goal pose" : goal, palette::kGoal}};
  const auto add_if = [&](bool shown, const LegendItem& item) {
    if (shown) items.push_back(item);
  };
  add_if(!robot.via.empty(), {"via", palette::kVia});
  add_if(!robot.motion.empty(),
         {fmt::format("trajectory, {} s", decimal(robot.duration(), 3)), palette::kMotion, Swatch::kLine});
  add_if(!robot.reversing.empty(), {"in reverse", palette::kReverse, Swatch::kLine});
  if (robot.closest) {
    const double seconds = robot.dt * static_cast<double>(robot.closest->step);
    items.push_back({fmt::format("closest approach, {} m{}", decimal(robot.closest->clearance, 3),
                                 scene.passers.empty() ? "" : fmt::format(" at {} s", decimal(seconds, 3))),
                     palette::kInk});
  }
  add_if(!search.forward_tree.empty(), {"forward tree", palette::kForwardTree, Swatch::kLine});
  add_if(!search.backward_tree.empty(), {"backward tree", palette::kBackwardTree, Swatch::kLine});
  add_if(!search.guess.empty(), {"path before repair", palette::kGuess, Swatch::kLine});
  add_if(!search.stuck.empty(), {"nearest approach", palette::kGuess});
  return items;
}

std::vector<LegendItem> fleet_legend(const Scene& scene) {
  std::vector<LegendItem> items{{"start", palette::kInk}, {"goal", palette::kInk, Swatch::kDashed}};
  if (scene.robots.size() > kFewRobots) {
    const std::string end = fmt::format(", the last arriving at {} s", decimal(scene.duration, 3));
    items.push_back({fmt::format("{} robots{}", scene.robots.size(), scene.has_motion() ? end : ""),
                     palette::kMotion, Swatch::kLine});
    return items;
  }
  for (std::size_t i = 0; i < scene.robots.size(); ++i) {
    const Actor& robot = scene.robots[i];
    const std::string end = robot.motion.empty() ? "" : fmt::format(", {} s", decimal(robot.duration(), 3));
    items.push_back({fmt::format("{}: {}{}", i, robot.kind, end), robot.colour, Swatch::kLine});
  }
  return items;
}

}  // namespace

std::vector<LegendItem> legend_of(const Scene& scene) {
  std::vector<LegendItem> items = scene.is_fleet() ? fleet_legend(scene) : robot_legend(scene);
  if (const std::size_t count = scene.passers.size(); count > 0)
    items.push_back(
        {count == 1 ? "moving obstacle" : fmt::format("{} moving obstacles", count), palette::kMoving});
  if (scene.margin > 0) items.push_back({fmt::format("margin, {:g} m", scene.margin), palette::kObstacle});
  return items;
}

}  // namespace kinostitch::draw
