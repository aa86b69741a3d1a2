#include "io/problem_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/environment_reader.hpp"
#include "io/pose_reader.hpp"
#include "io/preferences_reader.hpp"
#include "io/robot_reader.hpp"
#include "kinostitch/error.hpp"
#include "maps/map_file.hpp"
#include "robots/model.hpp"
#include "text/messages.hpp"
#include "text/yaml.hpp"
#include "verify/fleet.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace io {
namespace {

using Range = Parameters::Range;

/// The values of a list that has one for each entry of the state.
const std::vector<Parameters>& state_entries(const Parameters& list, const Model& model) {
  const bool is_list = list.kind() == Parameters::Kind::kList;
  if (is_list && list.as_list().size() == model.state.size()) return list.as_list();
  list.fail(fmt::format("expected a list of {} for {}, but found {}", list_entries(model.state), model.name,
                        is_list ? std::to_string(list.as_list().size()) : "no list"));
}

std::vector<double> read_state(const Parameters& list, const Model& model, Range range) {
  std::vector<double> values;
  for (const Parameters& entry : state_entries(list, model)) values.push_back(entry.as_number(range));
  return values;
}

Goal read_region(const Parameters& state, const Parameters* tolerance, const Model& model,
                 const State& start) {
  // A free entry keeps the start's value, so that the goal is still a state that can be drawn.
  Goal goal{start};
  if (tolerance != nullptr) goal.tolerance = read_state(*tolerance, model, Range::kFiniteOrInfinite);
  const std::vector<Parameters>& entries = state_entries(state, model);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].kind() == Parameters::Kind::kNull) {
      goal.tolerance.resize(entries.size());
      goal.tolerance[i] = kInfinity;
    } else {
      goal.state[i] = entries[i].as_number();
    }
  }
  return goal;
}

Goal read_goal(const Parameters& entry, const Robot& robot, const State& start) {
  const Model& model = robot.model();
  const Parameters& given = entry.at("goal");
  Goal goal = given.kind() == Parameters::Kind::kMap
                  ? read_pose_goal(entry, robot, start)
                  : read_region(given, entry.find("goal_tolerance"), model, start);
  const Parameters* via = entry.find("via");
  if (via == nullptr || via->kind() == Parameters::Kind::kNull) return goal;
  for (const Parameters& place : via->as_list()) {
    if (place.kind() != Parameters::Kind::kMap)
      place.fail("expected a place, as in {state: [...], tolerance: [...]}");
    goal.via.push_back(read_region(place.at("state"), place.find("tolerance"), model, start));
  }
  return goal;
}

void normalise_region(const Model& model, Goal& goal) {
  if (model.attitude < 0 || goal.tolerance.empty() || goal.tolerance[model.attitude] == 0)
    model.normalise(goal.state);
}

void normalise_ends(const Model& model, State& start, Goal& goal) {
  model.normalise(start);
  normalise_region(model, goal);
  for (Goal& place : goal.via) normalise_region(model, place);
}

/// Where a key belongs that was found elsewhere.
std::string advice_on_problem_key(const Parameters& value) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> keys) {
    return std::ranges::count(keys, value.key()) > 0;
  };
  if (value.path().starts_with("environment.obstacles[")) {
    if (is_one_of({"radius", "height", "width", "length", "depth", "min", "max"}))
      return "an obstacle has a 'center' and a 'size': a box's full edge lengths, or a radius and then a "
             "height";
    if (is_one_of({"center", "size", "angle", "orientation"}))
      return "a polygon has none; its points are in the world's frame";
    if (is_one_of({"points", "heights"})) return "only an obstacle of 'type: polygon' has them";
    if (is_one_of({"yaw", "theta", "heading", "rotation", "rpy", "quaternion"}))
      return "'angle' turns a box about the vertical, in radians, and 'orientation' is a quaternion (x, y, "
             "z, w)";
  } else if (is_one_of(
                 {"dynamics", "dt", "shape", "size", "radius", "offset", "footprint", "bodies", "limits"}) ||
             value.key().starts_with("max_") || value.key().starts_with("min_")) {
    return "a robot's outline and limits belong in its own file, which the robot's 'type' names";
  }
  if (is_one_of({"unknown", "resolution", "scale", "pose"}) && value.path() == "environment." + value.key())
    return "applies only to a 'map', and there is none";
  if (is_one_of(
          {"min", "max", "obstacles", "margin", "map", "unknown", "resolution", "height_band", "boundary"}))
    return "belongs directly under 'environment'; check its indentation";
  if (is_one_of({"start", "goal", "goal_tolerance", "recover_within", "via"}))
    return "belongs to the robot under 'robots', beside its 'type'; check its indentation";
  if (is_one_of({"clearance", "reverse", "gear_change", "smoothness", "reserve"}))
    return "belongs directly under 'preferences', at the top of the file";
  if (is_one_of({"environment", "robots", "preferences", "separation"}))
    return "belongs at the top of the file, with no indentation";
  return {};
}

/// Not yet validated. Robots of one type share their model.
FleetProblem read_robots_and_world(const Parameters& tree, const std::filesystem::path& file,
                                   const LoadOptions& options) {
  const Parameters& list = tree.at("robots");
  if (list.as_list().empty()) list.fail("a problem needs a robot, but this has none");
  FleetProblem problem;
  std::map<std::string, Robot> kinds;
  bool needs_world = false;
  for (const Parameters& item : list.as_list()) {
    const Parameters& type = item.at("type");
    if (!kinds.contains(type.as_text())) kinds.emplace(type.as_text(), find_robot(type, file, options));
    const Robot& robot = kinds.at(type.as_text());
    State start = read_state(item.at("start"), robot.model(), Range::kFinite);
    Goal goal = read_goal(item, robot, start);
    problem.robots.push_back(
        {robot, std::move(start), std::move(goal), item.number("recover_within", 0, Range::kNonNegative)});
    needs_world |= robot.model().positions > 0;
  }
  if (const Parameters* name = tree.find("name")) problem.name = name->as_text();
  if (needs_world || tree.find("environment") != nullptr)
    problem.environment = read_environment(tree.at("environment"), problem.robots, file, options);
  problem.separation = tree.number("separation", 0, Range::kNonNegative);
  if (const Parameters* preferences = tree.find("preferences")) {
    for (const auto& [type, robot] : kinds)
      problem.preferences = read_preferences(*preferences, robot.model());
  }
  text::report_unknown_keys(tree, options, {.advice = advice_on_problem_key});
  return problem;
}

/// Puts the file's name in front of what `validate` throws.
template <class Validate>
void validate_in(const Parameters& tree, const Validate& validate) {
  try {
    validate();
  } catch (const InputError& error) {
    tree.fail(error.what());
  }
}

}  // namespace

bool is_fleet(const Parameters& tree) {
  if (tree.find("robots") == nullptr && tree.find("dynamics") != nullptr)
    tree.fail(
        "this is a robot file, where a problem was expected; name it as the 'type' of a problem's robot");
  return tree.at("robots").as_list().size() > 1;
}

Problem read_problem(const Parameters& tree, const std::filesystem::path& file, const LoadOptions& options) {
  if (is_fleet(tree)) {
    tree.at("robots").fail(fmt::format(
        "this is a fleet of {} robots, where one robot was expected; load_fleet reads it, and the "
        "subcommands plan, check, draw and bench take it",
        tree.at("robots").as_list().size()));
  }
  auto [robots, environment, separation, name, preferences] = read_robots_and_world(tree, file, options);
  auto& [robot, start, goal, recover_within] = robots.front();
  Problem problem{robot,           std::move(environment), std::move(start),      std::move(goal),
                  std::move(name), recover_within,         std::move(preferences)};
  validate_in(tree, [&] { validate_problem(problem); });
  normalise_ends(problem.robot.model(), problem.start, problem.goal);
  return problem;
}

FleetProblem read_fleet(const Parameters& tree, const std::filesystem::path& file,
                        const LoadOptions& options) {
  FleetProblem problem = read_robots_and_world(tree, file, options);
  validate_in(tree, [&] { validate_fleet(problem); });
  for (FleetRobot& one : problem.robots) normalise_ends(one.robot.model(), one.start, one.goal);
  return problem;
}

}  // namespace io

Grid load_map(const std::filesystem::path& path, const MapOptions& map, const LoadOptions& options) {
  return maps::read_map(path, map, {}, options);
}

Problem load_problem(const std::filesystem::path& path, const LoadOptions& options) {
  return io::read_problem(text::read_yaml(path, options), path, options);
}

FleetProblem load_fleet(const std::filesystem::path& path, const LoadOptions& options) {
  return io::read_fleet(text::read_yaml(path, options), path, options);
}

}  // namespace kinostitch
