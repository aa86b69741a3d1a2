#include "draw/moments.hpp"

#include <algorithm>

namespace kinostitch::draw {
namespace {

/// A robot waits while it moves at less than this share of its mean speed.
constexpr double kWaitingPace = 0.08;

double mean_speed(const Actor& robot) {
  double way = 0;
  for (std::size_t k = 1; k < robot.motion.size(); ++k)
    way += displacement(robot.parts, robot.motion[k - 1], robot.motion[k]);
  return way / robot.duration();
}

bool is_slower(const Actor& robot, double seconds, double speed) {
  return seconds < robot.duration() &&
         displacement(robot.parts, robot.stance_after(seconds - robot.dt),
                      robot.stance_after(seconds + robot.dt)) < 2 * robot.dt * speed;
}

/// Roughly: each part counts as a ball, and each obstacle as a box.
double least_gap(const Scene& scene, double seconds) {
  std::vector<Skin::Ball> earlier;
  double least = kInfinity;
  for (const Actor& robot : scene.robots) {
    const Stance stance = robot.stance_after(seconds);
    const std::size_t others = earlier.size();
    for (std::size_t i = 0; i < stance.size(); ++i) {
      const Skin::Ball own{stance[i].center, robot.parts[i].radius};
      for (const Skin::Ball& other : std::span(earlier).first(others))
        least = std::min(least, norm(own.center - other.center) - own.radius - other.radius);
      for (const Passer& passer : scene.passers) {
        const Point seen = passer.pose_after(seconds).seen(own.center);
        least = std::min(least, norm(seen - passer.extent.nearest(seen)) - own.radius);
      }
      earlier.push_back(own);
    }
  }
  return least;
}

/// The index of the middle of the longest run of these times in which one robot waits, or -1.
int longest_wait(const Scene& scene, const std::vector<double>& times) {
  int middle = -1;
  // A robot that changes gear also stands for a moment.
  int longest = count_of(times) / 25;
  for (const Actor& robot : scene.robots) {
    const double speed = kWaitingPace * mean_speed(robot);
    for (int k = 0, run = 0; k < count_of(times); ++k) {
      run = is_slower(robot, times[k], speed) ? run + 1 : 0;
      if (run <= longest) continue;
      longest = run;
      middle = k - run / 2;
    }
  }
  return middle;
}

}  // namespace

bool waits(const Actor& robot, double seconds) {
  return is_slower(robot, seconds, kWaitingPace * mean_speed(robot));
}

std::vector<double> telling_times(const Scene& scene, int count) {
  const double duration = scene.duration;
  if (!(duration > 0)) return {};
  const double tick = std::pow(10, std::floor(std::log10(duration / 40)));
  std::vector<double> chosen;
  if (!scene.has_motion() || scene.robots.size() > kFewRobots ||
      (!scene.is_fleet() && scene.passers.empty())) {
    for (int i = 1; i <= count; ++i) chosen.push_back(tick * std::round(duration * i / (count + 1) / tick));
    return chosen;
  }

  // So near that, wherever the earlier ones lie, there is room for another.
  const double apart = duration / (2 * count - 1);
  std::vector<double> times;
  std::vector<std::pair<double, double>> ranked;
  for (int k = 1; k * tick < duration; ++k) {
    times.push_back(k * tick);
    ranked.emplace_back(least_gap(scene, k * tick), k * tick);
  }
  if (const int wait = longest_wait(scene, times); wait >= 0) chosen.push_back(times[wait]);
  std::ranges::sort(ranked);
  for (const auto& candidate : ranked) {
    const auto is_near = [&](double other) { return std::abs(other - candidate.second) < apart; };
    if (count_of(chosen) < count && std::ranges::none_of(chosen, is_near)) chosen.push_back(candidate.second);
  }
  std::ranges::sort(chosen);
  return chosen;
}

}  // namespace kinostitch::draw
