#include "planner/pace_schedule.hpp"

#include <algorithm>
#include <cmath>

#include "dynamics/sampling.hpp"
#include "world/clearance.hpp"

namespace kinostitch {
namespace {

/// A pace gets this many times the work of the next less likely one.
constexpr double kPreference = 2;
/// A manoeuvre may be so many times as long as the guide's straight stretches. Most primitives cover far
/// less.
constexpr double kManoeuvreInRoom = 2;

/// The length of a straight stretch of the guide: how far one sees along it, on average.
double room_along(const Guide& guide, const World& world, double radius) {
  constexpr int kPlaces = 12;
  constexpr int kPoints = 32;
  const auto sees = [&](const Point& from, const Point& to) {
    alignas(64) std::array<std::array<double, kPoints>, 3> rows{};
    for (int i = 0; i < kPoints; ++i) {
      const Point point = blend(from, to, (i + 0.5) / kPoints);
      for (int axis = 0; axis < 3; ++axis) rows[axis][i] = point[axis];
    }
    const double step = std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]) / kPoints;
    return !KINOSTITCH_LANES(collides)(world, {.radius = std::max(radius, step / 2),
                                               .x = rows[0].data(),
                                               .y = rows[1].data(),
                                               .z = rows[2].data(),
                                               .count = kPoints});
  };
  double sum = 0;
  for (int place = 0; place < kPlaces; ++place) {
    const double along = (place + 0.5) / kPlaces * guide.length();
    double half = guide.length() / 2;
    while (half > guide.length() / 500 && !sees(guide.at(along - half), guide.at(along + half))) half *= 0.7;
    sum += std::log(2 * half);
  }
  return std::exp(sum / kPlaces);
}

/// Whether, somewhere on the guide, the robot's limits refuse most of the states that a pace moves in.
bool slowed_on(const Guide& guide, const RobotData& pace) {
  constexpr int kPlaces = 16;
  constexpr int kStates = 12;
  const Model& model = pace.robot.model();
  if (!guide.exists() || model.limits.size() == pace.dynamics.placeless().model.limits.size()) return false;
  for (int place = 0; place < kPlaces; ++place) {
    const Point at = guide.at((place + 0.5) / kPlaces * guide.length());
    int allowed = 0;
    for (int i = 0; i < kStates; ++i) {
      StateArray x{};
      std::copy_n(pace.first.start(i % pace.first.size()), model.state_size(), x.begin());
      std::copy_n(at.begin(), model.positions, x.begin());
      allowed += within_limits(model, x) ? 1 : 0;
    }
    if (allowed > 0 && allowed < kStates / 2) return true;
  }
  return false;
}

/// Whether the pace's primitives come near to a state. An entry may be off by so much more.
bool covers(const RobotData& pace, const StateArray& x, const StateArray& tolerance) {
  const Model& paced = pace.dynamics.placeless().model;
  const Model& stated = pace.robot.model();
  for (int i = paced.positions; i < paced.state_size(); ++i) {
    const Entry& entry = paced.state[i];
    if (entry.max - entry.min >= stated.typical[i].max - stated.typical[i].min) continue;
    const double slack = tolerance[i] + (entry.max - entry.min) / 4;
    if (x[i] < entry.min - slack || x[i] > entry.max + slack) return false;
  }
  return true;
}

}  // namespace

int PaceSchedule::next() const {
  const auto charge = [&](int pace) {
    return (work_[pace] + first_work_) * std::pow(kPreference, std::abs(pace - likeliest_));
  };
  int best = likeliest_;
  // Of two that are as due, the slower.
  for (int pace = paces_ - 1; pace >= 0; --pace) best = charge(pace) < charge(best) ? pace : best;
  return best;
}

void PaceSchedule::update(int pace, double work) {
  ++rounds_;
  work_[pace] = work;
  if (first_work_ == 0) first_work_ = work;
}

int likeliest_pace(const RobotData& data, const Task& task, const Guide& guide, bool minds_zones) {
  const int slowest = data.paces() - 1;
  const double room =
      guide.exists() ? room_along(guide, *task.world, data.at_pace(slowest).dynamics.scales.core_radius / 2)
                     : 0;
  int pace = 0;
  for (; pace < slowest; ++pace) {
    const Scales& scales = data.at_pace(pace).dynamics.scales;
    const RobotData& slower = data.at_pace(pace + 1);
    // A pace that only tames the turning rates loses nothing.
    const bool as_fast = slower.dynamics.scales.speed >= 0.9 * scales.speed;
    if ((scales.speed * scales.time < kManoeuvreInRoom * room && !as_fast &&
         !(minds_zones && slowed_on(guide, data.at_pace(pace)))) ||
        !covers(slower, task.start, {}) || !covers(slower, task.goal, task.tolerance))
      break;
  }
  return pace;
}

int pace_of(const RobotData& data, const Trajectory& trajectory) {
  const Rows& states = trajectory.states;
  int pace = data.paces() - 1;
  if (pace == 0 || !(trajectory.dt > 0) || states.size() < 2) return pace;
  double length = 0;
  for (std::size_t k = 1; k < states.size(); ++k) {
    double squared = 0;
    for (int axis = 0; axis < data.robot.model().positions; ++axis)
      squared += square(states[k][axis] - states[k - 1][axis]);
    length += std::sqrt(squared);
  }
  const double speed = length / (trajectory.dt * (count_of(states) - 1));
  while (pace > 0 && data.at_pace(pace).dynamics.scales.speed < speed) --pace;
  return pace;
}

}  // namespace kinostitch
