#include "draw/scene.hpp"

#include <fmt/core.h>

#include <cstddef>

#include "draw/palette.hpp"
#include "kinostitch/error.hpp"
#include "verify/fleet.hpp"
#include "verify/reach.hpp"
#include "verify/validate.hpp"

namespace kinostitch::draw {
namespace {

void require_fit(const Model& model, const Trace& trace) {
  require_rows(trace.path, model.state_size(), "the search's states");
  for (const auto* tree : {&trace.forward_tree, &trace.backward_tree}) {
    for (const Rows& edge : *tree) require_rows(edge, model.state_size(), "the search's states");
  }
}

/// Holds the robots wherever they are shown, and the search.
Box robots_extent(const Scene& scene) {
  Box box;
  const auto add = [&](const Actor& robot, const Stance& stance) {
    for (std::size_t i = 0; i < stance.size(); ++i) {
      const Part& part = robot.parts[i];
      for (const Point corner : part.corners) box.grow(stance[i].place(corner));
      for (const Point vertex : part.skin.vertices) box.grow(stance[i].place(vertex));
      for (const auto& [center, radius] : part.skin.balls) box.grow(stance[i].place(center), radius);
      if (part.skin.empty() && (part.corners.empty() || scene.dimensions == 3))
        box.grow(stance[i].center, part.radius);
    }
  };
  for (const Actor& robot : scene.robots) {
    add(robot, robot.start);
    add(robot, robot.goal);
    for (const auto* stances : {&robot.via, &robot.motion, &scene.search.stuck}) {
      for (const Stance& stance : *stances) add(robot, stance);
    }
    for (const Point point : robot.path) box.grow(point);
    if (!robot.target) continue;
    box.grow(robot.target->center, robot.target->tolerance);
    for (const Point end : robot.target->axes) box.grow(end);
  }
  for (const Point point : scene.search.guess) box.grow(point);
  for (const auto* tree : {&scene.search.forward_tree, &scene.search.backward_tree}) {
    for (const Polyline& edge : *tree) box.grow(edge.back());
  }
  return box;
}

/// Holds the places of the obstacles, which themselves may reach any distance, and the boundary.
Box landmarks(const Environment& world, int dimensions, Point on_floor) {
  Box box;
  for (const Obstacle& obstacle : world.obstacles) {
    if (!obstacle.center.empty() || !obstacle.path.empty()) {
      for (const Track::Knot& knot : track_of(obstacle, dimensions).knots) box.grow(point_of(knot.position));
    } else {
      for (const auto& [x, y] : obstacle.points) box.grow({x, y, on_floor.z});
    }
  }
  for (const auto& [x, y] : world.boundary) box.grow({x, y, on_floor.z});
  return box;
}

/// Holds as much of the obstacles as an arm could touch.
Box surroundings(const Model& arm, const Environment& world, std::span<const Obstacle> cells) {
  const auto [low, high] = bodies_extent(arm, allowed_states(arm, world), 0);
  const Box reach{{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
  Box box;
  if (!(reach.size().z > 0)) return box;
  const auto add = [&](std::span<const Obstacle> obstacles) {
    for (const Solid& solid : solids_within(reach, obstacles)) solid.add_to(box);
  };
  add(cells);
  for (const Obstacle& obstacle : world.obstacles) {
    const Obstacle still = moves(obstacle) ? passer_of(obstacle, reach).obstacle_after(0) : obstacle;
    add({&still, 1});
  }
  return box.min.x <= box.max.x ? Box{reach.nearest(box.min), reach.nearest(box.max)} : box;
}

Box view_of(const Scene& scene, const Model& model, const Environment& world,
            std::span<const Obstacle> cells) {
  Box view = robots_extent(scene);
  const Box open =
      model.arm ? surroundings(model, world, cells) : landmarks(world, scene.dimensions, view.min);
  const int given = std::min(count_of(world.min), count_of(world.max));
  for (int axis = 0; axis < scene.dimensions; ++axis) {
    const bool bounded =
        axis < given && std::abs(world.min[axis]) + std::abs(world.max[axis]) <= kLargestNumber;
    view.min[axis] = std::min(view.min[axis], bounded ? world.min[axis] : open.min[axis]);
    view.max[axis] = std::max(view.max[axis], bounded ? world.max[axis] : open.max[axis]);
  }
  if (scene.dimensions == 3) return view;
  // A rim shows walls that stand just outside the bounds. In space those would hide the rest.
  const double span = std::max(view.size().x, view.size().y);
  const double rim = span > 0 ? 0.025 * span : 1;
  return {{view.min.x - rim, view.min.y - rim}, {view.max.x + rim, view.max.y + rim}};
}

/// A scanned room has a ceiling, so a map in space is shown only as high as the robots go.
std::vector<Solid> cutaway(const Scene& scene, std::span<const Obstacle> cells) {
  double highest = -kInfinity;
  for (const Actor& robot : scene.robots) {
    for (const Stance* stance : {&robot.start, &robot.goal}) {
      for (const Pose& pose : *stance) highest = std::max(highest, pose.center.z);
    }
    for (const Point point : robot.path) highest = std::max(highest, point.z);
  }
  Box kept = scene.view;
  kept.max.z = std::min(kept.max.z, highest);
  std::vector<Solid> solids = solids_within(kept, cells);
  std::ranges::stable_sort(solids, {}, &Solid::top);
  return solids;
}

/// Round robots that are in place. `model` is that of one with the most position entries.
void add_world(Scene& scene, const Model& model, const Environment& world, std::span<const Obstacle> cells) {
  scene.dimensions = model.dimensions;
  scene.margin = world.margin;
  scene.view = view_of(scene, model, world, cells);
  for (int axis = 0; axis < std::min(model.positions, scene.dimensions); ++axis) {
    if (!scene.bounds) scene.bounds = scene.view;
    scene.bounds->min[axis] = std::max(scene.view.min[axis], world.min[axis]);
    scene.bounds->max[axis] = std::min(scene.view.max[axis], world.max[axis]);
  }

  std::vector<Obstacle> still;
  for (const Obstacle& obstacle : world.obstacles) {
    if (!moves(obstacle)) {
      still.push_back(obstacle);
    } else if (Passer passer = passer_of(obstacle, scene.view); !passer.solids.empty()) {
      scene.passers.push_back(std::move(passer));
    }
  }
  scene.obstacles = solids_within(scene.view, still);
  add_boundary(scene.view, world.boundary, scene.obstacles);
  scene.cells = cutaway(scene, cells);

  for (const Actor& robot : scene.robots) scene.duration = std::max(scene.duration, robot.duration());
  if (scene.has_motion()) return;
  for (const Passer& passer : scene.passers)
    scene.duration = std::max(scene.duration, passer.last_seen(scene.view));
}

}  // namespace

Scene make_scene(const Problem& problem, const Trajectory& trajectory, const Trace& trace,
                 std::span<const Obstacle> cells) {
  const Model& model = problem.robot.model();
  const Rows& states = trajectory.states;
  validate_problem(problem);
  require_fit(model, trace);

  Scene scene;
  scene.title = problem.name.empty() ? model.name : problem.name;
  for (int axis = model.positions; axis < model.dimensions && model.bodies.empty() && !model.arm; ++axis)
    scene.axis_names[axis] = axis < model.state_size() ? model.state[axis].name : "";
  Actor& robot = scene.robots.emplace_back(actor_of(model, problem.start, problem.goal, trajectory));
  for (const auto& [first, last, reverse] : legs_of(model, states)) {
    if (reverse) robot.reversing.emplace_back(robot.path.begin() + first, robot.path.begin() + last + 1);
  }
  // An arm is nearest to the table that it stands on, which tells nothing.
  if (!model.arm) robot.closest = closest_approach(model, problem.environment, states);
  scene.search =
      search_of(model, trace, problem.start, shown_goal(model, problem.start, problem.goal, states),
                !states.empty(), goal_link(model, problem.goal));
  add_world(scene, model, problem.environment, cells);
  add_regions(robot, model, problem.goal, scene.bounds.value_or(scene.view));
  return scene;
}

Scene make_scene(const FleetProblem& problem, std::span<const Trajectory> trajectories,
                 std::span<const Obstacle> cells) {
  validate_fleet(problem);
  const std::size_t count = problem.robots.size();
  if (!trajectories.empty() && trajectories.size() != count) {
    throw InputError(fmt::format("expected a trajectory for each of the {} robots, or none, but found {}",
                                 count, trajectories.size()));
  }
  Scene scene;
  scene.title = problem.name.empty() ? "A fleet" : problem.name;
  const Trajectory none;
  for (std::size_t i = 0; i < count; ++i) {
    const FleetRobot& one = problem.robots[i];
    try {
      scene.robots.push_back(
          actor_of(one.robot.model(), one.start, one.goal, trajectories.empty() ? none : trajectories[i]));
    } catch (const InputError& error) {
      throw InputError(fmt::format("robots[{}]: {}", i, error.what()));
    }
    scene.robots.back().colour = palette::of_robot(i);
  }
  const auto freest = std::ranges::max_element(
      problem.robots, {}, [](const FleetRobot& one) { return one.robot.model().positions; });
  add_world(scene, freest->robot.model(), problem.environment, cells);
  for (std::size_t i = 0; i < count; ++i) {
    const FleetRobot& one = problem.robots[i];
    add_regions(scene.robots[i], one.robot.model(), one.goal, scene.bounds.value_or(scene.view));
  }
  return scene;
}

}  // namespace kinostitch::draw
