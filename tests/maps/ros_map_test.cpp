#include <fmt/core.h>
#include <gtest/gtest.h>
#include <png.h>

#include <cmath>

#include "io/loading.hpp"
#include "kinostitch/check.hpp"
#include "maps/image.hpp"
#include "maps/sketch.hpp"
#include "maps/writers.hpp"

namespace kinostitch::test {
namespace {

using namespace std::string_literals;

const std::string kMap = R"(image: floor.img
resolution: 0.5
origin: [1, 2, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
)";
/// Three by two: occupied, free and unknown, over free, free and occupied.
const std::string kGreys = "\x00\xFE\xCD\xFF\xFE\x0A"s;
const std::string kPgm = "P5\n3 2\n255\n" + kGreys;

std::string png_of(png_uint_32 format, const std::string& pixels, const std::string& palette = {}) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = 3;
  image.height = 2;
  image.format = format;
  image.colormap_entries = palette.size() / PNG_IMAGE_SAMPLE_SIZE(format);
  std::string bytes(1000, 0);
  png_alloc_size_t size = bytes.size();
  EXPECT_TRUE(png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, palette.data()));
  return bytes.substr(0, size);
}

/// Each grey so many times, and then `suffix`.
std::string widened(const std::string& greys, int copies, const std::string& suffix = {}) {
  std::string pixels;
  for (const char grey : greys) pixels += std::string(copies, grey) + suffix;
  return pixels;
}

std::string bmp() {
  return "BM" + bytes_of<int>({78, 0, 54, 40, 3, 2}) + bytes_of<short>({1, 24}) + std::string(24, 0) +
         widened(kGreys.substr(3), 3) + "pad" + widened(kGreys.substr(0, 3), 3) + "pad";
}

class RosMap : public Loading {
 protected:
  Grid read(const std::string& image, const std::string& yaml = kMap, bool unknown_blocks = true) {
    scratch.write("maps/floor.img", image);
    return load_map(scratch.write("maps/floor.yaml", yaml), {unknown_blocks}, options);
  }
  Problem problem_on_map(const std::string& more, const std::string& start = "[2, 2.25, 0]") {
    return problem(
        fmt::format("environment: {{map: maps/floor.yaml, {0}}}\n"
                    "robots: [{{type: unicycle1_v0, start: {1}, goal: {1}}}]",
                    more, start));
  }
};

TEST_F(RosMap, EveryKindOfImageGivesTheSameGrid) {
  const std::vector<std::string> images{
      kPgm, "P5 # made by hand\n# 9 9\n3\t2\r\n255\r\n" + kGreys, "P5 3 2 65535\n" + widened(kGreys, 2),
      "P2\n# text\n3 2\n1000\n0 996 803 # a row\n1000 996 40", png_of(PNG_FORMAT_GRAY, kGreys),
      png_of(PNG_FORMAT_LINEAR_Y, widened(kGreys, 2)), png_of(PNG_FORMAT_GA, widened(kGreys, 1, "\xFF")),
      png_of(PNG_FORMAT_RGB, widened(kGreys, 3)), png_of(PNG_FORMAT_RGBA, widened(kGreys, 3, "\xFF")),
      png_of(PNG_FORMAT_RGB_COLORMAP, "\0\1\2\3\4\5"s, widened(kGreys, 3)),
      // Blue is dark and yellow is light. What is not opaque is unknown, whether black or white.
      png_of(PNG_FORMAT_RGBA_COLORMAP, "\0\1\2\1\1\0"s, "\0\0\xFF\xFF\xFF\xFF\0\xFF\0\0\0\xFE"s),
      png_of(PNG_FORMAT_GA, replaced(widened(kGreys, 1, "\xFF"), "\xCD\xFF", "\xFF\x80")), bmp()};
  for (std::size_t i = 0; i < images.size(); ++i) {
    EXPECT_EQ(read(images[i]), grid_of({"#.#", "..#"}, {{}, 0.5, {1, 2}})) << i;
    EXPECT_EQ(sketch_of(read(images[i], kMap, false)), (Sketch{"#..", "..#"})) << i;
    // Without its last bytes, the text is another whole image, and so is the one whose header ends in two
    // blanks.
    for (std::size_t size = 0; size + 2 < images[i].size(); ++size)
      EXPECT_THROW(static_cast<void>(maps::decode_image(images[i].substr(0, size))), InputError)
          << i << ' ' << size;
  }
  EXPECT_TRUE(warnings.empty());
}

TEST_F(RosMap, ModesThresholdsAndNegateCount) {
  const std::string map = replaced(replaced(kMap, "0.65", "0.6"), "0.196", "0.2");
  const auto row = [&](const std::string& yaml, bool unknown_blocks) {
    return sketch_of(read("P2 9 1 255 0 20 21 59 60 101 103 205 255", yaml, unknown_blocks))[0];
  };
  EXPECT_EQ(row(map, true), "#######..");
  EXPECT_EQ(row(map, false), "######...");
  EXPECT_EQ(row(map + "mode: scale", false), "#######..");
  EXPECT_EQ(row(map + "mode: raw", true), "..#######");
  EXPECT_EQ(row(map + "mode: raw", false), "..###....");
  for (const char* negate : {"negate: 1", "negate: true"}) {
    EXPECT_EQ(row(replaced(map, "negate: 0", negate), true), "...######");
    EXPECT_EQ(row(replaced(map, "negate: 0", negate), false), ".......##");
  }
}

TEST_F(RosMap, WarnsWhenTheUnknownGreyReadsAsFree) {
  const std::string map = replaced(kMap, "0.196", "0.25");
  EXPECT_EQ(sketch_of(read(kPgm, map)), (Sketch{"#..", "..#"}));
  static_cast<void>(read(replaced(kPgm, "\xCD", "\xFE"), map));
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(mentions(warnings[0], "205, but free_thresh 0.25 reads them as free"));
}

TEST_F(RosMap, AProblemTakesItsBoundsFromTheMapAndAddsObstacles) {
  const Grid map = read(kPgm);
  const Environment world =
      problem_on_map("obstacles: [{type: sphere, center: [1, 2], size: [1]}]").environment;
  EXPECT_EQ(world.map, map);
  EXPECT_EQ(world.min, (std::vector{1.0, 2.0}));
  EXPECT_EQ(world.max, (std::vector{2.5, 3.0}));
  EXPECT_EQ(world.obstacles.size(), 1U);
  EXPECT_EQ(problem_on_map("max: [9, 8]").environment.max, (std::vector{9.0, 8.0}));
  EXPECT_FALSE(problem_on_map("unknown: free").environment.map.blocked({2, 1}));
  EXPECT_TRUE(refuses([&] { return problem_on_map("scale: 2"); }, "apply only to point clouds and meshes"));
  EXPECT_TRUE(refuses([&] { return problem_on_map("height_band: [0, 1]"); }, "on a 3D map"));
}

TEST_F(RosMap, TheYawTurnsItAboutItsOrigin) {
  static_cast<void>(read(kPgm, replaced(replaced(kMap, "[1, 2, 0]", "[0, 0, 0.7854]"), "0.5", "2")));
  const auto is_clear = [&](const std::string& more, double along, double across) {
    const Problem problem = problem_on_map(
        more, fmt::format("[{}, {}, 0]", (along - across) * M_SQRT1_2, (along + across) * M_SQRT1_2));
    return check(problem, {0.1, rows_of({problem.start}), {}}).empty();
  };
  EXPECT_TRUE(is_clear("", 1, 1));
  EXPECT_TRUE(is_clear("", 3, 3));
  EXPECT_FALSE(is_clear("", 1, 3));
  EXPECT_FALSE(is_clear("", 5, 1));
  // Off the map, but within the box around it.
  EXPECT_FALSE(is_clear("", 3, -1));
  EXPECT_TRUE(is_clear("min: [-9, -9], max: [9, 9]", 3, -1));
}

TEST_F(RosMap, RefusalsNameTheCause) {
  for (const auto& [old, text, part] :
       std::vector<std::array<std::string, 3>>{{"floor.img", "gone.pgm", "gone.pgm"},
                                               {"0.5", "0", "floor.yaml:2: resolution: must be above zero"},
                                               {"[1, 2, 0]", "[1, 2]", "floor.yaml:3: origin"},
                                               {"0.65", "65", "occupied_thresh: must be from 0 to 1"},
                                               {"free_thresh: 0.196\n", "", "'free_thresh' is missing"},
                                               {"negate: 0", "mode: trinar", "did you mean 'trinary'?"}}) {
    const std::string yaml = replaced(kMap, old, text);
    EXPECT_TRUE(refuses([&] { return read(kPgm, yaml); }, part));
  }
  EXPECT_TRUE(refuses([&] { return read("P5 40000 40000 255\n"); }, "past the limit of 1000000000"));
  EXPECT_TRUE(refuses([&] { return read("P5 4000 4000 255\n..."); }, "cut short"));
  EXPECT_TRUE(refuses([&] { return read("P2 1 1 10 11"); }, "past the largest value"));
  EXPECT_TRUE(refuses([&] { return read("GIF89a"); }, "not a PGM, PNG or BMP"));
  std::string damaged = png_of(PNG_FORMAT_GRAY, kGreys);
  damaged[damaged.find("IDAT") + 8] ^= 1;
  EXPECT_TRUE(refuses([&] { return read(damaged); }, "checksum"));
  EXPECT_TRUE(refuses([&] { return load_map(scratch.write("a.pgm", kPgm)); }, "name the ROS map's .yaml"));
}

TEST_F(RosMap, ATildeIsTheHomeFolder) {
  const char* home = std::getenv("HOME");
  const std::string before = home != nullptr ? home : "";
  setenv("HOME", scratch.folder().c_str(), 1);
  EXPECT_EQ(read(kPgm, replaced(kMap, "floor.img", "~/maps/floor.img")), read(kPgm));
  setenv("HOME", before.c_str(), 1);
}

TEST_F(RosMap, TheThreeTestImagesOfNav2GiveTheSameGrid) {
  const char* variable = std::getenv("DYNOBENCH_DIR");
  const auto folder = std::filesystem::path(variable != nullptr ? variable : "") / "../maps";
  if (variable == nullptr || !exists(folder / "testmap.yaml")) GTEST_SKIP() << "no maps beside DYNOBENCH_DIR";
  const Grid grid = load_map(folder / "testmap.yaml");
  EXPECT_EQ(sketch_of(grid)[1], "#.....##..");
  EXPECT_EQ(grid.layout().yaw, 1);
  const std::string yaml = replaced(contents(folder / "testmap.yaml"), "testmap.png", "floor.img");
  for (const char* name : {"testmap.pgm", "testmap.bmp"})
    EXPECT_EQ(read(contents(folder / name), yaml), grid);
}

}  // namespace
}  // namespace kinostitch::test
