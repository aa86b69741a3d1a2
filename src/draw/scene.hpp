#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "draw/actor.hpp"
#include "draw/passer.hpp"
#include "draw/search.hpp"
#include "draw/series.hpp"
#include "kinostitch/fleet.hpp"

namespace kinostitch::draw {

/// Up to this many robots each have a line of the legend.
inline constexpr std::size_t kFewRobots = 10;
/// More robots than this, or more moving obstacles, are drawn with less detail.
inline constexpr std::size_t kCrowd = 24;

/// All that a figure or a page shows, in the world's frame.
struct Scene {
  std::string title;
  int dimensions = 2;
  /// A robot with neither bodies nor a position is drawn in the plane of its first two entries.
  std::vector<std::string> axis_names{"x (m)", "y (m)", "z (m)"};
  /// The part of the world that is drawn. In the plane its z is 0.
  Box view;
  /// The bounds on the position, with the view's own along axes that have none.
  std::optional<Box> bounds;
  double margin = 0;
  /// Those that stand still.
  std::vector<Solid> obstacles;
  /// A map's merged cells. In space they come lowest top first, and are cut off above the robots.
  std::vector<Solid> cells;
  std::vector<Passer> passers;

  /// One at least.
  std::vector<Actor> robots;
  /// Of a single robot.
  Search search;
  /// Until the last robot arrives, or without trajectories, until nothing more is seen to move.
  double duration = 0;

  [[nodiscard]] bool is_fleet() const { return robots.size() > 1; }
  [[nodiscard]] bool has_motion() const {
    return std::ranges::any_of(robots, [](const Actor& robot) { return !robot.motion.empty(); });
  }
  /// The seconds that a trail behind something reaches back.
  [[nodiscard]] double trail() const { return duration / 16; }
};

/// `cells` are a map's boxes. Throws InputError for a malformed problem, or rows that don't fit the robot.
Scene make_scene(const Problem& problem, const Trajectory& trajectory, const Trace& trace,
                 std::span<const Obstacle> cells = {});
/// There is a trajectory for each robot, or for none.
Scene make_scene(const FleetProblem& problem, std::span<const Trajectory> trajectories,
                 std::span<const Obstacle> cells = {});

/// The scene as an SVG document.
std::string figure_of(const Scene& scene);
/// The scene as an HTML document, with some plots for each robot.
std::string page_of(const Scene& scene, const std::vector<std::vector<Series>>& plots);

}  // namespace kinostitch::draw
