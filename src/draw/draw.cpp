#include "kinostitch/draw.hpp"

#include "kinostitch/fleet.hpp"

#include <algorithm>
#include <cctype>

#include "draw/picture_file.hpp"
#include "draw/scene.hpp"
#include "kinostitch/error.hpp"
#include "support/file.hpp"
#include "verify/fleet.hpp"
#include "verify/reach.hpp"
#include "verify/validate.hpp"

namespace kinostitch {
namespace {

/// A fleet with more states than this gets no plots, which would be most of its page.
constexpr std::size_t kMostPlottedStates = 50'000;

std::vector<Obstacle> cells_in_reach(const Model& model, const Environment& environment) {
  std::vector<Obstacle> cells;
  for (const exact::Solid& box : reachable_map(model, environment).solids()) {
    const double height = std::isinf(box.half[2]) ? 0 : 2 * box.half[2];
    cells.push_back({.center = {box.center.begin(), box.center.end()},
                     .size = {2 * box.half[0], 2 * box.half[1], height},
                     .angle = std::atan2(box.sine, box.cosine)});
  }
  return cells;
}

/// It reaches the most of a map.
const Model& largest_robot(const FleetProblem& problem) {
  const auto size_of = [](const FleetRobot& one) {
    double size = 0;
    for (const BodyShape& body : one.robot.model().bodies) size += body.outer_radius();
    return size;
  };
  return std::ranges::max_element(problem.robots, {}, size_of)->robot.model();
}

draw::Scene scene_with_map(const Problem& problem, const Trajectory& trajectory, const Trace& trace) {
  validate_problem(problem);
  return draw::make_scene(problem, trajectory, trace,
                          cells_in_reach(problem.robot.model(), problem.environment));
}

draw::Scene scene_with_map(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  validate_fleet(problem);
  return draw::make_scene(problem, trajectories, cells_in_reach(largest_robot(problem), problem.environment));
}

}  // namespace

draw::Format draw::format_of(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  if (extension == ".svg") return Format::kSvg;
  if (extension == ".html" || extension == ".htm") return Format::kHtml;
  throw InputError(file.string() + ": a picture's name must end in .svg or .html");
}

std::string draw_svg(const Problem& problem, const Trajectory& trajectory, const Trace& trace) {
  return draw::figure_of(scene_with_map(problem, trajectory, trace));
}

std::string draw_svg(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  return draw::figure_of(scene_with_map(problem, trajectories));
}

std::string draw_html(const Problem& problem, const Trajectory& trajectory, const Trace& trace) {
  const draw::Scene scene = scene_with_map(problem, trajectory, trace);
  return draw::page_of(scene, {draw::series_of(problem.robot.model(), problem.environment, trajectory)});
}

std::string draw_html(const FleetProblem& problem, const std::vector<Trajectory>& trajectories) {
  const draw::Scene scene = scene_with_map(problem, trajectories);
  std::size_t states = 0;
  for (const Trajectory& trajectory : trajectories) states += trajectory.states.size();
  std::vector<std::vector<draw::Series>> plots(problem.robots.size());
  for (std::size_t i = 0; i < trajectories.size() && states <= kMostPlottedStates; ++i)
    plots[i] = draw::series_of(problem.robots[i].robot.model(), problem.environment, trajectories[i]);
  return draw::page_of(scene, plots);
}

void save_picture(const std::filesystem::path& file, const Problem& problem, const Trajectory& trajectory,
                  const Trace& trace) {
  write_whole(file, draw::format_of(file) == draw::Format::kSvg ? draw_svg(problem, trajectory, trace)
                                                                : draw_html(problem, trajectory, trace));
}

void save_picture(const std::filesystem::path& file, const FleetProblem& problem,
                  const std::vector<Trajectory>& trajectories) {
  write_whole(file, draw::format_of(file) == draw::Format::kSvg ? draw_svg(problem, trajectories)
                                                                : draw_html(problem, trajectories));
}

}  // namespace kinostitch
