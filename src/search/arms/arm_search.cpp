#include "search/arms/arm_search.hpp"

#include <algorithm>
#include <cmath>

namespace kinostitch {
namespace {

/// In the arm's reach, and for a δ of 1: the most that the arm can move between two tests.
constexpr double kSpacing = 0.15;
/// The roots of a goal that is a region or a pose, and the most that are tried for each expansion of the
/// round.
constexpr int kRoots = 4;
constexpr double kRootTries = 0.05;
/// The shortcuts that are tried, and the least share of the duration that one must gain.
constexpr int kShortcuts = 100;
constexpr double kLeastGain = 0.01;

JointState joint_state(const StateArray& x, int joints) {
  JointState state;
  std::copy_n(x.begin(), joints, state.position.begin());
  std::copy_n(x.begin() + joints, joints, state.velocity.begin());
  return state;
}

}  // namespace

bool ArmSearch::search(const Task& task, const Round& round, double time, Random& random,
                       const Deadline& deadline, Trajectory& guess) {
  space_.set_task(task, kSpacing * dynamics_.arm->reach * std::clamp(round.delta, 0.1, 1.0));
  start_time_ = time;
  const JointState start = joint_state(task.start, space_.joints());
  draw_goals(start, round, random, deadline);
  if (goals_.empty()) {
    // The last search is often cut short, and knows less than the one before.
    if (!deadline.passed())
      why_failed_ =
          "no state was found that is in the goal, within the joints' limits and clear of everything";
    return false;
  }
  if (round.shortest > 0 || !go_directly(start)) {
    const std::optional<End> first = end_at(start, true, random);
    if (!first) why_failed_ = "the arm may be unable to stop from its start";
    if (!first || !follow_guide(*first, round, random, deadline)) return false;
    shorten(random);
  }
  if (path_.duration() > round.longest) return false;
  path_.write(dynamics_.model, guess);
  return true;
}

std::optional<ArmSearch::End> ArmSearch::end_at(const JointState& state, bool is_start, Random& random) {
  if (state.velocity == JointValues{}) return End{state, state.position, resting_ramps(state.position, 0)};
  JointValues stop = state.position;
  for (int j = 0; j < space_.joints(); ++j) {
    const double speed = state.velocity[j];
    stop[j] += (is_start ? 1 : -1) * speed * std::abs(speed) / (2 * space_.limits().acceleration[j]);
  }
  // It may have to swerve as it brakes.
  constexpr int kTries = 64;
  std::optional<End> first;
  for (int tries = 0; tries < kTries; ++tries) {
    const JointState rest{space_.draw_near(stop, static_cast<double>(tries) / kTries, random)};
    const auto ramps =
        is_start ? ramps_between(space_.limits(), state, rest) : ramps_between(space_.limits(), rest, state);
    if (!ramps) continue;
    if (space_.free(*ramps) && (!is_start || space_.clear(*ramps, start_time_)))
      return End{state, rest.position, *ramps};
    if (!first && space_.free(rest.position, rest.position)) first = End{state, rest.position, *ramps};
  }
  // The optimiser may yet do it, with all of the limits.
  return first;
}

std::optional<JointState> ArmSearch::draw_goal(bool nearest, Random& random) {
  const Model& model = dynamics_.model;
  const Task& task = space_.task();
  const int joints = space_.joints();
  ++goals_tried_;
  StateArray x{};
  const JointValues start = joint_state(task.start, joints).position;
  std::ranges::copy(nearest              ? start
                    : random.chance(0.5) ? space_.draw(random)
                                         : space_.draw_near(start, 1.5, random),
                    x.begin());
  std::fill(x.begin() + joints, x.end(), 0);
  if (!task.project_on_goal(model, x, Task::kAimedShare)) return std::nullopt;
  return joint_state(x, joints);
}

void ArmSearch::draw_goals(const JointState& start, const Round& round, Random& random,
                           const Deadline& deadline) {
  const Task& task = space_.task();
  const int joints = space_.joints();
  ArmClearance& clearance = space_.clearance();
  const bool region =
      std::any_of(task.tolerance.begin(), task.tolerance.begin() + joints, [](double t) { return t > 0; });
  const bool winds = std::ranges::count(dynamics_.model.state, Entry::Kind::kAngle, &Entry::kind) > 0;
  const int tries = region ? 1 + static_cast<int>(kRootTries * round.expansions) : winds ? kRoots : 1;
  goals_.clear();
  const auto add = [&](const JointState& goal) {
    if (std::ranges::any_of(
            goals_, [&](const End& end) { return space_.distance(end.state.position, goal.position) < 0.1; }))
      return;
    clearance.excuse(goal.position);
    if (const auto end = end_at(goal, false, random)) goals_.push_back(*end);
  };
  std::optional<JointState> shallowest;
  double least = kInfinity;
  for (int i = 0; i < tries && count_of(goals_) < kRoots && !deadline.passed(); ++i) {
    const std::optional<JointState> goal = draw_goal(i == 0, random);
    if (!goal) continue;
    const double depth = region ? clearance.depth_at(goal->position) : 0;
    if (depth == 0) add(*goal);
    if (depth < least) shallowest = goal;
    least = std::min(least, depth);
  }
  // The true shapes may be free where the balls are not, which is for the verifier to say.
  if (goals_.empty() && shallowest && !dynamics_.arm->exact) add(*shallowest);
  std::ranges::stable_sort(goals_, {}, [&](const End& end) {
    return straight_ramps(space_.limits(), start.position, end.rest).duration();
  });
}

bool ArmSearch::go_directly(const JointState& start) {
  return std::ranges::any_of(goals_, [&](const End& goal) {
    const std::optional<Ramps> ramps = ramps_between(space_.limits(), start, goal.state);
    if (!ramps || !space_.free(*ramps) || !space_.clear(*ramps, start_time_)) return false;
    path_.pieces.assign(1, *ramps);
    return true;
  });
}

bool ArmSearch::follow_guide(const End& start, const Round& round, Random& random, const Deadline& deadline) {
  if (!deadline.passed())
    why_failed_ = "the obstacles and the joints' limits may leave the arm no way from the start to the goal";
  roots_.clear();
  for (const End& goal : goals_) roots_.push_back(goal.rest);
  if (!guide_.draw(start.rest, roots_, round.expansions, round.longest * random.uniform(0.6, 0.9), random,
                   deadline))
    return false;
  why_failed_ = "a way exists through what stands still, but none was found in time with what moves";
  const std::vector<JointValues>& corners = guide_.corners();
  path_.pieces.assign(1, start.ramps);
  if (space_.task().traffic == nullptr) {
    for (std::size_t i = 1; i < corners.size(); ++i)
      path_.pieces.push_back(straight_ramps(space_.limits(), corners[i - 1], corners[i]));
  } else if (!timing_.search(corners, start_time_ + start.ramps.duration(), dynamics_.scales.time,
                             space_.tests() + round.expansions, random, deadline, path_)) {
    return false;
  }
  path_.pieces.push_back(goals_[guide_.goal()].ramps);
  return true;
}

bool ArmSearch::clear_from(const RampPath& path, double from) {
  double time = 0;
  return space_.task().traffic == nullptr || std::ranges::all_of(path.pieces, [&](const Ramps& piece) {
           const double begin = std::exchange(time, time + piece.duration());
           return time <= from || space_.clear(piece, start_time_ + begin);
         });
}

void ArmSearch::shorten(Random& random) {
  const int joints = space_.joints();
  const std::int64_t most_tests = space_.tests() + kShortcuts * (space_.task().traffic != nullptr ? 4 : 1);
  for (int tries = 0; tries < 3 * kShortcuts && space_.tests() < most_tests; ++tries) {
    const double whole = path_.duration();
    // Some reach to the very ends.
    const double middle = random.uniform(0, whole);
    const double half = whole * random.uniform(0.05, 0.4);
    const double from = std::max(0.0, middle - half);
    const double to = std::min(whole, middle + half);
    const auto ramps = ramps_between(space_.limits(), path_.at(from, joints), path_.at(to, joints),
                                     to - from - kLeastGain * whole);
    if (!ramps || !space_.free(*ramps)) continue;
    spliced_.splice(path_, from, to, *ramps);
    if (clear_from(spliced_, from)) std::swap(path_, spliced_);
  }
}

}  // namespace kinostitch
