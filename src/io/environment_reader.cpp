#include "io/environment_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/limits.hpp"
#include "io/needed_space.hpp"
#include "kinostitch/error.hpp"
#include "maps/map_file.hpp"
#include "robots/model.hpp"
#include "text/messages.hpp"
#include "text/points.hpp"
#include "world/extent.hpp"
#include "world/track.hpp"

namespace kinostitch::io {
namespace {

/// The items of a list, or none.
std::span<const Parameters> items_of(const Parameters& value) {
  return value.kind() == Parameters::Kind::kList ? value.as_list() : std::span<const Parameters>();
}

/// Throws if two of the items are whole numbers with only a comma between them, as in 2,5.
void refuse_decimal_comma(const Parameters& list) {
  const std::span<const Parameters> items = items_of(list);
  const auto is_whole = [](const Parameters& item, std::string_view characters) {
    return item.is_number() && item.as_text().find_first_not_of(characters) == std::string::npos;
  };
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (!items[i].spelling().tight || !is_whole(items[i - 1], "+-0123456789") ||
        !is_whole(items[i], "0123456789"))
      continue;
    list.fail(fmt::format("'{0},{1}' may be one number or two; write {0}.{1}, or put a space after the comma",
                          items[i - 1].as_text(), items[i].as_text()));
  }
}

/// Whether any of its commas has a space after it.
bool is_spaced(const Parameters& list) {
  const std::span<const Parameters> items = items_of(list);
  return items.size() > 1 &&
         std::ranges::any_of(items.subspan(1), [](const Parameters& item) { return !item.spelling().tight; });
}

/// Lengths and signs are left to validation, but for what only the text shows: a list that has more than the
/// `used` numbers may have got them from a decimal comma, if it is spaced unevenly.
std::vector<double> read_vector(const Parameters& value, int used) {
  std::vector<double> numbers = value.as_numbers(1, 3, Parameters::Range::kFinite);
  if (count_of(numbers) > used && is_spaced(value)) refuse_decimal_comma(value);
  return numbers;
}

void read_motion(const Parameters& tree, int dimensions, Obstacle& obstacle) {
  const Parameters* velocity = tree.given("velocity");
  if (velocity != nullptr && !(velocity->is_number() && velocity->as_number() == 0)) {
    obstacle.velocity = velocity->as_numbers(0, 3, Parameters::Range::kFinite);
    if (count_of(obstacle.velocity) > dimensions && is_spaced(*velocity)) refuse_decimal_comma(*velocity);
    if (!moves(obstacle)) obstacle.velocity.clear();
  }
  const Parameters* path = tree.given("path");
  if (path == nullptr) return;
  for (const Parameters& row : path->as_list()) {
    obstacle.path.push_back(row.as_numbers(1, 5, Parameters::Range::kFinite));
    if (count_of(obstacle.path.back()) > 1 + dimensions && is_spaced(row)) refuse_decimal_comma(row);
  }
}

Obstacle read_obstacle(const Parameters& tree, int dimensions) {
  // In the order of Obstacle::Shape.
  static const std::vector<std::string> shapes{"box", "sphere", "cylinder", "polygon", "capsule"};
  Obstacle obstacle;
  if (tree.at("type").as_text() != "box") {
    obstacle.shape =
        static_cast<Obstacle::Shape>(std::ranges::find(shapes, tree.choice("type", shapes)) - shapes.begin());
  }
  read_motion(tree, dimensions, obstacle);
  if (obstacle.shape == Obstacle::Shape::kPolygon) {
    obstacle.points = text::read_polygon(tree.at("points"), kMaxPolygonPoints);
    if (const Parameters* heights = tree.given("heights"))
      obstacle.heights = heights->as_numbers(2, 2, Parameters::Range::kFinite);
    return obstacle;
  }
  const Parameters* center = obstacle.path.empty() ? &tree.at("center") : tree.given("center");
  const Parameters& size = tree.at("size");
  if (center != nullptr) obstacle.center = read_vector(*center, dimensions);
  obstacle.size = read_vector(size, dimensions);
  // The second number of a round obstacle may be its radius's decimals.
  if (obstacle.shape != Obstacle::Shape::kBox && obstacle.size.size() == 2 &&
      (obstacle.size[0] == 0 || (obstacle.center.size() == 2 && is_spaced(*center))))
    refuse_decimal_comma(size);
  obstacle.angle = tree.number("angle", 0);
  if (const Parameters* orientation = tree.find("orientation")) {
    obstacle.orientation = orientation->as_numbers(4, 4, Parameters::Range::kFinite);
    if (obstacle.orientation == std::vector<double>{0, 0, 0, 1}) obstacle.orientation.clear();
  }
  return obstacle;
}

/// db-CBS lists an OctoMap among the obstacles.
bool is_octomap(const Parameters& obstacle) { return obstacle.at("type").as_text() == "octomap"; }

std::vector<Obstacle> read_obstacles(const Parameters& list, int dimensions) {
  const std::vector<Parameters>& items = list.as_list();
  if (items.size() > kMaxObstacles) {
    list.fail(fmt::format("{} obstacles are past the limit of {}", items.size(), kMaxObstacles));
  }
  std::vector<Obstacle> obstacles;
  obstacles.reserve(items.size());
  for (const Parameters& item : items) {
    if (!is_octomap(item)) obstacles.push_back(read_obstacle(item, dimensions));
  }
  return obstacles;
}

Grid read_named_map(const Parameters& name, const MapOptions& map, const maps::MapUse& use,
                    const std::filesystem::path& file, const LoadOptions& options) {
  try {
    return maps::read_map(file.parent_path() / name.as_text(), map, use, options);
  } catch (const InputError& error) {
    name.fail(error.what());
  }
}

/// As db-CBS has it: only its occupied cells block, and the mesh is for pictures.
Grid read_octomap(const Parameters& obstacle, const maps::MapUse& use, const std::filesystem::path& file,
                  const LoadOptions& options) {
  obstacle.ignore({"octomap_stl"});
  for (const char* key : {"center", "size"}) {
    if (const Parameters* value = obstacle.find(key); value != nullptr && !value->as_list().empty())
      value->fail("an OctoMap has its own place and size, so leave this empty");
  }
  return read_named_map(obstacle.at("octomap_file"), {.unknown_blocks = false}, use, file, options);
}

/// Holds all that any of the robots can come near.
exact::Extent needed_by(std::span<const FleetRobot> robots, const Environment& environment) {
  exact::Extent all{{kInfinity, kInfinity, kInfinity}, {-kInfinity, -kInfinity, -kInfinity}};
  for (const FleetRobot& one : robots)
    all = joined(all, needed_space(one.robot.model(), environment, one.start));
  return all;
}

std::vector<Grid> read_maps(const Parameters& tree, maps::MapUse use, const std::filesystem::path& file,
                            const LoadOptions& options) {
  MapOptions map;
  map.unknown_blocks = tree.choice("unknown", {"occupied", "free"}) == "occupied";
  if (const Parameters* resolution = tree.find("resolution"))
    map.resolution = resolution->as_number(Parameters::Range::kPositive);
  map.scale = tree.positive("scale", 1);
  std::ranges::copy(tree.numbers("pose", std::vector<double>(map.pose.size())), map.pose.begin());
  const Parameters& given = tree.at("map");
  const auto names = map_names(given);
  if (names.empty() || names.size() > kMaxMaps)
    given.fail(fmt::format("expected 1 to {} maps, but found {}", kMaxMaps, names.size()));
  // Among maps of both kinds, the resolution, the scale and the pose are for those that have no cells.
  const auto has_cells = [](const Parameters& name) { return maps::has_cells(name.as_text()); };
  const bool mixed = !std::ranges::all_of(names, has_cells);
  MapOptions plain;
  plain.unknown_blocks = map.unknown_blocks;
  std::vector<Grid> grids;
  for (const Parameters& name : names) {
    grids.push_back(read_named_map(name, mixed && has_cells(name) ? plain : map, use, file, options));
    // The first map's extent is the problem's, so a mask blocks nothing beyond itself.
    use.has_bounds = true;
  }
  return grids;
}

/// What the boundary's extent and the map's have in common, as `min` and `max`; empty if there is neither.
std::array<std::vector<double>, 2> default_bounds(const Environment& environment) {
  std::array bounds{environment.map.min(), environment.map.max()};
  if (environment.boundary.empty()) return bounds;
  if (bounds[0].empty()) bounds = {std::vector(2, -kInfinity), std::vector(2, kInfinity)};
  const auto [low, high] = bounds_of(environment.boundary);
  for (const int axis : {0, 1}) {
    bounds[0][axis] = std::max(bounds[0][axis], low[axis]);
    bounds[1][axis] = std::min(bounds[1][axis], high[axis]);
  }
  return bounds;
}

}  // namespace

std::span<const Parameters> map_names(const Parameters& map) {
  return map.kind() == Parameters::Kind::kList ? items_of(map) : std::span(&map, 1);
}

std::vector<std::filesystem::path> map_files(const Parameters& tree, const std::filesystem::path& file) {
  std::vector<std::filesystem::path> files;
  if (const Parameters* map = tree.find("map")) {
    for (const Parameters& name : map_names(*map)) files.push_back(file.parent_path() / name.as_text());
  }
  if (const Parameters* obstacles = tree.find("obstacles")) {
    for (const Parameters& item : obstacles->as_list()) {
      if (is_octomap(item)) files.push_back(file.parent_path() / item.at("octomap_file").as_text());
    }
  }
  return files;
}

Environment read_environment(const Parameters& tree, std::span<const FleetRobot> robots,
                             const std::filesystem::path& file, const LoadOptions& options) {
  const Model& model = std::ranges::max_element(robots, {}, [](const FleetRobot& one) {
                         return one.robot.model().positions;
                       })->robot.model();
  Environment environment;
  const int used = model.positions > 0 ? std::max(model.positions, model.dimensions) : 3;
  const Parameters* min = tree.given("min");
  const Parameters* max = tree.given("max");
  if (min != nullptr) environment.min = read_vector(*min, used);
  if (max != nullptr) environment.max = read_vector(*max, used);
  if (model.arm && (min != nullptr || max != nullptr))
    text::warn(options, (min != nullptr ? min : max)->where() +
                            ": bounds nothing for an arm; use obstacles to keep it in");
  environment.margin = tree.number("margin", 0, Parameters::Range::kNonNegative);
  if (const Parameters* band = tree.find("height_band"))
    environment.height_band = band->as_numbers(2, 2, Parameters::Range::kFinite);

  maps::MapUse use{.has_bounds = min != nullptr && max != nullptr};
  std::vector<Grid> grids;
  if (tree.given("map") != nullptr) {
    if (std::min(count_of(environment.min), count_of(environment.max)) >= model.positions)
      use.needed = needed_by(robots, environment);
    grids = read_maps(tree, use, file, options);
  }
  if (const Parameters* obstacles = tree.find("obstacles")) {
    environment.obstacles = read_obstacles(*obstacles, model.dimensions);
    for (const Parameters& item : obstacles->as_list()) {
      if (!is_octomap(item)) continue;
      if (grids.size() == kMaxMaps) item.fail(fmt::format("a problem has at most {} maps", kMaxMaps));
      grids.push_back(read_octomap(item, use, file, options));
    }
  }
  if (!grids.empty()) {
    environment.map = std::move(grids.front());
    grids.erase(grids.begin());
    environment.extra_maps = std::move(grids);
  }
  if (const Parameters* boundary = tree.find("boundary"))
    environment.boundary = text::read_polygon(*boundary, kMaxPolygonPoints);
  const auto [low, high] = default_bounds(environment);
  const auto default_bound = [&](std::string_view key, const std::vector<double>& extent) {
    if (model.positions <= count_of(extent)) return extent;
    if (!extent.empty())
      tree.fail(fmt::format("a {} has no height, so a robot in space needs min and max",
                            environment.boundary.empty() ? "2D map" : "boundary"));
    return read_vector(tree.at(key), used);
  };
  if (min == nullptr) environment.min = default_bound("min", low);
  if (max == nullptr) environment.max = default_bound("max", high);
  if (model.positions > 0 && use.has_bounds && environment.min.size() != environment.max.size()) {
    tree.at("max").fail(fmt::format("has {} numbers, but min has {}; give both for the same axes",
                                    environment.max.size(), environment.min.size()));
  }
  return environment;
}

}  // namespace kinostitch::io
