#include "planner/legs.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "task/via.hpp"

namespace kinostitch {
namespace {

/// The share of its top speed at which the robot is aimed through a place on a straight. The optimiser raises
/// it where it can.
constexpr double kPassingSpeed = 0.5;

double dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Point difference(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

/// Zero stays zero.
Point unit(const Point& v) {
  const double length = std::sqrt(dot(v, v));
  return length > 0 ? blend({}, v, 1 / length) : v;
}

/// Of the position, with every control in the middle of its range.
Point velocity_at(const Dynamics& dynamics, const StateArray& x) {
  const Model& model = dynamics.model;
  const double instant = 1e-4 * dynamics.scales.time;
  std::vector<double> inputs(x.begin(), x.begin() + model.state_size());
  for (const Entry& control : model.control) inputs.push_back((control.min + control.max) / 2);
  inputs.push_back(instant);
  const std::vector<double> next = tape::evaluate(model.step, inputs);
  Point velocity{};
  for (int axis = 0; axis < model.positions; ++axis) velocity[axis] = (next[axis] - x[axis]) / instant;
  return velocity;
}

}  // namespace

void Legs::set_task(const Task& task) {
  task_ = &task;
  line_.clear();
}

bool Legs::draw(GridGuide& guide, const GuideTuning& tuning, const Deadline& deadline) {
  if (line_.exists()) return true;
  const Scales& scales = dynamics_.scales;
  const double resolution = scales.size / 4;
  const auto draw_leg = [&](int leg, const StateArray& from) {
    open(leg, from);
    leg_.recovery = task_->recovery;
    guide.set_task(leg_, tuning);
    return guide.draw(deadline);
  };
  ends_.clear();
  std::vector<Point> corners(1);
  std::copy_n(task_->start.begin(), dynamics_.model.positions, corners[0].begin());
  StateArray from = task_->start;
  double length = 0;
  for (int leg = 0; leg < count(); ++leg) {
    // The last leg's line may have ended in a part of its region that is walled off, which proves nothing.
    if (!draw_leg(leg, from) && !draw_leg(leg, task_->start)) return false;
    const Guide& piece = guide.line();
    if (!piece.exists()) return true;
    const int points = static_cast<int>(std::clamp(std::ceil(piece.length() / resolution), 1.0, 1e5));
    for (int k = 1; k <= points; ++k) {
      const Point point = piece.at(piece.length() * k / points);
      const Point step = difference(point, corners.back());
      length += std::sqrt(dot(step, step));
      corners.push_back(point);
    }
    ends_.push_back(length);
    std::copy_n(corners.back().begin(), dynamics_.model.positions, from.begin());
  }
  line_.assign(corners, std::max(resolution, scales.speed * scales.time / 8) / 2);
  return true;
}

bool Legs::ends_at(int leg, const StateArray& x) const {
  if (leg + 1 == count() && task_->posed != nullptr) return false;
  return distance_outside(dynamics_, leg + 1 < count() ? task_->via[leg] : task_->goal_region(), x) == 0;
}

const Task& Legs::open(int leg, const StateArray& from) {
  assert(leg >= 0 && leg < count());
  leg_ = *task_;
  leg_.via.clear();
  leg_.start = from;
  if (from != task_->start) leg_.recovery = {};
  if (leg + 1 < count()) {
    leg_.goal = task_->via[leg].center;
    leg_.tolerance = task_->via[leg].tolerance;
    leg_.posed = nullptr;
    leg_.not_before = 0;
  }
  for (int i = 0; i < dynamics_.model.state_size(); ++i) {
    if (leg_.tolerance[i] == kInfinity) leg_.goal[i] = from[i];
  }
  return leg_;
}

Legs::Passage Legs::passage(int leg) const {
  const Scales& scales = dynamics_.scales;
  const double manoeuvre = std::max(scales.size, scales.speed * scales.time);
  const double along = ends_[leg];
  const Point here = line_.at(along);
  const Point in =
      unit(difference(here, line_.at(std::max(along - manoeuvre, leg > 0 ? ends_[leg - 1] : 0))));
  const Point out = unit(difference(line_.at(std::min(along + manoeuvre, ends_[leg + 1])), here));
  // Its length is the cosine of half the bend.
  const Point mean = blend(in, out, 0.5);
  const double straightness = dot(mean, mean);
  const double run_up = std::clamp(std::min(along, ends_.back() - along) / manoeuvre, 0.0, 1.0);
  return {here, unit(straightness > 1e-4 ? mean : Point{-in[1], in[0], 0}),
          kPassingSpeed * scales.speed * straightness * std::sqrt(run_up)};
}

const Task& Legs::aimed(int leg, const StateArray& from, Random* random) {
  open(leg, from);
  if (leg + 1 == count() || !line_.exists()) return leg_;
  const Model& model = dynamics_.model;
  const Symmetry& symmetry = dynamics_.symmetry;
  const Region& region = task_->via[leg];
  Passage way = passage(leg);
  if (random != nullptr) {
    const double turn = random->peaked() * kPi / 4;
    way.direction = Frame{.cos = std::cos(turn), .sin = std::sin(turn)}.turned(way.direction);
    way.speed *= random->uniform(0, 1.5);
    for (int axis = 0; axis < model.positions; ++axis) {
      const double reach = std::min(region.tolerance[axis], 2 * dynamics_.scales.size);
      way.position[axis] =
          std::clamp(way.position[axis] + reach * random->peaked(), task_->low[axis], task_->high[axis]);
    }
  }

  // The goal is most likely a steady state, so it gives the entries that nothing else does.
  StateArray x = task_->goal;
  if (symmetry.turns) {
    const double yaw =
        has_gears_ ? std::atan2(way.direction[1], way.direction[0]) : symmetry.frame_of(from).yaw;
    const double turn = yaw - symmetry.frame_of(x).yaw;
    symmetry.turn(turn, std::cos(turn), std::sin(turn), x);
  }
  std::copy_n(way.position.begin(), model.positions, x.begin());
  for (const int entry : symmetry.slides) x[entry] = from[entry];
  region.project(model, x, Task::kAimedShare);
  // Trailers follow in line, whichever way the region has turned the robot.
  for (const int heading : symmetry.headings) x[heading] = has_gears_ ? x[symmetry.headings[0]] : x[heading];
  region.project(model, x, Task::kAimedShare);
  set_in_motion(region, way, x);
  model.normalise(x);

  for (int i = 0; i < model.state_size(); ++i) {
    // What is left of a fuel is for the search to find out.
    if (i >= model.positions && dynamics_.scales.one_way[i]) continue;
    leg_.goal[i] = x[i];
    leg_.tolerance[i] = 0;
  }
  return leg_;
}

void Legs::set_in_motion(const Region& region, const Passage& passage, StateArray& x) const {
  const Model& model = dynamics_.model;
  const Scales& scales = dynamics_.scales;
  const Point wanted = blend({}, passage.direction, passage.speed);
  // One Gauss-Newton step in each entry, which is exact for speeds and velocities.
  for (int i = model.positions; i < model.state_size(); ++i) {
    if (model.is_angle(i) || model.state[i].kind == Entry::Kind::kAttitude) continue;
    StateArray changed = x;
    changed[i] += scales.state[i];
    const Point velocity = velocity_at(dynamics_, x);
    const Point slope = difference(velocity_at(dynamics_, changed), velocity);
    if (!(dot(slope, slope) > square(0.05 * scales.speed))) continue;
    x[i] += scales.state[i] * dot(slope, difference(wanted, velocity)) / dot(slope, slope);
    x[i] = std::clamp(x[i], task_->low[i], task_->high[i]);
    region.project(model, x, Task::kAimedShare);
  }
}

}  // namespace kinostitch
