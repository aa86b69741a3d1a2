// Whether a start or a goal can be used at all.

#include <fmt/core.h>

#include <algorithm>

#include "robots/arms/pose_goal.hpp"
#include "verify/arms/watch.hpp"
#include "verify/goal.hpp"
#include "verify/recovery.hpp"
#include "verify/tolerances.hpp"
#include "verify/validate.hpp"
#include "verify/verifier.hpp"

namespace kinostitch {
namespace {

/// How often a region is halved, at most, to prove that all of it collides.
constexpr int kMostHalvings = 14;
constexpr double kFarthestEntry = 1e100;

std::optional<std::string> range_fault(const AllowedRange& range, tape::Interval values) {
  const double nearest = values.high < range.min ? values.high : std::max(values.low, range.min);
  if (range.excess(nearest) > tolerance::kStateBounds) return range.describe(nearest);
  return std::nullopt;
}

/// Narrows `box` to the bounds, unless all of it is out of bounds.
std::optional<std::string> bounds_fault(const Verifier& verifier, StateBox& box) {
  const AllowedRanges& ranges = verifier.ranges();
  bool single = true;
  for (int i = 0; i < count_of(ranges.state); ++i) {
    const AllowedRange& range = ranges.state[i];
    if (auto fault = range_fault(range, box[i])) return fault;
    box[i] = {std::clamp(range.min, box[i].low, box[i].high), std::clamp(range.max, box[i].low, box[i].high)};
    single = single && box[i].low == box[i].high;
  }
  if (ranges.limits.empty()) return std::nullopt;
  tape::IntervalTape limits(limit_tape(verifier.model()));
  limits.run(box);
  for (int i = 0; i < count_of(ranges.limits); ++i) {
    const tape::Interval values = limits.output(i);
    if (single && std::isnan(values.low)) return ranges.limits[i].describe(values.low);
    if (auto fault = range_fault(ranges.limits[i], values)) return fault;
  }
  return std::nullopt;
}

std::string describe_collision(Verifier& verifier, const NearestPair& contact) {
  return verifier.clearance().describe(contact) +
         (verifier.model().arm && contact.other_body >= 0
              ? "; if the real ones do not touch, list the two under disable_collisions in an SRDF"
              : "");
}

NearestPair contact_in_middle(ExactClearance& clearance, const StateBox& box, std::optional<double> time) {
  std::array<double, Model::kMaxStateSize> middle{};
  std::ranges::transform(box, middle.begin(), &tape::Interval::middle);
  return clearance.at(middle, 0, time);
}

/// Halves the box along each of the `wide` entries in turn.
bool surely_collides(ExactClearance& clearance, const StateBox& box, const std::vector<int>& wide,
                     int depth) {
  if (clearance.surely_below(box, -tolerance::kPenetration)) return true;
  if (depth == kMostHalvings) return false;
  const int entry = wide[depth % wide.size()];
  StateBox lower = box;
  StateBox upper = box;
  lower[entry].high = upper[entry].low = box[entry].middle();
  return surely_collides(clearance, lower, wide, depth + 1) &&
         surely_collides(clearance, upper, wide, depth + 1);
}

/// Only a single state has a time.
std::optional<std::string> region_fault(Verifier& verifier, const std::string& name, StateBox box,
                                        std::optional<double> time = {}) {
  if (const auto fault = bounds_fault(verifier, box)) return "the " + name + " is out of bounds: " + *fault;

  ExactClearance& clearance = verifier.clearance();
  const NearestPair contact = contact_in_middle(clearance, box, time);
  if (contact.clearance >= -tolerance::kPenetration) return std::nullopt;
  std::vector<int> wide = clearance.moving_entries();
  std::erase_if(wide, [&](int entry) { return box[entry].low == box[entry].high; });
  if (wide.empty()) return "the " + name + " is in collision: " + describe_collision(verifier, contact);
  if (!surely_collides(clearance, box, wide, 0)) return std::nullopt;
  return "all of the " + name + " region is in collision: in its middle, " +
         describe_collision(verifier, contact);
}

/// What rules out a start however long it has to recover.
std::optional<std::string> lasting_fault(Verifier& verifier, const State& start, const StateBox& box) {
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (auto fault = range_fault(verifier.ranges().state[i].widened_to(start[i]), box[i]))
      return "the start is out of bounds: " + *fault;
  }
  const std::vector<AllowedRange>& ranges = verifier.ranges().limits;
  if (!ranges.empty()) {
    tape::IntervalTape limits(limit_tape(verifier.model()));
    limits.run(box);
    for (int i = 0; i < count_of(ranges); ++i) {
      const double value = limits.output(i).middle();
      if (!std::isfinite(value)) return "the start is out of bounds: " + ranges[i].describe(value);
    }
  }
  ExactClearance& clearance = verifier.clearance();
  const ExactClearance::WithoutMargin relaxed(clearance);
  const NearestPair contact = clearance.at(start, 0, 0.0);
  if (contact.clearance >= -tolerance::kPenetration) return std::nullopt;
  return "the start is in collision: " + describe_collision(verifier, contact);
}

StateBox box_of(const Model& model, const Goal& goal) {
  StateBox box;
  for (int i = 0; i < model.state_size(); ++i) {
    const double slack = goal_slack(goal, i);
    const double middle = slack == kInfinity ? 0 : goal.state[i];
    double reach = slack;
    if (model.is_angle(i)) reach = std::min(slack, kPi);
    if (model.state[i].kind == Entry::Kind::kAttitude) reach = std::min(slack, 1.0);
    // Without bounds to narrow it, a free entry must still have a middle.
    reach = std::min(reach, kFarthestEntry);
    box[i] = {middle - reach, middle + reach};
  }
  // q and -q are one attitude. This also keeps the middle of a free one away from zero.
  if (model.attitude >= 0 && goal_slack(goal, model.attitude) > 0) box[model.attitude + 3].low = 0;
  return box;
}

std::optional<std::string> pose_fault(Verifier& verifier, const LinkPose& pose) {
  const Model& model = verifier.model();
  const Arm& arm = *model.arm;
  const Arm::Link& link = arm.links[find_link(arm, pose.link)];
  std::vector<double> farthest(arm.joints);
  for (int i = 0; i < arm.joints; ++i) farthest[i] = std::max(-model.state[i].min, model.state[i].max);
  const Arm::Ball reach = reach_of(arm, link.frame, {link.origin, 0}, farthest);
  const double beyond = norm(target_of(pose).origin - reach.center) - reach.radius;
  if (beyond > std::max(pose.position_tolerance, kLeastPoseTolerance))
    return fmt::format("the goal is out of reach: the link '{}' stays at least {:.3g} from its position",
                       pose.link, beyond);
  if (pose.orientation.empty()) return std::nullopt;
  const NearestPair contact = pose_contact(arm, verifier.clearance(), pose);
  if (contact.body < 0) return std::nullopt;
  return "the goal is in collision: " + verifier.clearance().describe(contact);
}

}  // namespace

std::optional<std::string> start_fault(Verifier& verifier, const State& start, double recover_within) {
  StateBox box;
  std::ranges::transform(start, box.begin(), [](double value) { return tape::Interval{value, value}; });
  const std::optional<std::string> fault = region_fault(verifier, "start", box, 0.0);
  if (!fault) return std::nullopt;
  verifier.reach_out_to(start);
  if (auto lasting = lasting_fault(verifier, start, box)) return lasting;
  if (recovery_steps(recover_within, verifier.model().dt) > 0) return std::nullopt;
  return *fault +
         "; if the start is a measured state, set recover_within to the seconds that the robot may take to "
         "get back";
}

std::optional<std::string> goal_fault(Verifier& verifier, const Goal& goal, std::size_t passed) {
  for (std::size_t j = 0; j < goal.via.size(); ++j) {
    if (const auto fault = region_fault(verifier, "waypoint", box_of(verifier.model(), goal.via[j])))
      return "via[" + std::to_string(passed + j) + "]: " + *fault;
  }
  if (auto fault = goal.pose ? pose_fault(verifier, *goal.pose) : std::nullopt) return fault;
  return region_fault(verifier, "goal", box_of(verifier.model(), goal));
}

}  // namespace kinostitch
