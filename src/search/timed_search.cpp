#include "search/timed_search.hpp"

#include <algorithm>
#include <cmath>

#include "search/rest.hpp"
#include "task/guess.hpp"

namespace kinostitch {
namespace {

/// Times the round's expansions, since time adds a dimension.
constexpr int kBudget = 4;
/// The polish can't undo a needless wait or the choice of a later gap. So after a path that costs twice as
/// much as the route, the search looks on for this share of the round's expansions, and in proportion after
/// others.
constexpr double kLookingOn = 0.5;

// A node's rank is the manoeuvres that it has yet to go, plus these times the cost so far, each run from it,
// and each try in its cell.
constexpr double kCostWeight = 0.4;
constexpr double kRetry = 0.3;
constexpr double kCrowding = 0.1;
/// The share of the runs that ignore the ranks, and of the others that start further back.
constexpr double kExploring = 0.25;
/// A cell is δ long and lasts a manoeuvre. A run is likely to end in one that has been tried this often.
constexpr double kCrowded = 4;
constexpr int kCells = 1 << 13;

/// The primitives that an expansion tries.
constexpr int kTries = 4;
/// The share of the later runs from a node that wait, and the range of their waits in manoeuvres.
constexpr double kWaitShare = 0.4;
constexpr double kShortestWait = 0.25;
constexpr double kLongestWait = 16;
/// In the round's bounds: the jump to a standstill, and that onto the route.
constexpr double kShortJump = 0.65;

}  // namespace

bool TimedSearch::search(const Path& still, double start_time, Random& random, const Deadline& deadline,
                         Trajectory& guess) {
  const Dynamics& dynamics = space_.dynamics();
  start_time_ = start_time;
  not_before_ = space_.task().not_before - start_time;
  resting_control_ =
      resting_control(dynamics, at_rest(dynamics, still.start), space_.primitives().mean_control());
  take_route(still);
  tree_.clear(false);
  visits_.clear();
  crowds_.assign(kCells, 0);
  frontier_.reset();
  cost_ = space_.round().costliest;
  add({}, space_.node_state(still.start), 0);
  int last = rejoins(0) ? 0 : -1;
  std::int64_t most = expansions_ + std::min<int>(kBudget * space_.round().expansions, kMostExpansions);
  for (int runs = 1; last != 0 && expansions_ < most && (runs % 4 != 0 || !deadline.passed()); ++runs) {
    ++expansions_;
    const int reached = run(pick(random), random);
    if (reached < 0) continue;
    const Round& round = space_.round();
    const double delay = cost_ / (route_[route_.size() - 1].cost + dynamics.scales.time) - 1;
    const bool minds = round.ride != nullptr || round.longest < kInfinity;
    most =
        expansions_ +
        (minds ? static_cast<int>(std::clamp(kLookingOn * delay, 0.0, 1.0 * kBudget) * round.expansions) : 0);
    last = reached;
  }
  if (last < 0) return false;
  write(last, guess);
  return true;
}

void TimedSearch::take_route(const Path& still) {
  const double dt = space_.dynamics().model.dt;
  route_.clear(false);
  joints_.assign(1, {});
  blocked_joint_ = 0;
  int next = route_.add({}, space_.node_state(still.goal));
  for (int i = count_of(still.segments) - 1; i >= 0; --i) {
    const auto& [primitive, frame] = still.segments[i];
    const int bridge = builder_.bridge_steps(
        space_.distance(space_.end_of(primitive, frame, Direction::kForward), route_.state(next)));
    joints_.push_back({bridge, joints_[next].time + bridge * dt + space_.primitives().duration(primitive)});
    next = route_.add(space_.link(route_, next, primitive), space_.start_of(primitive, frame));
  }
}

int TimedSearch::pick(Random& random) {
  if (random.chance(kExploring)) {
    // The least crowded of a few, whatever it promises.
    const auto draw = [&] { return random.below(tree_.size()); };
    const int node = std::min({draw(), draw(), draw()}, [&](int a, int b) {
      return crowds_[visits_[a].cell] < crowds_[visits_[b].cell];
    });
    ++crowds_[visits_[node].cell];
    return node;
  }
  while (true) {
    const int node = ranks_.best();
    Visit& visit = visits_[node];
    const int crowd = crowds_[visit.cell];
    if (crowd > visit.known_crowd + 1) {
      ranks_.raise(node, kCrowding * (crowd - std::exchange(visit.known_crowd, crowd)));
      continue;
    }
    ranks_.raise(node, kRetry);
    ++crowds_[visit.cell];
    // The mistake may lie far back.
    const double until = random.chance(kExploring) ? random.uniform() * tree_[node].time : kInfinity;
    int from = node;
    while (tree_[from].time > until) from = tree_[from].parent;
    return from;
  }
}

int TimedSearch::run(int node, Random& random) {
  Intent intent;
  bool waits = false;
  if (visits_[node].runs++ > 0 || (node > 0 && random.chance(0.7))) {
    waits = random.chance(kWaitShare);
    if (!waits || !can_wait_at(node) || random.chance(0.3)) intent = draw_intent(random);
  }
  // To wait, it first brakes. One that can't stop circles instead.
  int braking = !waits ? 0 : resting_control_.empty() ? 3 + random.below(16) : 3;
  // Two steps in a row that gain nothing end a run, which may be going round the goal.
  for (int idle = 0; idle < 2;) {
    const int from = node;
    if (intent.primitives-- > 0) {
      node = step(from, intent, random);
    } else if (braking > 0 && can_wait_at(from)) {
      node = wait(from, random);
      braking = 0;
    } else if (braking-- > 0) {
      node = step(from, {.offset = intent.offset, .speed = 0}, random);
    } else {
      node = step(from, {.skip = random.chance(0.25) ? 0 : -1}, random);
      idle = node >= 0 && time_to_go(node) < time_to_go(from) ? 0 : idle + 1;
    }
    if (node < 0 || rejoins(node)) return node;
    if (!random.chance(kCrowded / crowds_[visits_[node].cell])) break;
  }
  return -1;
}

TimedSearch::Intent TimedSearch::draw_intent(Random& random) const {
  const Dynamics& dynamics = space_.dynamics();
  Intent intent{.speed = random.uniform(-0.2, 1.3),
                .skip = random.chance(0.25) ? random.below(3) : -1,
                .primitives = 1 + random.below(1 + random.below(8)),
                .at_random = random.chance(0.1)};
  // From a share of its own size to half the way.
  const double reach =
      dynamics.scales.size *
      std::pow(std::max(3.0, guide_.length() / 2 / dynamics.scales.size), random.uniform(-0.4, 1));
  for (int axis = 0; axis < dynamics.model.positions; ++axis)
    intent.offset[axis] = reach * random.uniform(-1, 1);
  return intent;
}

Aim TimedSearch::aim_of(int node, const Intent& intent, Random& random) {
  const Dynamics& dynamics = space_.dynamics();
  const Scales& scales = dynamics.scales;
  const Visit& visit = visits_[node];
  if (intent.at_random) return RandomAim{random.bits()};
  const bool arriving = visit.joint.node <= 1 && intent.primitives == 0 && intent.speed > 0;
  if (!guide_.exists() || intent.skip >= 0 || arriving) {
    if (intent.speed <= 0) return space_.node_state(at_rest(dynamics, space_.state_of(tree_, node)));
    NodeState target = route_.state(std::max(0, visit.joint.node - 1 - std::max(0, intent.skip)));
    for (int axis = 0; axis < dynamics.model.positions; ++axis)
      target.features[axis] += static_cast<float>(space_.metric().position_weight() * intent.offset[axis]);
    return target;
  }
  const FollowTuning& tuning = space_.tuning().follow;
  const double speed = intent.speed * scales.speed * tuning.speed *
                       (dynamics.symmetry.velocity[0] >= 0 ? tuning.momentum_speed : 1);
  const auto course = [&](double time) {
    return course_along(guide_, visit.along, speed, time, 0.25 * scales.time, intent.offset);
  };
  return CourseAim{course(0), course(space_.primitives().look_ahead()), &route_.state(0).features};
}

int TimedSearch::step(int node, const Intent& intent, Random& random) {
  ++expansions_;
  const Round& round = space_.round();
  const double dt = space_.dynamics().model.dt;
  const NodeState from = tree_.state(node);
  const double now = start_time_ + tree_[node].time;
  candidates_.gather(from, Direction::kForward, round.delta, aim_of(node, intent, random), tree_[node].gear,
                     2 * random.uniform() * round.cost_weight);
  for (int tried = 0; tried < kTries; ++tried) {
    const int primitive = candidates_.take();
    if (primitive < 0) break;
    const int bridge = builder_.bridge_steps(space_.distance(from, space_.start_of(primitive, from.frame)));
    Tree::Link link = space_.link(tree_, node, primitive);
    link.time += bridge * dt;
    link.cost += bridge * dt;
    const bool recovering = space_.recovering(tree_, node);
    if (!space_.free(primitive, from.frame, recovering) ||
        !space_.checker().clear(now + bridge * dt, space_.primitives().duration(primitive), recovering))
      continue;
    if (!recovering && time_to_stand(space_.checker().state_at(0), now, bridge * dt) < bridge * dt) continue;
    return add(link, space_.end_of(primitive, from.frame, Direction::kForward), bridge);
  }
  return -1;
}

bool TimedSearch::can_wait_at(int node) {
  if (resting_control_.empty()) return false;
  const NodeState rest = space_.node_state(at_rest(space_.dynamics(), space_.state_of(tree_, node)));
  return space_.distance(tree_.state(node), rest) < kShortJump * space_.round().delta;
}

int TimedSearch::wait(int node, Random& random) {
  ++expansions_;
  const double dt = space_.dynamics().model.dt;
  const StateArray rest = at_rest(space_.dynamics(), space_.state_of(tree_, node));
  const Tree::Link& before = tree_[node];
  const double manoeuvre = space_.dynamics().scales.time;
  const double early = not_before_ - before.time - time_to_go(node);
  const double seconds =
      early > 0 && random.chance(0.5)
          ? early + random.uniform() * manoeuvre
          : manoeuvre * kShortestWait * std::pow(kLongestWait / kShortestWait, random.uniform());
  const double possible = time_to_stand(rest, start_time_ + before.time, seconds);
  // One that is cut short leaves time to get away.
  const int steps = static_cast<int>((possible < seconds ? possible / 2 : seconds) / dt);
  if (steps == 0) return -1;
  return add({node, -1, before.time + steps * dt, before.cost + steps * dt, before.gear},
             space_.node_state(rest), steps);
}

double TimedSearch::time_to_stand(const StateArray& x, double from, double most) {
  if (most == 0) return 0;
  const double piece = space_.dynamics().scales.time;
  space_.checker().join(x, x);
  space_.checker().find_poses();
  for (double done = 0; done < most; done += piece) {
    if (!space_.checker().clear(from + done, std::min(piece, most - done))) return done;
  }
  return most;
}

double TimedSearch::time_to_go(int node) const {
  const Neighbour& joint = visits_[node].joint;
  return joints_[joint.node].time + joint.distance * space_.dynamics().scales.time;
}

int TimedSearch::add(const Tree::Link& link, const NodeState& state, int bridge) {
  const Scales& scales = space_.dynamics().scales;
  const Round& round = space_.round();
  const int first = route_.size() - 1;
  Visit visit{.bridge = bridge,
              .joint = link.parent < 0 ? Neighbour{first, space_.distance(state, route_.state(first))}
                                       : route_.nearest(state)};
  if (visit.joint.node < 0) return -1;
  // The optimiser shortens the route.
  const double least = link.time + 0.5 * joints_[visit.joint.node].time;
  if (link.parent >= 0 && (least > round.longest || least - link.time + link.cost > cost_)) return -1;
  if (guide_.exists() && link.parent >= 0) {
    visit.along =
        guide_.locate(state.frame.position, visits_[link.parent].along, 1.2 * scales.speed * scales.time)
            .along;
    frontier_ = std::max(frontier_.value_or(0), visit.along);
  }
  auto hash = static_cast<std::uint64_t>(link.time / scales.time);
  const int axes =
      space_.metric().positions() > 0 ? space_.metric().positions() : std::min(3, space_.metric().size());
  for (int axis = 0; axis < axes; ++axis)
    hash = hash * 0x9e3779b1 + std::llround(state.features[axis] / round.delta);
  visit.cell = static_cast<int>(hash * 0x9e3779b97f4a7c15 >> 40) % kCells;
  ++crowds_[visit.cell];
  visits_.push_back(visit);
  const int node = tree_.add(link, state);
  ranks_.set_last(
      node, (kCostWeight * link.cost + std::max(time_to_go(node), not_before_ - link.time)) / scales.time);
  return node;
}

bool TimedSearch::clear_after(int joint, double time) {
  const int primitive = route_[joint].primitive;
  Checker& checker = space_.checker();
  checker.place(space_.primitives(), primitive, route_.placement(joint));
  checker.find_poses();

  const bool recovering = time < space_.task().recovery.steps * space_.dynamics().model.dt;
  const double duration = space_.primitives().duration(primitive);
  if (!checker.clear(time, duration, recovering)) return false;
  checker.join(checker.state_at(1), state_at(joint - 1));
  checker.find_poses();
  return checker.clear(time + duration, joints_[joint].bridge * space_.dynamics().model.dt, recovering);
}

StateArray TimedSearch::state_at(int joint) const {
  return joint > 0 ? space_.first_state(route_[joint].primitive, route_.placement(joint)) : route_.state(0).x;
}

bool TimedSearch::route_is_clear(int joint, double arrival) {
  const auto blocked = [&](int at) { return !clear_after(at, start_time_ + arrival - joints_[at].time); };
  if (blocked_joint_ > 0 && blocked_joint_ <= joint && blocked(blocked_joint_)) return false;
  for (int at = joint; at > 0; --at) {
    if (!blocked(at)) continue;
    blocked_joint_ = at;
    return false;
  }
  return true;
}

bool TimedSearch::rejoins(int node) {
  const Round& round = space_.round();
  const auto [joint, jump] = visits_[node].joint;
  if (jump >= (joint > 0 ? kShortJump : 1) * round.closing_delta && node > 0) return false;
  const double bridge = builder_.bridge_steps(jump) * space_.dynamics().model.dt;
  const double duration = tree_[node].time + bridge + joints_[joint].time;
  const double cost = tree_[node].cost + route_[joint].cost + jump * space_.dynamics().scales.time +
                      space_.shift_cost(tree_[node].gear, route_[joint].gear);
  if (duration < std::max(round.shortest, not_before_) || duration > round.longest || cost >= cost_)
    return false;
  if (!route_is_clear(joint, duration)) return false;
  if (node > 0 || joint == 0) {
    space_.checker().join(space_.state_of(tree_, node), state_at(joint));
    if (!space_.checker().free() || !space_.checker().clear(start_time_ + tree_[node].time, bridge))
      return false;
  }
  cost_ = cost;
  return true;
}

void TimedSearch::write(int node, Trajectory& guess) {
  const Model& model = space_.dynamics().model;
  const std::vector<double>& usual = space_.primitives().mean_control();
  std::vector<int> nodes;
  for (int at = node; at > 0; at = tree_[at].parent) nodes.push_back(at);
  start_guess(model, tree_.state(0).x, guess);
  std::ranges::reverse(nodes);
  for (const int at : nodes) {
    if (tree_[at].primitive >= 0) {
      builder_.append_samples({tree_[at].primitive, tree_.placement(at)}, visits_[at].bridge, guess);
    } else {
      append_line(model, tree_.state(at).x, visits_[at].bridge, resting_control_, guess);
    }
  }
  int bridge = builder_.bridge_steps(visits_[node].joint.distance);
  for (int at = visits_[node].joint.node; at > 0; bridge = joints_[at--].bridge)
    builder_.append_samples({route_[at].primitive, route_.placement(at)}, bridge, guess);
  if (guess.actions.empty())
    bridge = std::max(bridge, static_cast<int>(1 + space_.dynamics().scales.time / model.dt));
  append_line(model, route_.state(0).x, bridge, usual, guess);
}

}  // namespace kinostitch
