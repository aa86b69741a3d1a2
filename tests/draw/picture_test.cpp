#include <gmock/gmock.h>

#include <filesystem>

#include "draw/examples.hpp"
#include "draw/panel.hpp"
#include "draw/text.hpp"
#include "kinostitch/draw.hpp"
#include "kinostitch/error.hpp"
#include "support/file.hpp"

namespace kinostitch::draw {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using testing::ThrowsMessage;
using Shape = Obstacle::Shape;

TEST(Picture, DrawsEveryBuiltInRobot) {
  for (const std::string& name : built_in_robot_names()) {
    SCOPED_TRACE(name);
    const Robot robot = built_in_robot(name);
    Problem problem = robot.model().dimensions == 3 ? hall() : room();
    problem.robot = robot;
    problem.start.resize(robot.state().size());
    problem.goal.state.resize(robot.state().size());
    const std::string figure = draw_svg(problem, straight(problem));
    for (const char* part : {"start", "goal", "outline", "path"})
      EXPECT_THAT(group_in(figure, part), HasSubstr("<path"));
    EXPECT_THAT(figure, Not(testing::ContainsRegex("nan|inf")));
    EXPECT_THAT(draw_html(problem, straight(problem)), HasSubstr("\"kind\":\"" + name));
  }
}

TEST(Picture, PutsXToTheRightAndYUpAtOneScale) {
  const Panel plan({{10, 20}, {14, 22}}, 0, kPi / 2, {400, 400});
  EXPECT_EQ(plan.polygon({{10, 20}, {14, 20}, {14, 21}, {11, 22}}), "M0 200h400v-100l-300 -100z");
  EXPECT_EQ(plan.circle({12, 21}, 0.5), "M150 100a50 50 0 0 1 100 0a50 50 0 0 1 -100 0z");
}

TEST(Picture, LosesNoDetailFarFromTheOrigin) {
  const auto figure_at = [](double x, double y) {
    Problem problem = room(x, y);
    problem.environment.obstacles = {{Shape::kBox, {x + 5, y + 3}, {0.03, 1}, 0.5}};
    return draw_svg(problem, straight(problem));
  };
  // Labels of one width leave the panels one size.
  const std::string near = figure_at(1'000'000, 1'000'000);
  const std::string far = figure_at(389'000, 5'819'000);
  EXPECT_THAT(far, HasSubstr(">5819004<"));
  EXPECT_THAT(group_in(far, "obstacles"), HasSubstr("<path"));
  EXPECT_EQ(group_in(far, "obstacles"), group_in(near, "obstacles"));
  EXPECT_THAT(draw_html(room(389'000.25, 5'819'000.001)), HasSubstr("[389001.25,5819001.001,0,"));
}

TEST(Picture, DashesThePathOnlyBehindAnObstacle) {
  Problem problem = hall();
  problem.environment.obstacles = {{Shape::kBox, {6, 3, 1.5}, {2, 0.2, 3}}};
  EXPECT_THAT(group_in(draw_svg(problem, straight(problem)), "path"), HasSubstr("dasharray"));
  problem.environment.obstacles[0].center[1] = 4.8;
  EXPECT_THAT(group_in(draw_svg(problem, straight(problem)), "path"), Not(HasSubstr("dasharray")));
}

TEST(Picture, ShowsTheSearchOnlyIfGivenOne) {
  const Trace trace{{rows({{1, 1, 0}, {4, 3, 0}})}, {rows({{5, 3, 0}, {9, 1, 0}})}, {}};
  for (const char* part : {"forward-tree", "backward-tree", "stuck"}) {
    EXPECT_THAT(group_in(draw_svg(room(), {}, trace), part), HasSubstr("<path"));
    EXPECT_EQ(group_in(draw_svg(room()), part), "");
  }
  EXPECT_THAT(draw_svg(room(), {}, {{}, {}, straight(room()).states}), HasSubstr("path before repair"));
}

TEST(Picture, KeepsAMapSmallAndBeneathTheRest) {
  std::vector<Obstacle> cells;
  for (int row = 0; row < 250; ++row) {
    for (int column = 0; column < 400; ++column)
      cells.push_back({Shape::kBox, {column * 0.025, row * 0.02}, {0.01, 0.01}});
  }
  const std::string figure = figure_of(make_scene(room(), {}, {}, cells));
  const std::string map = group_in(figure, "map");
  EXPECT_EQ(std::count(map.begin(), map.end(), 'z'), 100'000);
  EXPECT_LT(figure.size(), 40 * cells.size());
  EXPECT_LT(figure.find(map.substr(0, 30)), figure.find("class=\"start\""));
}

TEST(Picture, KeepsNamesAsText) {
  Problem problem = room();
  problem.name = "<b>\"A\" & B</b>";
  EXPECT_THAT(draw_svg(problem), HasSubstr("<title>&#60;b&#62;&#34;A&#34; &#38; B&#60;/b&#62;</title>"));
  EXPECT_THAT(draw_html(problem), Not(HasSubstr("<b>")));
  EXPECT_EQ(escaped("Straße 日本 🚗"), "Straße 日本 🚗");
  EXPECT_EQ(escaped("Stra\xDF \x01 \xC0\xBC \xED\xA0\x80 \xE6\x97"), "Stra� � �� ��� ��");
  EXPECT_EQ(json_string("a\\\"\n"), R"("a\u005c\u0022 ")");
}

TEST(Picture, RefusesWhatItCannotDraw) {
  EXPECT_THAT([] { (void)draw_svg(room(), straight(hall())); },
              ThrowsMessage<InputError>(HasSubstr("13 entries")));
  const Trajectory diverged{0.1, rows({{1, 1, 0}, {1, NAN, 0}}), {}};
  EXPECT_THAT([&] { (void)draw_html(room(), diverged); },
              ThrowsMessage<InputError>(HasSubstr("nan in row 1")));
  Problem problem = room();
  problem.environment.obstacles = {{Shape::kBox, {1}, {}}};
  EXPECT_THROW((void)draw_svg(problem), InputError);
}

TEST(Picture, IsSavedByExtensionAndWholeOrNotAtAll) {
  const std::filesystem::path folder =
      std::filesystem::path(testing::TempDir()) / ("pictures" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  save_picture(folder / "a.SVG", room());
  save_picture(folder / "a.html", room());
  EXPECT_THROW(save_picture(folder / "a.SVG", room(), straight(hall())), InputError);
  EXPECT_THAT([&] { save_picture(folder / "a.png", room()); },
              ThrowsMessage<InputError>(HasSubstr(".svg or .html")));
  EXPECT_EQ(read_file(folder / "a.SVG", 1 << 20), draw_svg(room()));
  EXPECT_THAT(read_file(folder / "a.html", 1 << 20), StartsWith("<!DOCTYPE html>"));
  EXPECT_FALSE(std::filesystem::exists(folder / "a.png"));
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace kinostitch::draw
