#include "verify/clearance.hpp"

#include <fmt/core.h>

#include "verify/arms/watch.hpp"
#include "verify/moving.hpp"
#include "verify/thin_body.hpp"
#include "verify/tolerances.hpp"

namespace kinostitch {
namespace {

// In the world's unit of length. They affect speed only.
constexpr double kNearby = 0.25;
constexpr double kFar = 1000;

std::vector<int> moving_obstacles(const Environment& environment) {
  std::vector<int> places;
  for (int i = 0; i < count_of(environment.obstacles); ++i) {
    if (moves(environment.obstacles[i])) places.push_back(i);
  }
  return places;
}

std::vector<exact::Solid> solids_of(const Environment& environment, int still, int dimensions,
                                    std::vector<exact::Solid> cells) {
  const bool bounded = !environment.boundary.empty();
  cells.insert(cells.begin(), still + (bounded ? 1 : 0), {});
  if (bounded) cells[still] = exact::Solid(environment.boundary);
  auto next = cells.begin();
  for (const Obstacle& obstacle : environment.obstacles) {
    if (!moves(obstacle)) *next++ = exact::Solid(obstacle, dimensions);
  }
  return cells;
}

/// Names the point of a map's box that is nearest to `point`.
std::string place_on_map(const exact::Solid& box, const exact::Point& point, int dimensions) {
  const double x = point[0] - box.center[0];
  const double y = point[1] - box.center[1];
  const double along = std::clamp(box.cosine * x + box.sine * y, -box.half[0], box.half[0]);
  const double across = std::clamp(box.cosine * y - box.sine * x, -box.half[1], box.half[1]);
  const double z = std::clamp(point[2], box.center[2] - box.half[2], box.center[2] + box.half[2]);
  return fmt::format("the map's blocked cell at ({:.3f}, {:.3f}{})",
                     box.center[0] + box.cosine * along - box.sine * across,
                     box.center[1] + box.sine * along + box.cosine * across,
                     dimensions == 3 ? fmt::format(", {:.3f}", z) : "");
}

}  // namespace

ExactClearance::ExactClearance(const Model& model, const Environment& environment,
                               std::vector<exact::Solid> cells)
    : model_(&model),
      margin_(environment.margin),
      moving_obstacles_(moving_obstacles(environment)),
      traffic_(traffic_of(environment, model.dimensions)),
      obstacle_count_(count_of(environment.obstacles) - count_of(moving_obstacles_)),
      first_cell_(obstacle_count_ + (environment.boundary.empty() ? 0 : 1)),
      solids_(std::make_shared<exact::SolidTree>(
          solids_of(environment, obstacle_count_, model.dimensions, std::move(cells)))),
      bodies_(model) {
  for (int i = 0; model.arm && i < model.arm->joints; ++i) joint_entries_.push_back(i);
}

double ExactClearance::own_separation(int pair, double enough) const {
  const auto [first, second] = model_->keep_apart[pair];
  exact::Sweep body;
  exact::Sweep other;
  if (!bodies_.read_pose(first, body) || !bodies_.read_pose(second, other)) return -kInfinity;
  return separation(body, other, bodies_.solid(second), enough);
}

void ExactClearance::approach(int body, const exact::Sweep& sweep, NearestPair& contact) const {
  double reach = contact.clearance + margin_;
  solids_->all_near(sweep.extent(), reach, [&](int obstacle) {
    const double separation = exact::separation(sweep, (*solids_)[obstacle], reach);
    if (separation < reach) {
      reach = separation;
      contact = {separation - margin_, body, obstacle, sweep.center};
    }
    return true;
  });
}

NearestPair ExactClearance::at(std::span<const double> state, double below, std::optional<double> time) {
  if (below == kInfinity) {
    // A search without a bound prunes little, so widen one until it meets something.
    for (double bound = kNearby; bound < kFar; bound *= 4) {
      if (const NearestPair contact = at(state, bound, time); contact.body >= 0) return contact;
    }
  }
  if (model_->arm) return arm_contact(*model_->arm, *this, state, below, time);
  bodies_.run(state);
  NearestPair contact{below};
  for (int body = 0; body < count_of(model_->bodies); ++body) {
    exact::Sweep sweep;
    if (!bodies_.read_pose(body, sweep)) return {std::numeric_limits<double>::quiet_NaN(), body};
    approach(body, sweep, contact);
    for (int mover = 0; time && mover < count_of(traffic_); ++mover) {
      const double reach = contact.clearance + margin_from(mover);
      if (const double apart = separation(sweep, *traffic_[mover], {*time, *time}, reach); apart < reach)
        contact = {.clearance = apart - margin_from(mover), .body = body, .obstacle = mover, .moving = true};
    }
    if (is_thin(sweep, margin_) && contact.clearance > -kSeamDepth &&
        !surely_near_free_space(*solids_, sweep))
      contact = {-kSeamDepth, body, obstacle_at(*solids_, sweep.core().center), sweep.center, true};
  }
  for (int pair = 0; pair < count_of(model_->keep_apart); ++pair) {
    const double separation = own_separation(pair, 0);
    if (separation < std::min(contact.clearance, -tolerance::kPenetration / 2))
      contact = {.clearance = separation,
                 .body = model_->keep_apart[pair][0],
                 .other_body = model_->keep_apart[pair][1]};
  }
  return contact;
}

bool ExactClearance::surely_above(const StateBox& box, double least, std::optional<tape::Interval> seconds) {
  if (model_->arm) return false;
  bodies_.run(box);
  const double needed = margin_ + least;
  for (int body = 0; body < count_of(model_->bodies); ++body) {
    exact::Sweep sweep;
    const auto is_clear = [&](int obstacle) {
      return exact::separation(sweep, (*solids_)[obstacle], needed) >= needed;
    };
    if (!bodies_.read_pose(body, sweep) || !solids_->all_near(sweep.extent(), needed, is_clear)) return false;
    for (int mover = 0; seconds && mover < count_of(traffic_); ++mover) {
      const double enough = margin_from(mover) + least;
      if (!(separation(sweep, *traffic_[mover], *seconds, enough) >= enough)) return false;
    }
    if (is_thin(sweep, margin_) &&
        !(surely_near_free_space(*solids_, sweep) && surely_crosses_no_sheet(*solids_, sweep, margin_)))
      return false;
  }
  for (int pair = 0; pair < count_of(model_->keep_apart); ++pair) {
    if (!(own_separation(pair, 0) >= std::min(least, 0.0))) return false;
  }
  return true;
}

bool ExactClearance::surely_below(const StateBox& box, double most) {
  if (model_->arm) return arm_surely_below(*model_->arm, *this, box, most);
  bodies_.run(box);
  for (int body = 0; body < count_of(model_->bodies); ++body) {
    exact::Sweep sweep;
    if (!bodies_.read_pose(body, sweep)) continue;
    NearestPair contact{most - sweep.motion()};
    approach(body, sweep.still(), contact);
    if (contact.obstacle >= 0) return true;
  }
  return false;
}

void ExactClearance::set_others(const Traffic& others) {
  traffic_.resize(moving_obstacles_.size());
  traffic_.insert(traffic_.end(), others.begin(), others.end());
}

bool ExactClearance::may_stay(std::span<const double> state, double time) {
  if (traffic_.size() == moving_obstacles_.size()) return true;
  bodies_.run(state);
  for (int body = 0; body < count_of(model_->bodies); ++body) {
    exact::Sweep sweep;
    if (!bodies_.read_pose(body, sweep)) return false;
    for (const auto& other : std::span(traffic_).subspan(moving_obstacles_.size())) {
      if (!stays_clear(sweep, *other, {time, std::max(time, other->track.knots.back().time)})) return false;
    }
  }
  return true;
}

void ExactClearance::replace_cells(const std::vector<exact::Solid>& cells) {
  std::vector<exact::Solid> solids(first_cell_);
  for (int i = 0; i < first_cell_; ++i) solids[i] = (*solids_)[i];
  solids.insert(solids.end(), cells.begin(), cells.end());
  solids_ = std::make_shared<exact::SolidTree>(std::move(solids));
}

std::string ExactClearance::describe(const NearestPair& contact) const {
  const auto link = [&](int index) { return fmt::format("the link '{}'", model_->arm->links[index].name); };
  const std::string body = model_->arm                  ? link(contact.body)
                           : model_->bodies.size() == 1 ? "the robot"
                                                        : fmt::format("the robot's body {}", contact.body);
  if (contact.other_body >= 0)
    return fmt::format(
        "{} overlaps {} by {:.3g}", body,
        model_->arm ? link(contact.other_body) : fmt::format("its body {}", contact.other_body),
        -contact.clearance);
  if (contact.obstacle < 0) return fmt::format("the pose of {} is not a finite number", body);
  if (contact.moving && contact.obstacle >= count_of(moving_obstacles_))
    return fmt::format("{} is too close to another robot, by {:.3g}", body, -contact.clearance);
  int place = contact.obstacle;
  for (const int skipped : moving_obstacles_) place += skipped <= place ? 1 : 0;
  const std::string obstacle =
      contact.moving ? fmt::format("environment.obstacles[{}]", moving_obstacles_[contact.obstacle])
      : contact.obstacle < obstacle_count_ ? fmt::format("environment.obstacles[{}]", place)
      : contact.obstacle < first_cell_
          ? "environment.boundary"
          : place_on_map((*solids_)[contact.obstacle], contact.body_center, model_->dimensions);
  if (contact.in_seam) return fmt::format("{} is inside the seam where {} meets another", body, obstacle);
  if (const double depth = -contact.clearance - margin_; margin_ == 0 || depth > tolerance::kPenetration)
    return fmt::format("{} overlaps {} by {:.3g}", body, obstacle, depth);
  return fmt::format("{} is closer to {} than the margin of {:g}, by {:.3g}", body, obstacle, margin_,
                     -contact.clearance);
}

}  // namespace kinostitch
