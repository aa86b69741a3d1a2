// Robots, maps and problems, and what can be computed from them without a planner.

#include "draw/markers.hpp"
#include "draw/palette.hpp"
#include "io/preferences_reader.hpp"
#include "kinostitch/check.hpp"
#include "kinostitch/gains.hpp"
#include "python/bindings.hpp"
#include "robots/model.hpp"
#include "verify/validate.hpp"

namespace kinostitch::python {
namespace {

using Numbers = std::vector<double>;
using ObstacleFields =
    std::tuple<int, Numbers, Numbers, double, Polygon, Numbers, Numbers, Numbers, std::vector<Numbers>>;

auto fields_of(const std::vector<Entry>& entries) {
  std::vector<std::tuple<std::string, int, double, double>> fields;
  fields.reserve(entries.size());
  for (const auto& [name, kind, min, max] : entries)
    fields.emplace_back(name, static_cast<int>(kind), min, max);
  return fields;
}

void bind_robot(nb::module_& module) {
  nb::class_<Robot>(module, "Robot")
      .def_prop_ro("name", &Robot::name)
      .def_prop_ro("dt", &Robot::dt)
      .def_prop_ro("state", [](const Robot& robot) { return fields_of(robot.state()); })
      .def_prop_ro("control", [](const Robot& robot) { return fields_of(robot.control()); })
      .def_prop_ro("fingerprint", [](const Robot& robot) { return robot.model().fingerprint; })
      .def_prop_ro("dimensions", [](const Robot& robot) { return robot.model().dimensions; })
      .def("body_sizes", draw::body_sizes)
      .def("body_corners", draw::body_corners)
      .def("link_shapes", draw::link_shapes)
      .def("poses_at", draw::body_poses)
      .def("step", [](const Robot& robot, const Numbers& x, const Numbers& u) { return robot.step(x, u); })
      .def("distance",
           [](const Robot& robot, const Numbers& a, const Numbers& b) { return robot.distance(a, b); });
  module.def("robot_colour", draw::palette::of_robot);
  module.def("built_in_robot_names", built_in_robot_names);
  module.def(
      "tracking_gains",
      [](const Robot& robot, const Trajectory& trajectory, const Numbers& error, const Numbers& control) {
        return tracking_gains(robot, trajectory, {error, control});
      },
      WithoutGil());
  module.def("tracking_error", [](const Robot& robot, const Numbers& state, const Numbers& reference) {
    return tracking_error(robot, state, reference);
  });
}

/// One bit a cell, in the order of the constructor's flags, the first in a byte's lowest bit.
nb::bytes packed(const Grid& grid) {
  const auto [width, depth, height] = grid.layout().counts;
  std::vector<std::uint8_t> bytes((std::size_t{1} * width * depth * std::max(height, 1) + 7) / 8);
  std::size_t bit = 0;
  for (int z = 0; z < std::max(height, 1); ++z) {
    for (int y = 0; y < depth; ++y) {
      for (int x = 0; x < width; ++x, ++bit) bytes[bit / 8] |= grid.blocked({x, y, z}) << bit % 8;
    }
  }
  return nb::bytes(bytes.data(), bytes.size());
}

void bind_grid(nb::module_& module) {
  nb::class_<Grid>(module, "Grid")
      .def("__init__",
           [](Grid* self, const Grid::Cell& counts, double resolution, const std::array<double, 3>& origin,
              double yaw, bool enclosed, const Flags& blocked) {
             new (self) Grid({counts, resolution, origin, yaw, enclosed}, span_of(blocked));
           })
      .def_static("from_points",
                  [](const Rows& points, double resolution) {
                    return Grid::from_points({points.data(), points.size() * points.width()},
                                             static_cast<int>(points.width()), resolution);
                  })
      .def_prop_ro("dimensions", &Grid::dimensions)
      .def("layout",
           [](const Grid& grid) {
             const auto& [counts, resolution, origin, yaw, enclosed] = grid.layout();
             return std::tuple(counts, resolution, origin, yaw, enclosed);
           })
      .def("min", &Grid::min)
      .def("max", &Grid::max)
      .def("packed", packed)
      .def("equals", [](const Grid& grid, const Grid& other) { return grid == other; })
      .def("patched", [](Grid grid, const Grid::Cell& first, const Grid::Cell& counts, const Flags& blocked) {
        grid.patch(first, counts, span_of(blocked));
        return grid;
      });
}

void construct_environment(Environment* self, Numbers min, Numbers max,
                           const std::vector<ObstacleFields>& obstacles, double margin, const Grid* map,
                           Numbers height_band, Polygon boundary, std::vector<Grid> extra_maps) {
  Environment environment{.min = std::move(min),
                          .max = std::move(max),
                          .margin = margin,
                          .map = map != nullptr ? *map : Grid(),
                          .height_band = std::move(height_band),
                          .boundary = std::move(boundary),
                          .extra_maps = std::move(extra_maps)};
  for (const auto& [shape, center, size, angle, points, heights, orientation, velocity, path] : obstacles)
    environment.obstacles.push_back(
        {Obstacle::Shape{shape}, center, size, angle, points, heights, orientation, velocity, path});
  new (self) Environment(std::move(environment));
}

auto environment_fields(const Environment& environment) {
  std::vector<ObstacleFields> obstacles;
  obstacles.reserve(environment.obstacles.size());
  for (const auto& [shape, center, size, angle, points, heights, orientation, velocity, path] :
       environment.obstacles)
    obstacles.emplace_back(static_cast<int>(shape), center, size, angle, points, heights, orientation,
                           velocity, path);
  return std::tuple(environment.min, environment.max, obstacles, environment.margin, environment.map,
                    environment.height_band, environment.boundary, environment.extra_maps);
}

auto violations(const Problem& problem, const Trajectory& trajectory) {
  std::vector<std::tuple<int, std::size_t, double, double, std::string>> fields;
  for (const auto& [kind, step, amount, tolerance, message] : check(problem, trajectory))
    fields.emplace_back(static_cast<int>(kind), step, amount, tolerance, message);
  return fields;
}

auto ride_fields(const Problem& problem, const Trajectory& trajectory) {
  const auto [least_clearance, reverse_distance, gear_changes] = ride_stats(problem, trajectory);
  return std::tuple(least_clearance, reverse_distance, gear_changes);
}

void bind_problem(nb::module_& module) {
  nb::class_<Environment>(module, "Environment")
      .def("__init__", construct_environment, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
           nb::arg(), nb::arg(), nb::arg())
      .def("fields", environment_fields);
  nb::class_<Problem>(module, "Problem")
      .def("__init__",
           [](Problem* self, const Robot& robot, const Environment& environment, const State& start,
              const GoalFields& goal, const std::string& name, double recover_within) {
             new (self) Problem{robot, environment, start, goal_of(goal), name, recover_within};
           })
      .def("map_boxes", draw::map_boxes, WithoutGil())
      .def("ride_stats", ride_fields, WithoutGil())
      .def(
          "integration_warning",
          [](const Problem& problem, const Trajectory& trajectory) {
            return integration_warning(problem, trajectory).value_or("");
          },
          WithoutGil())
      .def("check", violations, WithoutGil());
  // As validate_problem, without a copy of the environment.
  module.def("validate", [](const Robot& robot, const Environment& environment, const State& start,
                            const GoalFields& goal) {
    validate_environment(robot.model(), environment);
    validate_start(robot.model(), start);
    validate_goal(robot.model(), goal_of(goal));
  });
  module.def("pose_goal",
             [](const Robot& arm, const LinkPose& pose) { return goal_fields(pose_goal(arm, pose)); });
  module.def("validate_preferences", [](const Robot& robot, const Preferences& preferences) {
    io::validate_preferences(preferences, robot.model());
  });
  module.def("validate_trajectory", [](const Robot& robot, const Trajectory& trajectory) {
    validate_trajectory(robot.model(), trajectory);
  });
}

}  // namespace

void bind_world(nb::module_& module) {
  bind_robot(module);
  bind_grid(module);
  bind_problem(module);
}

}  // namespace kinostitch::python
