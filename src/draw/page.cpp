// Writes a scene as JSON, into a page with the scripts of page/ that show it.

#include <fmt/format.h>

#include <algorithm>

#include "draw/legend.hpp"
#include "draw/palette.hpp"
#include "draw/scene.hpp"
#include "draw/series.hpp"
#include "draw/text.hpp"
#include "page_files.hpp"

namespace kinostitch::draw {
namespace {

/// A fleet with more states than this keeps every second one, or every third, and so on.
constexpr std::size_t kMostStates = 100'000;
/// Of obstacles that move where no robot does.
constexpr int kIdleSteps = 400;

/// Every `stride`th item, and the last.
template <class Item>
std::vector<Item> thinned(const std::vector<Item>& items, int stride) {
  std::vector<Item> kept;
  for (std::size_t k = 0; k + 1 < items.size(); k += stride) kept.push_back(items[k]);
  if (!items.empty()) kept.push_back(items.back());
  return kept;
}

/// Writes a scene's values as JSON. Points are arrays of three numbers, and an object's keys are given in
/// turn with their values.
class Json {
 public:
  /// Lengths keep about six digits of the view's size, wherever the world's origin is.
  explicit Json(const Scene& scene)
      : scene_(scene),
        decimals_(std::max(0, 6 - static_cast<int>(std::ceil(std::log10(norm(scene.view.size())))))) {
    std::size_t states = 0;
    for (const Actor& robot : scene.robots) states += robot.motion.size();
    if (scene.is_fleet()) stride_ += static_cast<int>(states / kMostStates);
  }

  template <class Value, class... Rest>
  [[nodiscard]] std::string members(std::string_view key, const Value& value, const Rest&... rest) const {
    std::string text = fmt::format("\"{}\":{}", key, of(value));
    if constexpr (sizeof...(rest) > 0) text += ',' + members(rest...);
    return text;
  }

 private:
  template <class... Members>
  [[nodiscard]] std::string object(const Members&... all) const {
    return '{' + members(all...) + '}';
  }

  template <class Item>
  [[nodiscard]] std::string of(const std::vector<Item>& items) const {
    std::string text = "[";
    for (const Item& item : items) text.append(text.size() > 1 ? "," : "").append(of(item));
    return text + ']';
  }

  template <class Item>
  [[nodiscard]] std::string of(const std::optional<Item>& item) const {
    return item ? of(*item) : "null";
  }

  static std::string of(const std::array<int, 3>& triangle) {
    return fmt::format("[{}]", fmt::join(triangle, ","));
  }
  static std::string of(std::string_view text) { return json_string(text); }
  static std::string of(bool flag) { return flag ? "true" : "false"; }
  static std::string of(int count) { return std::to_string(count); }
  static std::string of(double value) {
    return std::isfinite(value) ? fmt::format("{:.10g}", value) : "null";
  }

  [[nodiscard]] std::string of(Point point) const {
    return fmt::format("[{},{},{}]", decimal(point.x, decimals_), decimal(point.y, decimals_),
                       decimal(point.z, decimals_));
  }
  [[nodiscard]] std::string of(const Box& box) const { return object("min", box.min, "max", box.max); }
  /// One flat array, since a fleet has so many: the centre, and then the attitude.
  [[nodiscard]] std::string of(const Pose& pose) const {
    std::string text = of(pose.center);
    text.pop_back();
    for (const double part : pose.attitude) text += ',' + decimal(part, 5);
    return text + ']';
  }
  [[nodiscard]] std::string of(const Part& part) const {
    return object("corners", part.corners, "radius", part.radius, "marks", part.marks, "skin",
                  part.skin.empty() ? std::nullopt : std::optional(part.skin), "isFixed", part.is_fixed);
  }
  [[nodiscard]] std::string of(const Skin::Ball& ball) const {
    return object("center", ball.center, "radius", ball.radius);
  }
  [[nodiscard]] std::string of(const Skin& skin) const {
    return object("vertices", skin.vertices, "triangles", skin.triangles, "balls", skin.balls);
  }
  [[nodiscard]] std::string of(const Target& target) const {
    return object("center", target.center, "tolerance", target.tolerance, "axes", target.axes);
  }
  [[nodiscard]] std::string of(const Actor& robot) const {
    return '\n' + object("kind", robot.kind, "colour", robot.colour, "parts", robot.parts, "start",
                         robot.start, "goal", robot.goal, "goalIsExact", robot.goal_is_exact, "goalRegion",
                         robot.goal_region, "target", robot.target, "via", robot.via, "viaRegions",
                         robot.via_regions, "dt", robot.dt, "steps", std::max(count_of(robot.motion) - 1, 0),
                         "stride", stride_, "motion", thinned(robot.motion, stride_), "path",
                         thinned(robot.path, stride_), "sidePaths", robot.side_paths, "reversing",
                         robot.reversing, "closest",
                         robot.closest ? robot.motion[robot.closest->step] : Stance());
  }
  /// Its time, its place and its angle.
  [[nodiscard]] std::string of(const Track::Knot& knot) const {
    return fmt::format("[{},{},{}]", of(knot.time), of(point_of(knot.position)), of(knot.angle));
  }
  [[nodiscard]] std::string of(const Passer& passer) const {
    const Vector3& velocity = passer.track.velocity;
    return '\n' + object("solids", passer.solids, "extent", passer.extent, "knots", passer.track.knots,
                         "velocity", std::vector(velocity.begin(), velocity.end()), "track",
                         passer.track_within(scene_.view, 0, scene_.duration));
  }
  /// A prism is one flat array, since a map has so many: its bottom, its top, then each corner's x and y.
  [[nodiscard]] std::string of(const Solid& solid) const {
    if (solid.is_ball()) return object("center", solid.center, "radius", solid.radius);
    if (solid.tilt) return object("center", solid.center, "radius", solid.radius, "corners", solid.corners());
    std::string text = '[' + decimal(solid.bottom, decimals_) + ',' + decimal(solid.top, decimals_);
    for (const Point corner : solid.footprint)
      text += ',' + decimal(corner.x, decimals_) + ',' + decimal(corner.y, decimals_);
    return text + ']';
  }
  [[nodiscard]] std::string of(const LegendItem& item) const {
    constexpr std::array<std::string_view, 3> kSwatches{"area", "line", "dashed"};
    return object("text", item.text, "colour", item.colour, "swatch",
                  kSwatches[static_cast<int>(item.swatch)]);
  }
  [[nodiscard]] std::string of(const Series& series) const {
    return object("kind", series.kind, "name", series.name, "min", series.min, "max", series.max, "values",
                  series.values);
  }

  const Scene& scene_;
  int decimals_;
  int stride_ = 1;
};

/// The page's own step: that of the robot with the shortest.
double page_step(const Scene& scene) {
  if (!scene.has_motion() && scene.duration > 0) return scene.duration / kIdleSteps;
  return std::ranges::min_element(scene.robots, {}, &Actor::dt)->dt;
}

std::string data_of(const Scene& scene, const std::vector<std::vector<Series>>& plots) {
  const Json json(scene);
  const Search& search = scene.search;
  const std::vector<std::string> lines{
      json.members("title", scene.title, "legend", legend_of(scene)),
      json.members("dimensions", scene.dimensions, "axes", scene.axis_names, "view", scene.view, "bounds",
                   scene.bounds, "margin", scene.margin),
      json.members("obstacles", scene.obstacles, "cells", scene.cells),
      json.members("dt", page_step(scene), "duration", scene.duration, "trail", scene.trail(), "crowd",
                   static_cast<int>(kCrowd)),
      json.members("passers", scene.passers, "robots", scene.robots),
      json.members("plots", plots),
      json.members("forwardTree", search.forward_tree, "backwardTree", search.backward_tree),
      json.members("guess", search.guess, "stuck", search.stuck, "gap", search.gap),
  };
  const std::string colours = json.members(
      "ink", palette::kInk, "grid", palette::kGrid, "obstacle", palette::kObstacle, "edge", palette::kEdge,
      "moving", palette::kMoving, "axes", std::vector(palette::kAxes.begin(), palette::kAxes.end()), "start",
      palette::kStart, "goal", palette::kGoal, "via", palette::kVia, "motion", palette::kMotion, "reverse",
      palette::kReverse, "forwardTree", palette::kForwardTree, "backwardTree", palette::kBackwardTree,
      "guess", palette::kGuess);
  return fmt::format("{{{},\n\"colours\":{{{}}}}}", fmt::join(lines, ",\n"), colours);
}

}  // namespace

std::string page_of(const Scene& scene, const std::vector<std::vector<Series>>& plots) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}</style>
{}<script type="application/json" id="scene">{}</script>
<script>
"use strict";
{}</script>
</html>
)",
                     escaped(scene.title), kPageStyle, kPageBody, data_of(scene, plots), kPageScript);
}

}  // namespace kinostitch::draw
