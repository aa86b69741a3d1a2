#include "verify/validate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kinostitch/error.hpp"
#include "robots/arm.hpp"
#include "robots/model.hpp"
#include "support/rotation.hpp"
#include "verify/clearance.hpp"
#include "verify/goal.hpp"
#include "world/map_boxes.hpp"

namespace kinostitch {
namespace {

constexpr std::string_view kStart = "robots[0].start";
constexpr std::string_view kGoal = "robots[0].goal";
constexpr std::string_view kGoalTolerance = "robots[0].goal_tolerance";

/// Far beyond any map, and small enough that no sum of squares overflows.
constexpr double kLargest = 1e15;

[[noreturn]] void fail(std::string_view key, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", key, cause));
}

/// Empty if there is nothing wrong, as for the functions below.
std::string number_fault(double value, bool is_size = false) {
  if (!std::isfinite(value)) return fmt::format("must be a finite number, but is {}", value);
  if (std::abs(value) > kLargest)
    return fmt::format("must be within {:g} of zero, but is {}", kLargest, value);
  return is_size && value < 0 ? fmt::format("must not be negative, but is {}", value) : std::string();
}

/// What follows the list's key in a message.
std::string list_fault(const std::vector<double>& values, int least, int most, std::string_view meaning,
                       bool is_size = false) {
  if (count_of(values) < least || count_of(values) > most) {
    return fmt::format(": expected {} number{} ({}), but found {}", least, least == 1 ? "" : "s", meaning,
                       values.size());
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i]) <= kLargest && !(is_size && values[i] < 0)) continue;
    return fmt::format("[{}]: {}", i, number_fault(values[i], is_size));
  }
  return {};
}

std::string_view axes(int count) { return std::string_view("x, y, z").substr(0, 3 * count - 2); }

std::string size_fault(const Obstacle& obstacle, int dimensions) {
  if (obstacle.shape == Obstacle::Shape::kBox)
    return list_fault(obstacle.size, dimensions, 3, "the full edge lengths", true);
  if (obstacle.shape == Obstacle::Shape::kSphere) return list_fault(obstacle.size, 1, 3, "the radius", true);
  return list_fault(obstacle.size, dimensions - 1, 2,
                    dimensions == 2 ? "the radius" : "the radius and the height", true);
}

/// For lists that are each sound: a number that the shape has no use for, which a decimal comma may have
/// made.
std::string spare_size_fault(const Obstacle& obstacle) {
  const std::vector<double>& size = obstacle.size;
  if (obstacle.shape == Obstacle::Shape::kSphere) {
    // Some write the radius for each axis, or pad it with zeros.
    if (std::all_of(size.begin() + 1, size.end(),
                    [&](double other) { return other == size[0] || other == 0; }))
      return {};
    return fmt::format("a sphere has one radius, but found {}", fmt::join(size, ", "));
  }
  const std::size_t axes = obstacle.center.size();
  if (!obstacle.path.empty()) return {};
  if (obstacle.shape == Obstacle::Shape::kBox ? size.size() == axes : size.size() + 1 >= axes) return {};
  return fmt::format("has {} number{}, which does not fit a center of {}", size.size(),
                     size.size() == 1 ? "" : "s", axes);
}

std::string prism_fault(const Obstacle& obstacle) {
  for (const auto& [key, given] : {std::pair("center", !obstacle.center.empty()),
                                   {"size", !obstacle.size.empty()},
                                   {"angle", obstacle.angle != 0},
                                   {"orientation", !obstacle.orientation.empty()}}) {
    if (given) return fmt::format("{}: a polygon has none; its points are in the world's frame", key);
  }
  if (const auto fault = polygon_fault(obstacle.points, kMaxPolygonPoints); !fault.empty())
    return "points: " + fault;
  const std::vector<double>& z = obstacle.heights;
  if (z.empty()) return {};
  if (const auto fault = list_fault(z, 2, 2, "the z of the bottom and the top"); !fault.empty())
    return "heights" + fault;
  return z[0] <= z[1] ? "" : fmt::format("heights: the bottom, {}, is above the top, {}", z[0], z[1]);
}

std::string orientation_fault(const Obstacle& obstacle, int dimensions) {
  const std::vector<double>& q = obstacle.orientation;
  if (q.empty()) return {};
  if (auto fault = list_fault(q, 4, 4, "x, y, z, w"); !fault.empty()) return fault;
  if (square(q[0]) + square(q[1]) + square(q[2]) + square(q[3]) < 1e-12)
    return ": the quaternion (x, y, z, w) is zero; a level one is 0, 0, 0, 1";
  if (obstacle.angle != 0) return ": give this or 'angle', but not both";
  // Files that other tools wrote have such noise.
  constexpr double kLevel = 1e-9;
  const Vector3 axis = rotation_of(obstacle).xyz;
  if (dimensions == 2 && is_tilted(obstacle) && std::hypot(axis[0], axis[1]) > kLevel)
    return ": a robot in the plane takes only turns about the vertical, whose x and y are 0";
  return {};
}

std::string motion_fault(const Obstacle& obstacle, int dimensions) {
  const std::vector<std::vector<double>>& path = obstacle.path;
  if (path.empty()) {
    const std::string fault =
        obstacle.velocity.empty() ? "" : list_fault(obstacle.velocity, dimensions, 3, axes(dimensions));
    return fault.empty() ? fault : "velocity" + fault;
  }
  if (!obstacle.center.empty() || !obstacle.velocity.empty())
    return "path: it takes the place of 'center' and 'velocity', so leave those out";
  const std::string row = fmt::format("time, {}, and perhaps an angle", axes(dimensions));
  for (std::size_t k = 0; k < path.size(); ++k) {
    if (const auto fault = list_fault(path[k], 1 + dimensions, 2 + dimensions, row); !fault.empty())
      return fmt::format("path[{}]{}", k, fault);
    if (path[k].size() != path[0].size())
      return fmt::format("path[{}]: has {} numbers, but the first row has {}", k, path[k].size(),
                         path[0].size());
    // Closer times would make speeds that overflow.
    if (k > 0 && !(path[k][0] > path[k - 1][0] + 1e-12))
      return fmt::format("path[{}]: times must rise, but {} follows {}", k, path[k][0], path[k - 1][0]);
  }
  if (count_of(path[0]) > 1 + dimensions && obstacle.angle != 0)
    return "angle: the path has angles of its own, so leave this out";
  return {};
}

std::string obstacle_fault(const Obstacle& obstacle, int dimensions) {
  if (auto fault = motion_fault(obstacle, dimensions); !fault.empty()) return fault;
  if (obstacle.shape == Obstacle::Shape::kPolygon) return prism_fault(obstacle);
  if (!obstacle.points.empty()) return "points: only a polygon has them";
  if (!obstacle.heights.empty()) return "heights: only a polygon has them";
  if (const auto fault = list_fault(obstacle.center, dimensions, 3, axes(dimensions));
      !fault.empty() && obstacle.path.empty())
    return "center" + fault;
  if (const auto fault = size_fault(obstacle, dimensions); !fault.empty()) return "size" + fault;
  if (const auto fault = spare_size_fault(obstacle); !fault.empty())
    return "size: " + fault + "; is a decimal comma splitting a number?";
  if (const auto fault = number_fault(obstacle.angle); !fault.empty()) return "angle: " + fault;
  if (const auto fault = orientation_fault(obstacle, dimensions); !fault.empty())
    return "orientation" + fault;
  return {};
}

void validate_bounds(const Model& model, const Environment& environment) {
  if (model.positions == 0) return;
  for (const auto& [key, values] :
       {std::pair("environment.min", &environment.min), {"environment.max", &environment.max}}) {
    const std::string fault = list_fault(*values, model.positions, 3, axes(model.positions));
    if (!fault.empty()) throw InputError(key + fault);
  }
  for (std::size_t i = 0; i < std::min(environment.min.size(), environment.max.size()); ++i) {
    if (environment.min[i] <= environment.max[i]) continue;
    fail(fmt::format("environment.min[{}]", i), fmt::format("{} is above environment.max[{}], which is {}",
                                                            environment.min[i], i, environment.max[i]));
  }
}

void validate_height_band(const std::vector<double>& band, const Grid& map) {
  constexpr const char* kKey = "environment.height_band";
  const auto heights = [&] {
    return fmt::format("the map goes from z = {:g} to {:g}", map.min()[2], map.max()[2]);
  };
  if (band.empty())
    fail(kKey, "a robot in the plane on a 3D map needs the [lowest, highest] z of its body; " + heights());
  if (const auto fault = list_fault(band, 2, 2, "the lowest and the highest z"); !fault.empty())
    throw InputError(kKey + fault);
  if (band[0] > band[1])
    fail(kKey, fmt::format("the lowest z, {}, is above the highest, {}", band[0], band[1]));
  if (const auto [first, last] = layers_in_band(map, band); first == last)
    fail(kKey, "meets no cell: " + heights());
}

void validate_maps(const Model& model, const Environment& environment) {
  if (environment.map.dimensions() == 0 && !environment.extra_maps.empty())
    fail("environment.extra_maps", "they add to a map, but there is none");
  bool banded = false;
  const auto validate = [&](const Grid& map) {
    if (model.dimensions == 3 || map.dimensions() != 3) return;
    banded = true;
    validate_height_band(environment.height_band, map);
  };
  validate(environment.map);
  std::ranges::for_each(environment.extra_maps, validate);
  if (!banded && !environment.height_band.empty())
    fail("environment.height_band", "applies only to a robot in the plane on a 3D map");
}

void validate_length(const Model& model, std::string_view key, std::size_t length,
                     const std::vector<Entry>& entries) {
  if (length == entries.size()) return;
  fail(key, fmt::format("expected {} for {}, but found {}", list_entries(entries), model.name, length));
}

void validate_entry(const Model& model, std::string_view key, int entry, const std::string& fault) {
  if (!fault.empty()) fail(fmt::format("{}[{}]", key, entry), model.state[entry].name + " " + fault);
}

void validate_quaternion(const Model& model, std::string_view key, const State& state) {
  if (model.attitude < 0) return;
  double squares = 0;
  for (int i = model.attitude; i < model.attitude + 4; ++i) squares += square(state[i]);
  if (squares < 1e-12) fail(key, "the quaternion (x, y, z, w) is zero; a level attitude is 0, 0, 0, 1");
}

void validate_region(const Model& model, const Goal& goal, std::string_view state_key,
                     std::string_view tolerance_key) {
  validate_length(model, state_key, goal.state.size(), model.state);
  if (!goal.tolerance.empty()) validate_length(model, tolerance_key, goal.tolerance.size(), model.state);
  for (int i = 0; i < model.state_size(); ++i) {
    if (goal_slack(goal, i) == kInfinity) continue;
    validate_entry(model, tolerance_key, i, number_fault(goal_slack(goal, i), true));
    validate_entry(model, state_key, i, number_fault(goal.state[i]));
  }
  if (model.attitude < 0) return;
  const bool free = goal_slack(goal, model.attitude) == kInfinity;
  for (int i = model.attitude; i < model.attitude + 4; ++i) {
    if ((goal_slack(goal, i) == kInfinity) != free)
      fail(state_key, "leave all four entries of the quaternion free, or none");
    if (!free && goal_slack(goal, i) != 0)
      validate_entry(model, tolerance_key, i, "is part of a quaternion, so its tolerance must be 0");
  }
  if (!free) validate_quaternion(model, state_key, goal.state);
}

void validate_pose(const Model& model, const Goal& goal) {
  const LinkPose& pose = *goal.pose;
  const auto key = [](std::string_view name) { return fmt::format("{}.{}", kGoal, name); };
  if (!model.arm) fail(kGoal, fmt::format("only an arm from a URDF has links, and {} is none", model.name));
  if (goal.state.empty()) fail(kGoal, "has a pose but no region of states; make it with pose_goal");
  if (find_link(*model.arm, pose.link) < 0) fail(key("link"), no_such_link(*model.arm, pose.link));
  if (const auto fault = list_fault(pose.position, 3, 3, axes(3)); !fault.empty())
    throw InputError(key("position") + fault);
  if (const auto fault = orientation_fault({.center = {}, .size = {}, .orientation = pose.orientation}, 3);
      !fault.empty())
    throw InputError(key("orientation") + fault);
  for (const auto& [name, value] : {std::pair("position_tolerance", pose.position_tolerance),
                                    {"orientation_tolerance", pose.orientation_tolerance}}) {
    if (const auto fault = number_fault(value, true); !fault.empty()) fail(key(name), fault);
  }
  if (pose.orientation.empty() && pose.orientation_tolerance > 0)
    fail(key("orientation_tolerance"), "there is no orientation for it to widen");
}

}  // namespace

void validate_environment(const Model& model, const Environment& environment) {
  validate_bounds(model, environment);
  if (model.bodies.empty() && !is_open(environment)) {
    const char* other = environment.boundary.empty() ? "environment.map" : "environment.boundary";
    fail(environment.obstacles.empty() ? other : "environment.obstacles",
         fmt::format("{} has no bodies, so nothing would keep it clear; {}", model.name,
                     model.arm ? "give the links of its URDF <collision> elements"
                               : "give it one, such as a sphere of radius 0 for a point"));
  }
  validate_maps(model, environment);
  if (!environment.boundary.empty()) {
    if (const auto fault = polygon_fault(environment.boundary, kMaxPolygonPoints); !fault.empty())
      fail("environment.boundary", fault);
  }
  if (const auto fault = number_fault(environment.margin, true); !fault.empty())
    fail("environment.margin", fault);
  for (std::size_t i = 0; i < environment.obstacles.size(); ++i) {
    const std::string fault = obstacle_fault(environment.obstacles[i], model.dimensions);
    if (!fault.empty()) throw InputError(fmt::format("environment.obstacles[{}].{}", i, fault));
  }
}

void validate_start(const Model& model, const State& start) {
  validate_length(model, kStart, start.size(), model.state);
  for (int i = 0; i < model.state_size(); ++i) validate_entry(model, kStart, i, number_fault(start[i]));
  validate_quaternion(model, kStart, start);
}

void validate_goal(const Model& model, const Goal& goal) {
  if (goal.pose) validate_pose(model, goal);
  validate_region(model, goal, kGoal, kGoalTolerance);
  for (std::size_t j = 0; j < goal.via.size(); ++j) {
    const std::string key = fmt::format("robots[0].via[{}]", j);
    if (goal.via[j].pose) fail(key, "only the goal may be a pose; give the joints' values here");
    validate_region(model, goal.via[j], key + ".state", key + ".tolerance");
    if (!goal.via[j].via.empty()) fail(key, "has a via of its own; list all the waypoints in the goal's");
  }
}

void validate_problem(const Problem& problem) {
  const Model& model = problem.robot.model();
  validate_environment(model, problem.environment);
  validate_start(model, problem.start);
  validate_goal(model, problem.goal);
  if (const auto fault = number_fault(problem.recover_within, true); !fault.empty())
    fail("robots[0].recover_within", fault);
}

void validate_trajectory(const Model& model, const Trajectory& trajectory) {
  const auto& [dt, states, actions] = trajectory;
  if (states.empty()) fail("states", "a trajectory needs at least one state");
  validate_length(model, "states", states.width(), model.state);
  if (!actions.empty()) validate_length(model, "actions", actions.width(), model.control);
  if (actions.size() + 1 != states.size()) {
    fail("actions", fmt::format("expected {} rows, one fewer than the states, but found {}",
                                states.size() - 1, actions.size()));
  }
  if (dt != 0 && !(std::abs(dt - model.dt) <= 1e-6 * model.dt)) {
    fail("dt", fmt::format("the trajectory's is {}, but that of {} is {}", dt, model.name, model.dt));
  }
}

}  // namespace kinostitch
