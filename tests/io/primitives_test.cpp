#include "fleet.hpp"
#include "io/loading.hpp"
#include "io/primitive_file.hpp"

namespace kinostitch::test {
namespace {

// MessagePack, by hand. Integers up to 127 are their own byte.
std::string text(const std::string& value) { return static_cast<char>(0xA0 + value.size()) + value; }
std::string list(int count, const std::string& items) { return static_cast<char>(0x90 + count) + items; }
std::string map(int count, const std::string& items) { return static_cast<char>(0x80 + count) + items; }

const std::string kRow = list(2, "\x01\x02");
const std::string kStates = text("states") + list(2, kRow + kRow);
const std::string kActions = text("actions") + list(1, kRow);

std::string file_of(const std::string& primitive) { return map(1, text("data") + list(1, primitive)); }

std::vector<Trajectory> parse(const std::string& bytes, const std::string& robot = "integrator1_2d_v0") {
  return io::parse_primitives(bytes, "file", built_in_robot(robot).model());
}

testing::AssertionResult refused(const std::string& bytes, const std::string& part) {
  return refuses([&] { return parse(bytes); }, part);
}

TEST(PrimitiveFile, SurvivesARoundTrip) {
  const Scratch scratch;
  Random random(1);
  const Robot robot = built_in_robot("quad3d_v0");
  std::vector<Trajectory> primitives;
  for (int steps = 1; steps < 40; ++steps) primitives.push_back(random_motion(robot, steps, random));
  save_primitives(scratch / "out.msgpack", primitives);
  EXPECT_EQ(load_primitives(scratch / "out.msgpack", robot), primitives);
}

TEST(PrimitiveFile, SkipsOtherKeysAndPrimitivesWithNoActions) {
  const std::string other = text("info") + map(1, text("states") + list(2, kRow + text("x")));
  const std::string empty = map(2, text("states") + list(1, kRow) + text("actions") + list(0, ""));
  const std::string bytes =
      map(2, other + text("data") + list(2, empty + map(3, kActions + other + kStates)));
  const Trajectory expected{0.1, rows_of({{1, 2}, {1, 2}}), rows_of({{1, 2}})};
  EXPECT_EQ(parse(bytes), std::vector{expected});
  EXPECT_TRUE(refused(file_of(empty), "no primitive with actions"));
}

TEST(PrimitiveFile, RefusesWhatIsNotOne) {
  const std::string good = file_of(map(2, kStates + kActions));
  EXPECT_TRUE(refuses([&] { return parse(good, "unicycle1_v0"); }, "data[0]: states of unicycle1_v0 have 3"));
  for (std::size_t size = 0; size < good.size(); ++size)
    EXPECT_TRUE(refused(good.substr(0, size), "cut short"));
  EXPECT_TRUE(refused("states: []", "expected MessagePack"));
  EXPECT_TRUE(refused(file_of(map(1, kActions)), "1 actions need 2 states"));
  EXPECT_TRUE(refused(file_of(map(1, text("states") + kRow)), "states must be a list of rows"));
  EXPECT_TRUE(refused(replaced(good, "\x02", "\xCA\x7F\xC1\x01\x01"), "must be finite"));
  EXPECT_TRUE(refused(map(1, text("info") + repeated("\x91", 100'000)), "nested deeper"));
  EXPECT_TRUE(refused(map(1, text("data") + "\xDD\xFF\xFF\xFF\xFF"), "cut short"));
  EXPECT_TRUE(refused(map(1, text("kinostitch_format") + "\x02"), "not 2; upgrade"));
}

}  // namespace
}  // namespace kinostitch::test
