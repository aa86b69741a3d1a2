#include "search/guide_selector.hpp"

#include <algorithm>
#include <cmath>

#include "search/sampler.hpp"

namespace kinostitch {

GuideSelector::GuideSelector(SearchSpace& space, const Guide& guide) : space_(space), guide_(guide) {
  // Touches the pages now, and not in a query.
  for (Side& side : sides_) side.along.resize(1024);
}

void GuideSelector::start() {
  for (Side& side : sides_) {
    side.along.clear();
    side.haste.clear();
  }
  const Symmetry& symmetry = space_.dynamics().symmetry;
  minds_yaw_ = space_.round().ride != nullptr && space_.round().face_ahead && symmetry.turns;
  end_yaws_ = {symmetry.frame_of(space_.task().start).yaw, symmetry.frame_of(space_.task().goal).yaw};
  sides_[0].frontier = 0;
  sides_[1].frontier = guide_.length();
  sides_[0].destination = space_.node_state(space_.task().goal).features;
  sides_[1].destination = space_.node_state(space_.task().start).features;
}

double GuideSelector::wanted_yaw(double along) const {
  if (!minds_yaw_) return 0;
  if (!space_.round().ride->has_gears)
    return end_yaws_[0] +
           wrap_angle(end_yaws_[1] - end_yaws_[0]) * std::clamp(along / guide_.length(), 0.0, 1.0);
  const double half = space_.dynamics().scales.size;
  along = std::clamp(along, 0.0, guide_.length());
  const Point behind = guide_.at(along - half);
  const Point ahead = guide_.at(along + half);
  return std::atan2(ahead[1] - behind[1], ahead[0] - behind[0]);
}

int GuideSelector::pick(const Tree& tree, Random& random) {
  if (space_.tuning().selector.ranks) {
    Ranks& ranks = sides_[tree.side()].ranks;
    const int node = ranks.best();
    ranks.raise(node, space_.tuning().follow.retry);
    return node;
  }
  StateArray target = sample_target(space_, random);
  std::copy_n(guide_.at(random.uniform(0, guide_.length())).begin(), space_.metric().positions(),
              target.begin());
  return std::max(0, tree.nearest(space_.node_state(target)).node);
}

Selection GuideSelector::next(const Tree& tree, Random& random) {
  const FollowTuning& tuning = space_.tuning().follow;
  const Dynamics& dynamics = space_.dynamics();
  const Scales& scales = dynamics.scales;
  const int node = pick(tree, random);

  const double speed = sides_[tree.side()].haste[node] * scales.speed * tuning.speed *
                       (dynamics.symmetry.velocity[0] >= 0 ? tuning.momentum_speed : 1);
  Point offset{};
  for (int axis = 0; axis < dynamics.model.dimensions; ++axis)
    offset[axis] = tuning.jitter * scales.size * random.peaked();
  const auto course = [&](double time) {
    return course_along(guide_, along(tree, node), speed, time, 0.25 * scales.time, offset);
  };
  const double sign = tree.forward() ? 1 : -1;
  return {
      node,
      CourseAim{course(0), course(sign * space_.primitives().look_ahead()), &sides_[tree.side()].destination,
                wanted_yaw(along(tree, node) + sign * scales.speed * scales.time / 2), minds_yaw_ ? 1.0 : 0}};
}

void GuideSelector::added(const Tree& tree, int node, const Point& ahead) {
  const FollowTuning& tuning = space_.tuning().follow;
  const Scales& scales = space_.dynamics().scales;
  const NodeState& state = tree.state(node);
  Side& side = sides_[tree.side()];
  const double sign = tree.forward() ? 1 : -1;
  const double manoeuvre = scales.speed * scales.time;

  const int parent = tree[node].parent;
  const double from = parent >= 0 ? side.along[parent] : tree.forward() ? 0 : guide_.length();
  const Guide::Place place = guide_.locate(state.frame.position, from, 1.2 * manoeuvre);
  const Guide::Place next = guide_.locate(ahead, place.along, 0.7 * manoeuvre);
  side.along.push_back(place.along);
  side.haste.push_back(parent >= 0 ? std::min(1.0, kQuickening * side.haste[parent]) : 1);
  side.frontier = sign * std::max(sign * side.frontier, sign * place.along);

  const double progress = sign * next.along - tuning.aside * next.aside;
  const double key = space_.metric().key_distance(state.features, side.destination);
  // A radian that is yet to be turned is worth about a manoeuvre.
  side.ranks.set_last(
      node, tuning.key * key + tuning.cost * (tree[node].cost / scales.time) - progress / manoeuvre +
                (minds_yaw_ ? std::abs(wrap_angle(state.frame.yaw - wanted_yaw(place.along))) : 0));
}

}  // namespace kinostitch
