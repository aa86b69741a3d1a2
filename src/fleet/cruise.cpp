#include "fleet/cruise.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "search/rest.hpp"
#include "task/guess.hpp"

namespace kinostitch::fleet {
namespace {

double way_between(std::span<const double> a, std::span<const double> b) {
  return std::hypot(b[0] - a[0], b[1] - a[1]);
}

double course_between(std::span<const double> a, std::span<const double> b) {
  return std::atan2(b[1] - a[1], b[0] - a[0]);
}

/// The step at which the route is fastest, with a bend counting against it.
int cruising_step(const Rows& states) {
  assert(states.size() > 2);
  int best = 0;
  double most = -kInfinity;
  for (int k = 0; k + 2 < count_of(states); ++k) {
    double bend = 0;
    for (const int axis : {0, 1})
      bend += std::abs(states[k + 2][axis] - 2 * states[k + 1][axis] + states[k][axis]);
    const double worth = way_between(states[k], states[k + 1]) - bend;
    if (worth > most) best = k;
    most = std::max(most, worth);
  }
  return best;
}

std::vector<Place> at_each_step(std::span<const Waypoint> waypoints, double dt) {
  std::vector<Place> places;
  for (std::size_t i = 1; i < waypoints.size(); ++i) {
    const auto& [begin, from] = waypoints[i - 1];
    const auto& [end, to] = waypoints[i];
    while (count_of(places) * dt < end) {
      const double share = begin < end ? (count_of(places) * dt - begin) / (end - begin) : 1;
      places.push_back({std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)});
    }
  }
  places.push_back(waypoints.back().position);
  return places;
}

/// Each place becomes the mean of those up to `reach` steps from it, fewer towards the ends.
std::vector<Place> smoothed(const std::vector<Place>& places, int reach) {
  std::vector<Place> means(places.size());
  for (int k = 0; k < count_of(places); ++k) {
    const int span = std::min({reach, k, count_of(places) - 1 - k});
    for (int i = k - span; i <= k + span; ++i) {
      for (const int axis : {0, 1}) means[k][axis] += places[i][axis] / (2 * span + 1);
    }
  }
  return means;
}

}  // namespace

Cruise::Cruise(const Dynamics& dynamics, const Trajectory& route)
    : dynamics_(dynamics),
      route_(route),
      step_(cruising_step(route.states)),
      speed_(way_between(route.states[step_], route.states[step_ + 1]) / dynamics.model.dt),
      course_(course_between(route.states[step_], route.states[step_ + 1])) {
  const Symmetry& symmetry = dynamics.symmetry;
  if (symmetry.turns && !symmetry.headings.empty()) turn_rate_ = dynamics.scales.rate[symmetry.headings[0]];
  std::ranges::copy(route.states[step_], moving_.begin());
  resting_ = at_rest(dynamics, moving_);
  rest_control_ =
      resting_control(dynamics, resting_, {route.actions[step_].begin(), route.actions[step_].end()});
}

double Cruise::first_course() const {
  const Symmetry& symmetry = dynamics_.symmetry;
  return wrap_angle(course_ + symmetry.frame_of(route_.states[0]).yaw - symmetry.frame_of(moving_).yaw);
}

void Cruise::add_step(const Place& position, const Place& velocity, double course, Trajectory& guess) const {
  const Symmetry& symmetry = dynamics_.symmetry;
  const Model& model = dynamics_.model;
  const double share =
      rest_control_.empty() ? 1 : std::min(std::hypot(velocity[0], velocity[1]) / speed_, 1.0);
  // The optimiser takes each change of the controls for a knot, so there are few.
  std::ranges::copy(share < 0.5 ? rest_control_ : route_.actions[step_], append(guess.actions).begin());
  const std::span<double> x = append(guess.states);
  for (int i = 0; i < count_of(x); ++i)
    x[i] = model.is_angle(i) ? moving_[i] : std::lerp(resting_[i], moving_[i], share);
  if (const double turn = course - course_; turn_rate_ > 0)
    symmetry.turn(turn, std::cos(turn), std::sin(turn), x);
  for (const int axis : {0, 1}) {
    x[axis] = position[axis];
    if (symmetry.velocity[axis] >= 0) x[symmetry.velocity[axis]] = velocity[axis];
  }
  model.align(x, guess.states[guess.states.size() - 2]);
}

Trajectory Cruise::along(std::span<const Waypoint> waypoints, double grain) const {
  const Model& model = dynamics_.model;
  const auto reach =
      static_cast<int>(std::ceil(std::max(dynamics_.scales.time / 2, grain / speed_) / model.dt));
  const std::vector<Place> places = smoothed(smoothed(at_each_step(waypoints, model.dt), reach), reach);
  const int last = count_of(places) - 1;
  Trajectory guess;
  start_guess(model, route_.states[0], guess);
  double course = first_course();
  for (int k = 1, ahead = 1; k < last; ++k) {
    // Where it stands, it turns towards where it goes next.
    ahead = std::max(ahead, k + 1);
    while (ahead < last && way_between(places[k], places[ahead]) < grain / 4) ++ahead;
    const double turn = wrap_angle(course_between(places[k], places[ahead]) - course);
    course += std::clamp(turn, -turn_rate_ * model.dt, turn_rate_ * model.dt);
    add_step(places[k],
             {(places[k + 1][0] - places[k][0]) / model.dt, (places[k + 1][1] - places[k][1]) / model.dt},
             course, guess);
  }
  const double closing = least_time(dynamics_, guess.states.back(), route_.states.back());
  append_line(model, route_.states.back(), 1 + static_cast<int>(closing / model.dt), route_.actions.back(),
              guess);
  return guess;
}

}  // namespace kinostitch::fleet
