// Grids in memory, and the verifier's exactness against their cells.

#include "kinostitch/grid.hpp"

#include <gtest/gtest.h>

#include "fleet.hpp"
#include "maps/sketch.hpp"
#include "refusal.hpp"
#include "verify/reach.hpp"
#include "verify/verifier.hpp"

namespace kinostitch::test {
namespace {

using Flags = std::vector<std::uint8_t>;
using Numbers = std::vector<double>;

TEST(Grid, PatchesChangeOnlyTheirCells) {
  Random random(1);
  const Grid::Cell counts{150, 7, 5};
  Grid grid({counts, 0.1});
  Flags expected(std::size_t{150} * 7 * 5);
  for (int round = 0; round < 50; ++round) {
    Grid::Cell first;
    Grid::Cell size;
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] = random.below(counts[axis]);
      size[axis] = 1 + random.below(counts[axis] - first[axis]);
    }
    Flags flags;
    each_cell(size, [&](const Grid::Cell& cell) {
      flags.push_back(random.below(2) * random.below(256));
      expected[((first[2] + cell[2]) * 7 + first[1] + cell[1]) * 150 + first[0] + cell[0]] = flags.back();
    });
    grid.patch(first, size, flags);
  }
  int i = 0;
  each_cell(counts, [&](const Grid::Cell& cell) { ASSERT_EQ(grid.blocked(cell), expected[i++] != 0); });
}

TEST(Grid, APointBlocksItsCellAndNanIsSkipped) {
  const Grid grid = Grid::from_points(Numbers{-0.05, 0.25, NAN, 90, 0.3, 0.31, 7, INFINITY}, 2, 0.1);
  EXPECT_EQ(sketch_of(grid), (Sketch{"....#", "#...."}));
  EXPECT_EQ(grid.min(), (Numbers{-0.1, 0.2}));
  EXPECT_EQ(Grid::from_points(Numbers{NAN, 0, 0}, 3, 0.1).dimensions(), 0);
}

TEST(Grid, RefusesWhatIsMalformed) {
  EXPECT_TRUE(refuses([] { return Grid({{2, 2}, 0}); }, "resolution: must be positive"));
  EXPECT_TRUE(refuses([] { return Grid({{2, 0}, 1}); }, "2 x 0 cells is empty"));
  EXPECT_TRUE(refuses([] { return Grid({{2, 2}, 1, {NAN}}); }, "origin"));
  EXPECT_TRUE(refuses([] { return Grid({{2000, 2000, 2000}, 1}); }, "past the limit of 1000000000"));
  EXPECT_TRUE(refuses([] { return Grid({{2, 2}, 1}, Flags(3)); }, "each of 4 cells, but found 3"));
  EXPECT_TRUE(refuses([] { Grid({{2, 2}, 1}).patch({0, 1}, {1, 2}, Flags(2)); }, "along y does not fit"));
  EXPECT_TRUE(refuses([] { return Grid::from_points(Numbers{0, 0, 1e300, 0}, 2, 1); }, "past the limit"));
}

Grid random_grid(const Grid::Layout& layout, Random& random) {
  Grid grid(layout);
  for (int i = 0; i < 60; ++i) {
    Grid::Cell first{};
    Grid::Cell size{};
    for (int axis = 0; axis < grid.dimensions(); ++axis) {
      first[axis] = random.below(layout.counts[axis]);
      size[axis] = std::min(1 + random.below(i % 2 == 0 ? 9 : 2), layout.counts[axis] - first[axis]);
    }
    grid.fill(first, size, i % 5 != 4);
  }
  return grid;
}

/// The same world, with a box for each blocked cell in place of the map.
Environment cell_by_cell(Environment environment) {
  const Grid map = std::exchange(environment.map, {});
  const double size = map.layout().resolution;
  const double yaw = map.layout().yaw;
  const std::array origin = map.layout().origin;
  each_cell(map.layout().counts, [&](const Grid::Cell& cell) {
    if (!map.blocked(cell)) return;
    const double x = (cell[0] + 0.5) * size;
    const double y = (cell[1] + 0.5) * size;
    environment.obstacles.push_back(
        {.center = {origin[0] + x * std::cos(yaw) - y * std::sin(yaw),
                    origin[1] + x * std::sin(yaw) + y * std::cos(yaw), origin[2] + (cell[2] + 0.5) * size},
         .size = {size, size, map.dimensions() == 3 ? size : 1e3},
         .angle = yaw});
  });
  return environment;
}

TEST(MapClearance, IsThatOfTheCellsThemselves) {
  Random random(2);
  for (const auto& [name, layout] : std::vector<std::pair<std::string, Grid::Layout>>{
           {"unicycle1_v0", {{140, 70}, 0.05, {-1, 2}}},
           {"car1_v0", {{70, 140}, 0.07, {3, -2}, 1.0}},
           {"quad3d_v0", {{70, 70}, 0.1, {-1, 2}, -2.5}},
           {"quad3d_v0", {{70, 12, 70}, 0.06, {1, 2, 3}, 0.4}}}) {
    const Robot robot = built_in_robot(name);
    Environment world{.min = {}, .max = {}, .margin = 0.02, .map = random_grid(layout, random)};
    // Bounds within the map, since cells beyond them must still count.
    for (int axis = 0; axis < robot.model().positions; ++axis) {
      const bool on_map = axis < world.map.dimensions();
      world.min.push_back(on_map ? world.map.min()[axis] + 0.3 : -50);
      world.max.push_back(on_map ? world.map.max()[axis] - 0.3 : 50);
    }
    Verifier merged(robot.model(), world);
    Verifier separate(robot.model(), cell_by_cell(world));
    int collisions = 0;
    for (int i = 0; i < 3000; ++i) {
      State state = random_state(robot, random);
      for (int axis = 0; axis < robot.model().positions; ++axis)
        state[axis] = random.uniform(world.min[axis], world.max[axis]);
      const double expected = separate.clearance().at(state).clearance;
      const double found = merged.clearance().at(state).clearance;
      collisions += expected < 0 ? 1 : 0;
      // A merged box is deeper than any of its cells.
      if (expected < -world.margin) {
        ASSERT_LE(found, expected + 1e-9) << name;
      } else {
        ASSERT_NEAR(found, expected, 1e-9) << name;
      }
    }
    EXPECT_GT(collisions, 50) << name;
    EXPECT_LT(collisions, 2900) << name;
  }
}

TEST(MapBoxes, FollowPatchesAndMergeCells) {
  Random random(3);
  const Robot robot = built_in_robot("unicycle1_v0");
  Environment world{.min = {9, 1}, .max = {25, 19}, .map = random_grid({{300, 200}, 0.1}, random)};
  MapBoxes kept = reachable_map(robot.model(), world);
  const auto shapes = [](const MapBoxes& boxes) {
    std::vector<std::pair<exact::Point, exact::Point>> all;
    for (const exact::Solid& box : boxes.solids()) all.emplace_back(box.center, box.half);
    return all;
  };
  for (int i = 0; i < 200; ++i) {
    const Grid::Cell first{random.below(280), random.below(180)};
    const Grid::Cell counts{random.below(21), random.below(21)};
    world.map.fill(first, counts, random.chance(0.5));
    kept.update(world.map, first, counts);
    ASSERT_EQ(shapes(kept), shapes(reachable_map(robot.model(), world)));
  }
  world.map.fill({}, {300, 200}, false);
  world.map.fill({130, 70}, {50, 40}, true);
  EXPECT_EQ(shapes(reachable_map(robot.model(), world)).size(), 1U);
}

/// The faults of one straight step, between states that are both well clear of the map.
std::vector<Violation> leap(const std::string& outline, const Grid& map, const State& from, const State& to) {
  const Robot robot = robot_of("{dynamics: integrator1_2d, dt: 1, max_vel: 100, " + outline + "}");
  return check({robot, {.min = {-20, -20}, .max = {20, 20}, .map = map}, from, {to}},
               roll_out(robot, from, {{to[0] - from[0], to[1] - from[1]}}));
}

TEST(MapVerifier, NothingSlipsBetweenDiagonalCellsOrThroughAThinWall) {
  const std::string speck = "shape: sphere, radius: 0.002";
  const Grid diagonal = grid_of({"#.", ".#"}, {.resolution = 0.05});
  for (const auto& faults :
       {leap(speck, diagonal, {-3, -3}, {7.3, 7.3}),
        leap(speck, grid_of({"#", "#", "#"}, {.resolution = 0.01}), {-3, 0.01}, {7, 0.01})}) {
    ASSERT_EQ(faults.size(), 1U);
    EXPECT_EQ(faults[0].kind, Violation::Kind::kPenetrationBetween);
    EXPECT_TRUE(mentions(faults[0].message, "the map's blocked cell at (0.0"));
  }
  EXPECT_TRUE(leap(speck, diagonal, {-3, 0.103}, {7, 0.103}).empty());
}

TEST(MapVerifier, AGapThatTheOutlineFitsIsOpen) {
  const Grid door = grid_of({"#", ".", ".", ".", "#"}, {.resolution = 0.1});
  EXPECT_TRUE(leap("size: [0.9, 0.29999]", door, {-3, 0.25}, {3, 0.25}).empty());
  EXPECT_FALSE(leap("size: [0.9, 0.303]", door, {-3, 0.25}, {3, 0.25}).empty());
  // Between two cells' corners, 0.1 · √2 apart.
  const Grid corners = grid_of({"#..", "...", "..#"}, {.resolution = 0.1});
  EXPECT_TRUE(leap("shape: sphere, radius: 0.0707", corners, {-3, -3}, {3, 3}).empty());
  EXPECT_FALSE(leap("shape: sphere, radius: 0.072", corners, {-3, -3}, {3, 3}).empty());
}

TEST(MapVerifier, APlanarRobotMeetsItsBandOfHeights) {
  Grid map({{10, 10, 10}, 0.1});
  map.fill({}, {10, 10, 1}, true);
  map.fill({0, 4, 7}, {10, 2, 1}, true);
  const Robot robot = built_in_robot("unicycle1_v0");
  const auto is_clear = [&](const Numbers& band) {
    const State state{0.5, 0.5, 0};
    return check({robot, {{0, 0}, {1, 1}, {}, 0, map, band}, state, {state}}, roll_out(robot, state, {}))
        .empty();
  };
  EXPECT_TRUE(is_clear({0.1, 0.7}));
  EXPECT_FALSE(is_clear({0.09, 0.7}));
  EXPECT_FALSE(is_clear({0.1, 0.71}));
  EXPECT_FALSE(is_clear({0.75, 0.75}));
  EXPECT_TRUE(refuses([&] { return is_clear({}); }, "height_band: a robot in the plane on a 3D map needs"));
  EXPECT_TRUE(refuses([&] { return is_clear({0.7, 0.1}); }, "is above the highest"));
  EXPECT_TRUE(refuses([&] { return is_clear({2, 3}); }, "meets no cell: the map goes from z = 0 to 1"));
}

}  // namespace
}  // namespace kinostitch::test
