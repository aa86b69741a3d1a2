#include "fleet/claim.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch::fleet {
namespace {

/// Gathers one body's poses into a shape on a track.
class TrackBuilder {
 public:
  void add(double time, const exact::Sweep& pose) {
    if (track_.knots.empty()) first_ = pose.attitude;
    double angle = std::atan2(pose.sine, pose.cosine);
    if (pose.half_height > 0) {
      const Rotation turn = pose.attitude * first_.inverse();
      tilts_ |= std::hypot(turn.xyz[0], turn.xyz[1]) > 1e-9;
      angle = 2 * std::atan2(turn.xyz[2], turn.w);
    }
    const double before = track_.knots.empty() ? angle : track_.knots.back().angle;
    track_.knots.push_back({time, Vector3{pose.center}, before + wrap_angle(angle - before)});
  }

  std::shared_ptr<const Mover> finish(const BodyShape& body, double margin, int dimensions) {
    // A track turns only about the vertical, so the ball round a body that tilts takes its place.
    Obstacle shape = shape_of(tilts_ ? BodyShape{.radius = body.outer_radius()} : body);
    if (body.half_height > 0 && !tilts_)
      shape.orientation = {first_.xyz[0], first_.xyz[1], first_.xyz[2], first_.w};
    return std::make_shared<const Mover>(shape, std::move(track_), margin, dimensions);
  }

 private:
  Track track_;
  Rotation first_;
  bool tilts_ = false;
};

}  // namespace

void Claim::add_moving(FleetVerifier& verifier, Traffic& traffic) const {
  add(moving_, 0, verifier, traffic);
}

void Claim::add_standing(FleetVerifier& verifier, Traffic& traffic) const {
  add(standing_, passage.steps(), verifier, traffic);
}

void Claim::add(Lazy& lazy, int first_step, FleetVerifier& verifier, Traffic& traffic) const {
  std::call_once(lazy.made, [&] {
    const Model& model = passage.model();
    PlacedBodies& bodies = verifier.bodies_of(model);
    std::vector<exact::Sweep> poses(bodies.count());
    std::vector<TrackBuilder> tracks(bodies.count());
    for (int k = first_step; k <= passage.steps(); ++k) {
      bodies.place(trajectory().states[k], poses);
      for (int body = 0; body < bodies.count(); ++body)
        tracks[body].add((k - first_step) * model.dt, poses[body]);
    }
    for (int body = 0; body < bodies.count(); ++body)
      lazy.movers.push_back(tracks[body].finish(model.bodies[body], verifier.separation(), model.dimensions));
  });
  traffic.insert(traffic.end(), lazy.movers.begin(), lazy.movers.end());
}

Layout without(Claim::Kind kind, Layout layout) {
  std::ranges::replace_if(
      layout, [&](const auto& claim) { return claim && claim->kind == kind; }, nullptr);
  return layout;
}

}  // namespace kinostitch::fleet
