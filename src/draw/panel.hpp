#pragma once

#include <string>
#include <string_view>

#include "draw/scene.hpp"

namespace kinostitch::draw {

/// An orthographic view of a scene. Pixels count from the panel's top left corner.
class Panel {
 public:
  /// Fits `view` into `room`. The camera is `elevation` above the horizon and, at an `azimuth` of 0, looks
  /// along y.
  Panel(const Box& view, double azimuth, double elevation, Point room);

  [[nodiscard]] Point project(Point point) const;
  [[nodiscard]] Polyline project(Polyline line) const;
  /// The unit vector towards the camera.
  [[nodiscard]] Point toward() const { return cross(right_, up_); }
  /// Whether the camera looks along none of the axes.
  [[nodiscard]] bool is_oblique() const;
  /// Pixels per metre.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] Point size() const { return size_; }

  // These take points in the world.

  /// Data for a path element.
  [[nodiscard]] std::string line(const Polyline& points) const;
  [[nodiscard]] std::string polygon(const Polyline& corners) const;
  /// The same, of the outline of the points' convex hull as the camera sees it.
  [[nodiscard]] std::string silhouette(const Polyline& points) const;
  /// Loops that wind alike, and together enclose all that the camera sees of it.
  [[nodiscard]] std::string loops_round(const Skin& skin) const;
  [[nodiscard]] std::string circle(Point center, double radius) const;

 private:
  Point right_;
  Point up_;
  Point origin_;
  Point offset_;
  Point size_;
  double scale_ = 1;
};

/// A number of pixels, as the figure writes it.
std::string pixels(double value);
/// A path element; nothing if there is no data.
std::string path(std::string_view data, std::string_view attributes = {});
/// A group element whose class is `name`; nothing if there is no content.
std::string group(std::string_view name, std::string_view attributes, std::string_view content);
/// `anchor` is start, middle or end.
std::string label(Point at, std::string_view anchor, std::string_view text);

// The layers of a panel, from the bottom up.

std::string grid_layer(const Scene& scene, const Panel& panel);
std::string world_layer(const Scene& scene, const Panel& panel);
/// The moving obstacles where they start, and their whole tracks.
std::string tracks_layer(const Scene& scene, const Panel& panel);
/// One or the other.
std::string motion_layer(const Scene& scene, const Panel& panel);
std::string fleet_layer(const Scene& scene, const Panel& panel);
/// In place of those three: the moving obstacles at one time, and the robots.
std::string passers_layer(const Scene& scene, const Panel& panel, double seconds);
std::string snapshot_layer(const Scene& scene, const Panel& panel, double seconds);
/// Reaches outside the panel.
std::string axes_layer(const Scene& scene, const Panel& panel);
/// The pixels that the axes' labels need to the left of a panel.
double axes_width(const Scene& scene);

}  // namespace kinostitch::draw
