#include "urdf/joint_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "robots/model.hpp"
#include "support/suggest.hpp"
#include "text/messages.hpp"

namespace kinostitch::urdf {
namespace {

using Range = Parameters::Range;
/// One for each joint of a list, where the file gives any.
using GivenValues = std::vector<std::optional<double>>;

/// By how much a locked value may be off what the URDF asks, since files round.
constexpr double kLockRounding = 1e-6;
/// In radians or metres. A limit beyond it stands for none.
constexpr double kFarthestLimit = 1e8;

bool moves_freely(const Tree& tree, int joint) {
  return tree.joints[joint].type != Joint::Type::kFixed && tree.joints[joint].leader == joint;
}

int find_joint(const Tree& tree, const std::string& name, const Parameters& source) {
  const auto found = std::ranges::find(tree.joints, name, &Joint::name);
  if (found != tree.joints.end()) return static_cast<int>(found - tree.joints.begin());
  std::vector<std::string> names;
  for (const Joint& joint : tree.joints) {
    if (joint.type != Joint::Type::kFixed) names.push_back(joint.name);
  }
  const std::string hint = did_you_mean(name, names);
  source.fail(
      fmt::format("the URDF has no joint '{:.100}'{}", name,
                  hint.empty() ? fmt::format("; those that move are {}", fmt::join(names, ", ")) : hint));
}

/// For each joint, its entry under `locked`, or null.
std::vector<const Parameters*> read_locks(const Tree& tree, const Parameters& file) {
  std::vector<const Parameters*> locks(tree.joints.size());
  const Parameters* locked = file.given("locked");
  if (locked == nullptr) return locks;
  for (const Parameters& lock : locked->as_map()) locks[find_joint(tree, lock.key(), lock)] = &lock;
  return locks;
}

std::vector<int> read_planned(const Tree& tree, const Parameters& file,
                              const std::vector<const Parameters*>& locks) {
  std::vector<int> planned;
  const Parameters* list = file.given("joints");
  for (int joint = 0; joint < count_of(tree.joints) && list == nullptr; ++joint) {
    if (moves_freely(tree, joint) && locks[joint] == nullptr) planned.push_back(joint);
  }
  for (const Parameters& item :
       list != nullptr ? std::span(list->as_list()) : std::span<const Parameters>()) {
    const int index = find_joint(tree, item.as_text(), item);
    const Joint& joint = tree.joints[index];
    if (joint.type == Joint::Type::kFixed) item.fail(fmt::format("'{}' is a fixed joint", joint.name));
    if (joint.leader != index)
      item.fail(fmt::format("'{}' mimics '{}'; plan that one, and this follows", joint.name,
                            tree.joints[joint.leader].name));
    if (std::ranges::count(planned, index) > 0) item.fail(fmt::format("'{}' is listed twice", joint.name));
    planned.push_back(index);
  }
  const Parameters& source = list != nullptr ? *list : file;
  if (planned.empty()) source.fail("the arm has no joint to plan");
  if (count_of(planned) > Model::kMaxControlSize)
    source.fail(fmt::format("at most {} joints can be planned, but here are {}; list fewer under 'joints'",
                            Model::kMaxControlSize, planned.size()));
  return planned;
}

/// Where a joint stands whose leader is not planned.
double resting_value(const Tree& tree, int index, const std::vector<const Parameters*>& locks,
                     const LoadOptions& options) {
  const Joint& joint = tree.joints[index];
  const Parameters* lock = locks[index];
  if (joint.type == Joint::Type::kFixed) {
    if (lock != nullptr && lock->as_number() != 0) lock->fail("is a fixed joint, so it can only be at 0");
    return 0;
  }
  const Parameters* leader_lock = locks[joint.leader];
  const double value =
      joint.multiplier * (leader_lock != nullptr ? leader_lock->as_number() : 0) + joint.offset;
  if (lock != nullptr && std::abs(lock->as_number() - value) > kLockRounding)
    lock->fail(fmt::format("mimics '{}', which puts it at {}; lock that one", tree.joints[joint.leader].name,
                           value));
  if (lock != nullptr && std::abs(value) > kFarthestLimit)
    lock->fail(fmt::format("must be within {:g} of zero", kFarthestLimit));
  if (joint.leader != index || !joint.lower ||
      std::abs(value - std::clamp(value, *joint.lower, *joint.upper)) <= kLockRounding)
    return value;
  const std::string cause =
      fmt::format("{} is outside its limits, {} to {}", value, *joint.lower, *joint.upper);
  if (lock != nullptr) lock->fail(cause);
  text::warn(options, fmt::format("{}: it is not planned, and {}; give it a value under 'locked'",
                                  joint.source.where(), cause));
  return value;
}

/// A number for all of the planned joints, a list with one for each, or a map from their names.
GivenValues read_bounds(const Parameters& file, std::string_view key, const std::vector<std::string>& names,
                        Range range) {
  GivenValues values(names.size());
  const Parameters* given = file.given(key);
  if (given == nullptr) return values;
  const auto bound = [&](const Parameters& item) {
    if (const double value = item.as_number(range); value > 0) return value;
    item.fail("must be above zero");
  };
  if (given->kind() == Parameters::Kind::kMap) {
    for (const Parameters& item : given->as_map()) {
      const auto found = std::ranges::find(names, item.key());
      if (found == names.end()) item.fail("is not a planned joint" + did_you_mean(item.key(), names));
      values[found - names.begin()] = bound(item);
    }
  } else if (given->kind() == Parameters::Kind::kList) {
    if (given->as_list().size() != names.size())
      given->fail(
          fmt::format("expected one number for each planned joint, which makes {} ({}), but found {}; "
                      "'joints' says which are planned",
                      names.size(), fmt::join(names, ", "), given->as_list().size()));
    std::ranges::transform(given->as_list(), values.begin(), bound);
  } else {
    std::ranges::fill(values, bound(*given));
  }
  return values;
}

/// A planned joint's range, within what the joints that mimic it allow.
void take_range(const Tree& tree, int index, PlannedJoint& planned) {
  const Joint& joint = tree.joints[index];
  if (joint.type != Joint::Type::kContinuous && (!joint.lower || *joint.lower == *joint.upper))
    joint.source.fail(
        "has no range; give its <limit> a 'lower' and an 'upper' that differ, or leave it out of 'joints'");
  planned.min = -kInfinity;
  planned.max = kInfinity;
  for (const Joint& follower : tree.joints) {
    if (follower.leader != index || !follower.lower || *follower.lower == *follower.upper ||
        follower.multiplier == 0)
      continue;
    const auto [low, high] = std::minmax({(*follower.lower - follower.offset) / follower.multiplier,
                                          (*follower.upper - follower.offset) / follower.multiplier});
    planned.min = std::max(planned.min, low);
    planned.max = std::min(planned.max, high);
    if (!(planned.min < planned.max))
      follower.source.fail(
          fmt::format("its limits leave '{0}' no room to move; correct them, or lock '{0}'", joint.name));
  }
  if (std::max(-planned.min, planned.max) <= kFarthestLimit) return;
  if (planned.slides || std::min(-planned.min, planned.max) <= kFarthestLimit)
    joint.source.fail(fmt::format("its limits must be within {:g} of zero", kFarthestLimit));
  planned.min = -kInfinity;
  planned.max = kInfinity;
  for (const Joint& follower : tree.joints) {
    if (follower.leader == index &&
        (follower.type == Joint::Type::kPrismatic || follower.multiplier != std::round(follower.multiplier)))
      follower.source.fail(fmt::format(
          "a whole turn of '{0}' does not bring it back; make '{0}' revolute, with limits", joint.name));
  }
}

/// The least of the limits that a joint and those that mimic it put on its speed, or on its acceleration.
std::optional<double> shared_bound(const Tree& tree, int index, std::optional<double> Joint::*bound) {
  double least = kInfinity;
  for (const Joint& follower : tree.joints) {
    if (follower.leader == index && follower.*bound)
      least = std::min(least, *(follower.*bound) / std::abs(follower.multiplier));
  }
  return least <= kFarthestLimit ? std::optional(least) : std::nullopt;
}

bool carries_mass(const Tree& tree, int index) {
  std::vector<bool> moved(tree.links.size());
  for (int i = 0; i < count_of(tree.joints); ++i) {
    moved[i + 1] = moved[tree.joints[i].parent] || tree.joints[i].leader == index;
    if (moved[i + 1] && tree.links[i + 1].inertia != Inertia{}) return true;
  }
  return false;
}

std::vector<PlannedJoint> read_limits(const Tree& tree, const Parameters& file,
                                      const std::vector<int>& indices) {
  std::vector<std::string> names;
  names.reserve(indices.size());
  for (const int index : indices) names.push_back(tree.joints[index].name);
  const GivenValues velocities = read_bounds(file, "max_vel", names, Range::kFinite);
  const GivenValues accelerations = read_bounds(file, "max_acc", names, Range::kFinite);
  const GivenValues efforts = read_bounds(file, "max_effort", names, Range::kFiniteOrInfinite);
  std::vector<PlannedJoint> planned;
  for (int i = 0; i < count_of(indices); ++i) {
    const Joint& joint = tree.joints[indices[i]];
    PlannedJoint& limits =
        planned.emplace_back(PlannedJoint{joint.name, joint.type == Joint::Type::kPrismatic});
    take_range(tree, indices[i], limits);
    const auto velocity = velocities[i] ? velocities[i] : shared_bound(tree, indices[i], &Joint::velocity);
    const auto acceleration =
        accelerations[i] ? accelerations[i] : shared_bound(tree, indices[i], &Joint::acceleration);
    const auto effort = efforts[i] ? efforts[i] : joint.effort;
    if (!velocity)
      joint.source.fail(
          "has no limit on its velocity; give its <limit> a 'velocity' above zero, or set 'max_vel' in the "
          "robot's file");
    if (!effort && carries_mass(tree, indices[i]))
      joint.source.fail(
          "has no limit on its effort; give its <limit> an 'effort' above zero, or set 'max_effort' in the "
          "robot's file, to .inf for none");
    if (!acceleration)
      file.fail(fmt::format(
          "'{}' has no limit on its acceleration; set 'max_acc' to one number for all joints, or to a "
          "list for {}",
          joint.name, fmt::join(names, ", ")));
    limits.max_velocity = *velocity;
    limits.max_acceleration = *acceleration;
    limits.max_effort = effort.value_or(kInfinity);
  }
  return planned;
}

/// Round numbers that would be many turns in radians. Some files write 100 for no limit.
void warn_of_degrees(const Joint& joint, const LoadOptions& options) {
  if (joint.type != Joint::Type::kRevolute || !joint.lower) return;
  const double farthest = std::max(-*joint.lower, *joint.upper);
  if (farthest < 30 || farthest > 360 || farthest == 100 || std::fmod(*joint.lower, 5) != 0 ||
      std::fmod(*joint.upper, 5) != 0)
    return;
  text::warn(options, fmt::format("{}: its limits, {} to {}, look like degrees, but are read as radians",
                                  joint.source.where(), *joint.lower, *joint.upper));
}

}  // namespace

JointChoice choose_joints(const Tree& tree, const Parameters& file, const LoadOptions& options) {
  const std::vector<const Parameters*> locks = read_locks(tree, file);
  const std::vector<int> planned = read_planned(tree, file, locks);
  JointChoice choice{{}, read_limits(tree, file, planned)};
  for (const int index : planned) warn_of_degrees(tree.joints[index], options);
  for (int i = 0; i < count_of(tree.joints); ++i) {
    const int leader = tree.joints[i].leader;
    const auto entry = std::ranges::find(planned, leader);
    if (entry == planned.end()) {
      choice.roles.push_back({.value = resting_value(tree, i, locks, options)});
      continue;
    }
    if (locks[i] != nullptr)
      locks[i]->fail(leader == i ? "is among the planned 'joints' too"
                                 : fmt::format("mimics '{}', which is planned", tree.joints[leader].name));
    choice.roles.push_back({.entry = static_cast<int>(entry - planned.begin())});
  }
  return choice;
}

}  // namespace kinostitch::urdf
