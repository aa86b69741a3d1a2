#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "cli/planning.hpp"
#include "cli/terminal.hpp"
#include "planner/survey.hpp"
#include "robots/arms/mesh.hpp"
#include "robots/model.hpp"

namespace kinostitch::cli {
namespace {

struct RobotsArguments {
  std::filesystem::path robot;
  LoadOptions loading = loading_with_warnings();
};

std::string range(double min, double max) { return fmt::format("{:.4g} to {:.4g}", min, max); }

std::string meaning(const Entry& entry) {
  switch (entry.kind) {
    case Entry::Kind::kPosition: return "position";
    case Entry::Kind::kAngle: return "angle";
    case Entry::Kind::kAttitude: return "attitude";
    case Entry::Kind::kBounded: break;
  }
  return range(entry.min, entry.max);
}

/// Lines of a name and a value, with a heading beside the first of each group.
class Listing {
 public:
  void begin(std::string_view heading) { heading_ = heading; }
  void add(std::string_view name, std::string_view value) {
    text_ += fmt::format("  {:12}{:18} {}\n", heading_, name, value);
    heading_ = "";
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string_view heading_;
  std::string text_;
};

void add_bodies(const Model& model, Listing& listing) {
  listing.begin("bodies");
  for (const BodyShape& body : model.bodies) {
    if (body.footprint) {
      listing.add("polygon",
                  fmt::format("{} corners, within {:.4g} by {:.4g}", body.footprint->corners.size(),
                              2 * body.half_length, 2 * body.half_width));
    } else if (body.half_height > 0 && body.radius > 0) {
      listing.add("capsule", fmt::format("radius {:.4g}, length {:.4g}", body.radius, 2 * body.half_height));
    } else if (body.half_height > 0) {
      listing.add("box", fmt::format("{:.4g} by {:.4g} by {:.4g}", 2 * body.half_length, 2 * body.half_width,
                                     2 * body.half_height));
    } else if (body.radius > 0) {
      listing.add(model.dimensions == 3 ? "ball" : "disc", fmt::format("radius {:.4g}", body.radius));
    } else {
      listing.add("rectangle", fmt::format("{:.4g} by {:.4g}", 2 * body.half_length, 2 * body.half_width));
    }
  }
}

void add_links(const Arm& arm, Listing& listing) {
  const auto counted = [](std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  };
  listing.begin("links");
  for (int i = 0; i < count_of(arm.links); ++i) {
    const Arm::Link& link = arm.links[i];
    std::size_t triangles = 0;
    for (const Arm::Shape& shape : link.shapes) triangles += shape.mesh ? shape.mesh->triangles().size() : 0;
    const auto has_link = [&](const auto& pair) { return pair[0] == i || pair[1] == i; };
    const auto pairs =
        std::ranges::count_if(arm.pairs, has_link) + std::ranges::count_if(arm.spared_pairs, has_link);
    listing.add(link.name,
                link.shapes.empty()
                    ? "no shape"
                    : fmt::format("{}{} in {}, checked against {}", counted(link.shapes.size(), "shape"),
                                  triangles > 0 ? " of " + counted(triangles, "triangle") : "",
                                  counted(link.balls.size(), "ball"), counted(pairs, "link")));
  }
}

std::string describe(const Robot& robot) {
  Listing listing;
  listing.begin("state");
  for (const Entry& entry : robot.state()) listing.add(entry.name, meaning(entry));
  listing.begin("control");
  for (const Entry& entry : robot.control()) listing.add(entry.name, meaning(entry));
  listing.begin("limits");
  for (const auto* limits : {&robot.model().limits, &robot.model().control_limits}) {
    for (const LimitRange& limit : *limits) listing.add(limit.name, range(limit.min, limit.max));
  }
  if (robot.model().arm) {
    add_links(*robot.model().arm, listing);
  } else {
    add_bodies(robot.model(), listing);
  }
  return fmt::format("{} (dt {:g} s{})\n{}", robot.name(), robot.dt(),
                     robot.model().integrator == Integrator::kRk4 && !robot.model().arm ? ", rk4" : "",
                     listing.text());
}

void add_symmetries(const Model& model, const Symmetry& symmetry, Listing& listing) {
  const auto names = [&](const auto& chosen) {
    std::string text;
    for (int i = 0; i < model.state_size(); ++i) {
      if (chosen(i)) text += (text.empty() ? "" : ", ") + model.state[i].name;
    }
    // The others are tried at the origin, which stands for every place only if the robot can be shifted.
    return text.empty() ? "none"
                        : text + (symmetry.shifts ? "" : " (but for what the position does to the rates)");
  };
  listing.begin("symmetries");
  listing.add("shift", names([&](int i) {
                return i < model.positions ? symmetry.shifts : std::ranges::count(symmetry.slides, i) > 0;
              }));
  listing.add("turn", names([&](int i) {
                return symmetry.turns && (model.state[i].kind == Entry::Kind::kAttitude ||
                                          std::ranges::count(symmetry.headings, i) > 0);
              }));
  listing.add("added velocity", names([&](int i) {
                for (int axis = 0; axis < model.positions; ++axis) {
                  if (symmetry.boosts[axis] && symmetry.velocity[axis] == i) return true;
                }
                return false;
              }));
}

std::string describe(const Coverage& coverage) {
  return fmt::format("{:.0f}% have a primitive within delta; the median has {}, the nearest at {:.2f}",
                     std::floor(100 * coverage.share), coverage.choices, coverage.jump);
}

std::string describe(const Model& model, const Survey& found) {
  Listing listing;
  add_symmetries(model, found.symmetry, listing);
  listing.begin("scales");
  listing.add("manoeuvre time", fmt::format("{:.3g} s", found.scales.time));
  if (model.positions > 0) listing.add("speed", fmt::format("{:.3g} m/s", found.scales.speed));
  listing.add("size", fmt::format("{:.3g} m", found.scales.size));
  listing.begin("unit jump");
  for (int i = 0; i < model.state_size(); ++i) {
    listing.add(model.state[i].name, fmt::format("{:.3g}", found.scales.state[i]));
  }
  // An arm's motions are in closed form, so it has no primitives to count.
  if (model.arm) return listing.text();
  listing.begin("settings");
  listing.add("--delta", fmt::format("{:.3g}", found.delta));
  listing.add("--primitive-count", std::to_string(found.primitive_count));
  listing.add("--goal-bias", fmt::format("{:.3g}", found.goal_bias));
  listing.begin("primitives");
  listing.add("stored", fmt::format("{}, of {} s", found.stored, range(found.shortest, found.longest)));
  listing.begin("coverage");
  listing.add("calm states", describe(found.calm));
  listing.add("all states", describe(found.everywhere));
  return listing.text();
}

int run_robots(const RobotsArguments& arguments) {
  if (!arguments.robot.empty()) {
    const Robot robot = load_robot(arguments.robot, arguments.loading);
    // This much shows at once, while the rest may have to wait for primitives.
    print(describe(robot));
    const Interruption interruption;
    const Survey found = survey(robot, watched_source(robot, interruption));
    print(describe(robot.model(), found));
    return kSuccess;
  }
  std::string text;
  for (const std::string& name : built_in_robot_names()) {
    if (!text.empty()) text += '\n';
    text += describe(load_robot(name, arguments.loading));
  }
  print(text);
  return kSuccess;
}

}  // namespace

Command robots_command() {
  const auto arguments = std::make_shared<RobotsArguments>();
  Option robot =
      path_argument("ROBOT", "A robot's name or file (default: every built-in robot)", arguments->robot);
  robot.required = false;
  return {"robots",
          "List the built-in robots, or show all that is derived from one robot",
          {robot, models_option(arguments->loading)},
          [arguments] { return run_robots(*arguments); }};
}

}  // namespace kinostitch::cli
