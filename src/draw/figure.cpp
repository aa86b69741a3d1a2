// Lays out a figure's panels and its legend.

#include <fmt/core.h>

#include <algorithm>

#include "draw/figure_marks.hpp"
#include "draw/legend.hpp"
#include "draw/moments.hpp"
#include "draw/palette.hpp"
#include "draw/text.hpp"

namespace kinostitch::draw {
namespace {

// In pixels. At this width the labels are 9 pt when the figure spans a two-column page.
constexpr double kWidth = 720;
constexpr double kNarrowest = 420;
constexpr double kRim = 14;
constexpr double kBelowPanel = 50;
constexpr double kLegendRow = 20;

struct Layout {
  std::string content;
  double width = kWidth;
  double height = kRim;
};

/// `inside` is cut off at the panel's edge.
std::string placed(std::string_view name, const Panel& panel, Point corner, const std::string& inside,
                   const std::string& around) {
  // The inner svg element clips without an id, so that many figures can share one document.
  return group(name, fmt::format("transform=\"translate({} {})\"", pixels(corner.x), pixels(corner.y)),
               fmt::format("<svg width=\"{}\" height=\"{}\">\n{}</svg>\n{}", pixels(panel.size().x),
                           pixels(panel.size().y), inside, around));
}

std::string panel_at(const Scene& scene, const Panel& panel, Point corner) {
  return placed("panel", panel, corner,
                grid_layer(scene, panel) + world_layer(scene, panel) + tracks_layer(scene, panel) +
                    (scene.is_fleet() ? fleet_layer(scene, panel) : motion_layer(scene, panel)),
                axes_layer(scene, panel));
}

/// Whether outlines along a path would not tell the story.
bool needs_snapshots(const Scene& scene) {
  return scene.duration > 0 && (scene.is_fleet() || !scene.passers.empty() || scene.robots.front().is_arm());
}

/// In space the longer side runs across the page.
double side_azimuth(const Scene& scene) { return scene.view.size().y > scene.view.size().x ? kPi / 2 : 0; }

/// From above in the plane, and oblique in space.
Panel main_view(const Scene& scene, Point room) {
  if (scene.dimensions == 2) return {scene.view, 0, kPi / 2, room};
  return {scene.view, side_azimuth(scene) + 0.5, 0.5, room};
}

std::string caption_at(const Scene& scene, double seconds) {
  std::string waiting;
  int count = 0;
  for (std::size_t i = 0; i < scene.robots.size(); ++i) {
    if (waits(scene.robots[i], seconds)) waiting += fmt::format("{}{}", count++ > 0 ? ", " : "", i);
  }
  std::string time = fmt::format("{:g} s", seconds);
  if (count == 0) return time;
  if (!scene.is_fleet()) return time + ": the robot waits";
  if (count > 4) return fmt::format("{}: {} of the robots wait", time, count);
  return fmt::format(fmt::runtime(count == 1 ? "{}: robot {} waits" : "{}: robots {} wait"), time, waiting);
}

/// Small views of the scene at some times, in as many columns as suit its shape.
void add_snapshots(Layout& layout, const Scene& scene) {
  constexpr double kCaption = 18;
  const Point shape = main_view(scene, {1, 1}).size();
  const double aspect = shape.x / shape.y;
  int columns = aspect > 4.5 ? 1 : 2;
  // Robots in space, and those of a crowd, need more room than a third of the page. An arm fills its view.
  const bool is_arm = scene.robots.front().is_arm();
  if (aspect < 1.5 && (is_arm || (scene.dimensions == 2 && scene.robots.size() <= kCrowd))) columns = 3;
  const int rows_of_three = is_arm ? 1 : 2;
  const double pitch = (layout.width - kRim) / columns;
  const Panel panel = main_view(scene, {pitch - kRim, 340});
  const std::string world = (panel.is_oblique() ? grid_layer(scene, panel) : "") + world_layer(scene, panel);
  const std::string frame =
      panel.is_oblique() ? "" : path(panel.silhouette(scene.view.corners()), stroked(palette::kInk, 0.8));
  const std::vector<double> times = telling_times(scene, columns == 3 ? 3 * rows_of_three : 4);
  for (int i = 0; i < count_of(times); ++i) {
    if (i % columns == 0) layout.height += kCaption + panel.size().y + kRim / 2;
    const Point corner{(kRim + pitch - panel.size().x) / 2 + pitch * (i % columns),
                       layout.height - panel.size().y - kRim / 2};
    layout.content +=
        placed("snapshot", panel, corner,
               world + passers_layer(scene, panel, times[i]) + snapshot_layer(scene, panel, times[i]),
               frame + label({0, -5}, "start", caption_at(scene, times[i])));
  }
  layout.height += kRim / 2;
}

/// Adds panels side by side, in the middle of what `room_right` leaves of the figure.
void add_row(Layout& layout, const Scene& scene, const std::vector<Panel>& panels, double room_right = kRim) {
  double spare = layout.width - room_right;
  double height = 0;
  for (const Panel& panel : panels) {
    spare -= axes_width(scene) + panel.size().x;
    height = std::max(height, panel.size().y);
  }
  double x = spare / 2;
  for (const Panel& panel : panels) {
    x += axes_width(scene);
    layout.content += panel_at(scene, panel, {x, layout.height + height - panel.size().y});
    x += panel.size().x;
  }
  layout.height += height + kBelowPanel;
}

Layout plane_layout(const Scene& scene) {
  const double beside = axes_width(scene) + kRim;
  const Panel plan = main_view(scene, {kWidth - beside, needs_snapshots(scene) ? 440.0 : 560.0});
  Layout layout;
  if (!needs_snapshots(scene)) layout.width = std::max(kNarrowest, std::ceil(plan.size().x + beside));
  add_row(layout, scene, {plan});
  return layout;
}

/// An oblique view over a plan and an elevation, which share a scale.
Layout space_layout(const Scene& scene) {
  const Point size = scene.view.size();
  const double beside = axes_width(scene);
  Layout layout;
  // The axis on the right has its name level with its labels.
  const double right = beside + 2.5 * kRim;
  add_row(layout, scene, {main_view(scene, {kWidth - beside - right, 440})}, right);
  // From the side, a map is one solid wall.
  if (!scene.cells.empty()) {
    add_row(layout, scene, {Panel(scene.view, 0, kPi / 2, {kWidth - beside - kRim, 360})});
    return layout;
  }
  const double across = std::max(size.x, size.y);
  const double scale =
      std::min((kWidth - 2 * beside - 2 * kRim) / (size.x + across), 300 / std::max(size.y, size.z));
  add_row(layout, scene,
          {Panel(scene.view, 0, kPi / 2, {scale * size.x, kInfinity}),
           Panel(scene.view, side_azimuth(scene), 0, {scale * across, kInfinity})});
  return layout;
}

/// In centred rows.
void add_legend(Layout& layout, const Scene& scene) {
  constexpr double kGap = 18;
  std::string row;
  double x = 0;
  const auto end_row = [&] {
    layout.content += group("legend",
                            fmt::format("transform=\"translate({} {})\"",
                                        pixels((layout.width - x + kGap) / 2), pixels(layout.height)),
                            row);
    layout.height += kLegendRow;
    row.clear();
    x = 0;
  };
  for (const LegendItem& item : legend_of(scene)) {
    const double width = 24 + 6.5 * count_of(item.text);
    if (x + width > layout.width - 2 * kRim) end_row();
    row += path(fmt::format("M{} {}", pixels(x), item.swatch == Swatch::kLine ? "5h18" : "0h18v10h-18z"),
                item.swatch == Swatch::kDashed ? stroked(item.colour, 1.5, kDashed)
                                               : filled(item.colour, 0.35, 1.5)) +
           label({x + 24, 9.5}, "start", item.text);
    x += width + kGap;
  }
  end_row();
}

}  // namespace

std::string figure_of(const Scene& scene) {
  Layout layout = scene.dimensions == 2 ? plane_layout(scene) : space_layout(scene);
  if (needs_snapshots(scene)) add_snapshots(layout, scene);
  add_legend(layout, scene);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{2}" stroke-linejoin="round" )"
      R"(stroke-linecap="round">)"
      "\n<title>{3}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{4}</svg>\n",
      layout.width, std::ceil(layout.height), palette::kInk, escaped(scene.title), layout.content);
}

}  // namespace kinostitch::draw
