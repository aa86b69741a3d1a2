// One scene in every 3D format.

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "io/loading.hpp"
#include "maps/mesh.hpp"
#include "maps/mesh_file.hpp"
#include "maps/sketch.hpp"
#include "maps/writers.hpp"

namespace kinostitch::test {
namespace {

using Corner = std::array<float, 3>;
using Files = std::vector<std::pair<std::string, std::string>>;

constexpr double kCell = 0.1;
const MapOptions kSampled{.resolution = kCell};

/// Twelve triangles that face outward; the last two are the top.
Points box(const Corner& low, const Corner& high) {
  Points corners;
  for (const char digit : std::string("046062137175015054267273023031457476")) {
    const auto along = [&](int axis) { return ((digit >> axis & 1) != 0 ? high : low)[axis]; };
    corners.push_back({along(0), along(1), along(2)});
  }
  return corners;
}

Points operator+(Points points, const Points& more) {
  points.insert(points.end(), more.begin(), more.end());
  return points;
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes += {letter, 0};
  return bytes;
}

Grid grid_of(const Points& corners) {
  std::vector<double> numbers;
  for (const Corner& corner : corners) numbers.insert(numbers.end(), corner.begin(), corner.end());
  return maps::grid_of_mesh(numbers, kCell);
}

/// A floor, a thick pillar that sinks into it, and a beam in the air.
class Scene : public Loading {
 protected:
  Scene() {
    grid.fill({}, {14, 9, 1}, true);
    grid.fill({1, 2, 0}, {5, 6, 7}, true);
    grid.fill({8, 0, 5}, {2, 7, 1}, true);
    each_cell(grid.layout().counts, [&](const Grid::Cell& cell) {
      const auto center = [&](int axis) {
        return static_cast<float>(grid.min()[axis] + (cell[axis] + 0.5) * kCell);
      };
      if (grid.blocked(cell)) cloud.push_back({center(0), center(1), center(2)});
    });
  }

  Grid read(const std::string& name, const std::string& bytes, const MapOptions& map = kSampled) {
    return load_map(scratch.write(name, bytes), map, options);
  }

  /// Each file gives the scene, and is refused when it is cut short.
  void expect_scene(const Files& files, const MapOptions& map = kSampled) {
    for (const auto& file : files) {
      EXPECT_EQ(read(file.first, file.second, map), grid) << file.first;
      // These two formats say neither how long they are nor where they end.
      if (file.first.ends_with(".xyz") || file.first.ends_with(".obj")) continue;
      for (std::size_t sevenths = 0; sevenths < 7; ++sevenths) {
        const std::string part = file.second.substr(0, file.second.size() * sevenths / 7);
        EXPECT_TRUE(refuses([&] { return read(file.first, part, map); }, file.first + ":")) << file.first;
      }
    }
  }

  Grid grid{{{14, 9, 7}, kCell, {-6 * kCell, -2 * kCell, -kCell}}};
  Points cloud{{NAN, NAN, NAN}};
  Points mesh = box({-0.6, -0.2, -0.1}, {0.8, 0.7, 0}) + box({-0.5, 0, -0.1}, {0, 0.6, 0.6}) +
                box({0.2, -0.2, 0.4}, {0.4, 0.5, 0.5});
};

TEST_F(Scene, AsAPointCloud) {
  expect_scene({{"text.pcd", pcd_of(cloud, "ascii")},
                {"wide.pcd", utf16(pcd_of(cloud, "ascii"))},
                {"binary.pcd", pcd_of(cloud, "binary")},
                {"packed.PCD", pcd_of(cloud, "binary_compressed")},
                {"text.ply", ply_of(cloud, "ascii")},
                {"windows.ply", replaced(ply_of(cloud, "ascii"), "\n", "\r\n")},
                {"mac.ply", replaced(ply_of(cloud, "ascii"), "\n", "\r")},
                {"mac.pcd", replaced(pcd_of(cloud, "ascii"), "\n", "\r")},
                {"little.ply", ply_of(cloud, "binary_little_endian")},
                {"big.ply", ply_of(cloud, "binary_big_endian")},
                {"blanks.xyz", "# scan\n" + replaced(lines_of(cloud), "\n", " 255 0 0\n")},
                {"named.xyz", "id x y z\n- m m m\n" + lines_of(cloud, "7 ")},
                {"commas.xyz", "X,Y,Z\n" + lines_of(cloud, "", ",")}});
}

TEST_F(Scene, AsAnOctoMap) {
  if (!KINOSTITCH_HAS_OCTOMAP) GTEST_SKIP() << "built without OctoMap";
  const std::string binary = octree_of(grid, "");
  expect_scene({{"scene.bt", binary},
                {"scene.ot", octree_of(grid, "OcTree")},
                {"colour.ot", octree_of(grid, "ColorOcTree")}},
               {.unknown_blocks = false});
  const Grid enclosed = read("scene.bt", binary, {});
  EXPECT_EQ(sketch_of(enclosed, 5), sketch_of(grid, 5));
  EXPECT_TRUE(enclosed.blocked({0, 0, 7}));
  const std::string deep = binary.substr(0, binary.find("data\n") + 5) + std::string(100'000, '\xFF');
  EXPECT_TRUE(refuses([&] { return read("deep.bt", deep, {}); }, "too deep"));
  EXPECT_TRUE(
      refuses([&] { return read("flat.bt", replaced(binary, "res 0.1", "res 0"), {}); }, "resolution"));
}

TEST_F(Scene, AsAMesh) {
  if (!KINOSTITCH_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  scratch.write("scene.bin", gltf_buffer_of(mesh));
  expect_scene({{"text.stl", text_stl_of(mesh)},
                {"binary.stl", binary_stl_of(mesh)},
                {"wide.stl", utf16(text_stl_of(mesh))},
                {"scene.obj", obj_of(mesh)},
                {"marked.obj", "\uFEFF" + obj_of(mesh) + "v 9 9 9\n"},
                {"furnished.obj", "mtllib gone.mtl\nusemtl oak\n" + obj_of(mesh)},
                {"scene.dae", dae_of(mesh)},
                {"scene.gltf", gltf_of(mesh)},
                {"scene.glb", glb_of(mesh)},
                {"text.ply", ply_of(mesh, "ascii", true)},
                {"binary.ply", ply_of(mesh, "binary_little_endian", true)}});
}

TEST_F(Scene, AnObjFileLosesNoLine) {
  const auto triangles = [&](const std::string& text) {
    return maps::read_link_mesh(scratch.write("a.obj", text), options);
  };
  const std::string plain = "v 0.5 0 0\nv 0 1 0\nv 0 0 -2\nv 4 4 4\nf 1 2 3\nf 1 2 4\nv 9 9 9\n";
  for (const auto& [old, replacement] : Files{{"v 0.5", "v .5"},
                                              {"v 0.5", "v +5E-01"},
                                              {"v 0.5", "v 0,5"},
                                              {"v 0.5", "# From C:\\parts\\\nv 0.5"},
                                              {"\nv 0 1", "\n  v 0 1"},
                                              {"\nf 1 2 4", "\n\tf 1 2 4"},
                                              {"0 1 0", "0 1 0 0.5 0.5 0.5 1"},
                                              {"0 1 0", "0 2 0 2"},
                                              {"1 2 3", "1 2 3 # the 1st"},
                                              {"1 2 3", "1/1/1 2//1 \\\r\n -2"},
                                              {"\n", "\r"}}) {
    EXPECT_EQ(triangles(replaced(plain, old, replacement)),
              (std::vector<double>{0.5, 0, 0, 0, 1, 0, 0, 0, -2, 0.5, 0, 0, 0, 1, 0, 4, 4, 4}))
        << replacement;
  }
  for (const auto& [line, message] :
       Files{{"v 1 2 2.5D-01", "line 8: expected a number, but found '2.5D-01'"},
             {"v 1 2 -1.#IND00", "expected a number"},
             {"v 1 2", "expected x, y and z"},
             {"f 1 2 0", "the corner '0'"},
             {"f 1 2 -6", "the corner '-6'"},
             {"f 1 2 6", "a corner that is not there"},
             {"surf 0 1 0 1 1 2 3 4", "export the model as polygons"}}) {
    EXPECT_TRUE(refuses([&, whole = plain + line] { return triangles(whole); }, message));
  }
}

TEST_F(Scene, AnStlFileLosesNoFacet) {
  const auto triangles = [&](const std::string& text) {
    return maps::read_link_mesh(scratch.write("a.STL", text), options);
  };
  const std::string part =
      "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0.1 0 0\nvertex 0 1 0\nvertex 0 0 "
      "-2\nendloop\nendfacet\n"
      "endsolid a\n";
  for (const auto& [old, replacement] : Files{{"solid a\nfacet", "\n# A part\nsolid a\nfacet"},
                                              {"solid a", "solid a vertex of a facet"},
                                              {"end", "end "},
                                              {"vertex", "VERTEX"},
                                              {"normal 0 0 1", "normal -1.#IND00 -1.#IND00 -1.#IND00"},
                                              {"0.1", "1,0E-001"},
                                              {"vertex ", "vertex\r\n"},
                                              {"\n", " "}}) {
    EXPECT_EQ(triangles(replaced(part + part, old, replacement)),
              (std::vector<double>{0.1F, 0, 0, 0, 1, 0, 0, 0, -2, 0.1F, 0, 0, 0, 1, 0, 0, 0, -2}))
        << replacement;
  }
  const std::string binary = binary_stl_of(mesh);
  EXPECT_EQ(triangles(binary + std::string(100, '\0')), triangles(binary));
  for (const auto& [text, message] :
       Files{{replaced(part, "vertex 0 1 0\n", ""), "line 6: expected 'vertex'"},
             {replaced(part, "0 1 0", "0 1"), "line 6: expected a number"},
             {part + part.substr(0, 30), "cut short"},
             {binary + binary.substr(84, 50), "counts 36 triangles, but it holds 37"},
             {"<!DOCTYPE html>", "not an STL file"},
             {"version https://git-lfs.github.com/spec/v1\nsize 9\n", "git lfs pull"}}) {
    EXPECT_TRUE(refuses([&, whole = text] { return triangles(whole); }, message));
  }
}

TEST_F(Scene, WithAnEmptyPartOrAMirroredCopy) {
  if (!KINOSTITCH_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  EXPECT_EQ(read("parts.stl", text_stl_of(mesh) + "\nsolid hidden\nendsolid hidden\n"), grid);
  // The copy is half the size, and lies wholly within the first.
  const Points cube = box({1.5, -0.5, -0.5}, {2.5, 0.5, 0.5});
  scratch.write("scene.bin", gltf_buffer_of(cube));
  const std::string two =
      replaced(replaced(gltf_of(cube), "[0]}]", "[0, 1]}]"), "[2, 0, 0]}",
               R"([2, 0, 0]}, {"mesh": 0, "translation": [2, 0, 0], "scale": [-0.5, 0.5, 0.5]})");
  EXPECT_EQ(sketch_of(read("two.gltf", two), 5), Sketch(10, "##########"));
}

TEST_F(Scene, APlyMeshMayBeginWithAnyByteAndHaveAnyFaces) {
  mesh[0][0] = std::bit_cast<float>(std::bit_cast<std::uint32_t>(mesh[0][0]) / 256 * 256 + '\n');
  EXPECT_TRUE(read("a.ply", ply_of(mesh, "binary_little_endian", true)).blocked({3, 4, 3}));

  const auto sheet = [&](const std::string& element, const std::string& face) {
    return sketch_of(read("a.ply",
                          "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\n"
                          "property float z\nelement " +
                              element +
                              " 1\nproperty list int int vertex_indices\n"
                              "end_header\n.3 0 0\n.3 .1 0\n.1 .1 0\n.1 .3 0\n0 .3 0\n0 0 0\n" +
                              face));
  };
  const Sketch corner{"#..", "#..", "###"};
  EXPECT_EQ(sheet("tristrips", "9 1 0 2 5 -1 2 5 3 4"), corner);
  EXPECT_TRUE(refuses([&] { return sheet("face", "3 0 1 6"); }, "a corner that is not there"));
  if (!KINOSTITCH_HAS_ASSIMP) return;
  EXPECT_EQ(sheet("face", "6 0 1 2 3 4 5"), corner);
}

TEST_F(Scene, ALargeCloudLosesOnlyWhatIsOutOfReach) {
  const auto map_of = [&](const std::string& points, const std::string& start = "1") {
    scratch.write("scan.xyz", points + "\n9000 -9000 900\n1 1 5000\n");
    scratch.write("cart.yaml", "{dynamics: unicycle1, size: [2, 0.1], offset: 1}");
    return problem(
               "environment: {map: scan.xyz, resolution: 0.1, min: [0, 0], max: [4, 4], margin: 0.5, "
               "height_band: [0, 1]}\n"
               "robots: [{type: cart, start: [" +
               start + ", 1, 0], goal: [2, 2, 0], recover_within: 9}]")
        .environment.map;
  };
  // The cart's nose and the margin reach 2.5 m past the bounds, or past a start that is outside them.
  const Grid near = map_of("6.49 1.05 0.55\n-2.49 1.05 0.55\n8.45 1.05 0.55");
  EXPECT_EQ(sketch_of(near), Sketch{'#' + std::string(88, '.') + '#'});
  EXPECT_NEAR(map_of("1 1 0.5\n8.45 1 0.5", "6").max()[0], 8.5, 1e-9);
  EXPECT_EQ(sketch_of(map_of("")), Sketch{"."});
}

TEST_F(Scene, AProblemScalesAndPlacesIt) {
  // The inverse of the pose below: in millimetres, y up, a quarter turned and shifted.
  for (auto* points : {&cloud, &mesh}) {
    for (auto& [x, y, z] : *points)
      std::tie(x, y, z) = std::tuple(1000 * (y - 2), 1000 * (z - 3), 1000 * (x - 1));
  }
  Files files{{"scene.xyz", lines_of(cloud)}};
  if (KINOSTITCH_HAS_ASSIMP) files.emplace_back("scene.obj", obj_of(mesh));
  for (const auto& [name, text] : files) {
    scratch.write(name, text);
    const Problem loaded = problem("environment:\n  map: " + name + R"(
  resolution: 0.1
  scale: 0.001
  pose: [1, 2, 3, 1.5707963, 0, 1.5707963]
  height_band: [0, 0.3]
robots: [{type: unicycle1_v0, start: [0, 0, 0], goal: [0, 0, 0]}])");
    EXPECT_EQ(loaded.environment.map, grid) << name;
    EXPECT_EQ(loaded.environment.height_band, (std::vector{0.0, 0.3}));
  }
}

TEST_F(Scene, RefusalsNameTheCause) {
  const auto refuses_file = [&](const std::string& name, const std::string& text, const std::string& part) {
    return refuses([&] { return read(name, text); }, part);
  };
  EXPECT_TRUE(refuses([&] { return read("a.xyz", "1 2 3", {}); }, "a point cloud needs a resolution"));
  EXPECT_TRUE(refuses([&] { return read("a.xyz", "1 2 3", {.resolution = 0}); }, "must be positive"));
  EXPECT_TRUE(refuses([&] { return load_map(scratch / "gone.bt"); }, "gone.bt"));
  EXPECT_TRUE(refuses_file("a.xyz", "nan 1 2", "no points with finite coordinates"));
  EXPECT_TRUE(refuses_file("a.xyz", "1 2 3\n4 5", "line 2: expected x, y and z"));
  EXPECT_TRUE(refuses_file("a.xyz", "1,5 2,5 3,5", "expected a number, but found '1,5'"));
  EXPECT_TRUE(refuses_file("a.xyz", "0 0 0\n900 900 900", "past the limit"));
  EXPECT_TRUE(
      refuses_file("a.pcd", replaced(pcd_of(cloud, "ascii"), "x y z", "x y w"), "must include x, y and z"));
  EXPECT_TRUE(refuses_file("a.pcd", pcd_of(cloud, "ascii") + "7 7 1 2 3\n", "more points than"));
  EXPECT_TRUE(refuses_file("a.las", "LASF", "must end in .yaml, .bt"));

  setenv("KINOSTITCH_MODULES", scratch.folder().c_str(), 1);
  EXPECT_TRUE(refuses_file("a.obj", obj_of(mesh) + "f 1 2 3 4", "this format needs assimp"));
  unsetenv("KINOSTITCH_MODULES");
}

TEST(Mesh, IsSolidOnlyWhereItIsClosed) {
  Points cube = box({0.01, 0.01, 0.01}, {0.49, 0.49, 0.49});
  const Sketch solid(5, "#####");
  const Sketch hollow{"#####", "#...#", "#...#", "#...#", "#####"};
  EXPECT_EQ(sketch_of(grid_of(cube), 2), solid);
  EXPECT_EQ(sketch_of(grid_of(Points(cube.begin(), cube.end() - 6)), 2), hollow);
  // Walls with an inner surface, as a room has.
  Points inner = box({0.09, 0.09, 0.09}, {0.41, 0.41, 0.41});
  EXPECT_EQ(sketch_of(grid_of(cube + inner), 2), solid);
  std::ranges::reverse(inner);
  EXPECT_EQ(sketch_of(grid_of(cube + inner), 2), hollow);
  std::swap(cube[0], cube[1]);
  EXPECT_EQ(sketch_of(grid_of(cube), 2), solid);
}

TEST(Mesh, ASolidThatIsInsideOutHollowsNoOther) {
  Points reversed = box({0.11, 0.01, 0.01}, {0.79, 0.49, 0.49});
  std::ranges::reverse(reversed);
  EXPECT_EQ(sketch_of(grid_of(box({0.01, 0.02, 0.02}, {0.69, 0.48, 0.48}) + reversed), 2),
            Sketch(5, "########"));
}

TEST(Mesh, ASheetBlocksEveryCellThatItPassesThrough) {
  const Points slanted{{0, 0.02, 0}, {0.4, 0.22, 0}, {0.4, 0.22, 0.1}};
  EXPECT_EQ(sketch_of(grid_of(slanted)), (Sketch{"...#", ".###", "##.."}));
  // These lie on faces between cells.
  const Points level{{0, 0, 0}, {0.2, 0, 0}, {0, 0.2, 0}, {0, 0, 0.3}, {0.2, 0, 0.3}, {0, 0.2, 0.3}};
  for (const int z : {0, 2}) EXPECT_EQ(sketch_of(grid_of(level), z), (Sketch{"#.", "##"}));
  EXPECT_EQ(sketch_of(grid_of(level), 1), (Sketch{"..", ".."}));
}

}  // namespace
}  // namespace kinostitch::test
