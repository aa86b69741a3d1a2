#include "search/space.hpp"

#include <algorithm>
#include <cassert>

#include "support/work_counters.hpp"

namespace kinostitch {

SearchSpace::SearchSpace(const Dynamics& dynamics, const Metric& metric, const PrimitiveIndex& primitives)
    : dynamics_(dynamics), metric_(metric), primitives_(&primitives), checker_(dynamics) {}

void SearchSpace::set_task(const Task& task) {
  task_ = &task;
  checker_.set_task(task);
  std::copy_n(task.start.begin(), metric_.positions(), origin_.begin());
}

void SearchSpace::set_round(const PrimitiveIndex& primitives, const Round& round) {
  assert(round.tuning != nullptr && round.primitives <= primitives.size());
  primitives_ = &primitives;
  round_ = round;
  if (round.ride != nullptr) costs_.update(*round.ride, primitives, round.primitives);
  checker_.allow_penetration(round.penetration);
  while (tuning().robot_distance && count_of(applying_[0]) < round.primitives) {
    for (const bool backward : {false, true}) {
      Rows& states = applying_[backward ? 1 : 0];
      const StateArray x = localised(placed_end(count_of(states), {}, backward));
      states.push_back({x.data(), dynamics_.model.state.size()});
    }
  }
}

NodeState SearchSpace::node_state(const StateArray& x) const {
  NodeState state{.frame = {}, .features = {}, .x = x};
  state.frame = metric_.split(x, &state.features[metric_.first_key()]);
  metric_.embed(state.frame, origin_, state.features.data());
  return state;
}

StateArray SearchSpace::state_of(const Tree& tree, int node) {
  if (tree[node].parent < 0 || tree[node].primitive < 0 || tuning().robot_distance) return tree.state(node).x;
  checker_.place(*primitives_, tree[node].primitive, tree.placement(node));
  return checker_.state_at(tree.forward() ? 1 : 0);
}

double SearchSpace::distance(const NodeState& a, const NodeState& b) const {
  return tuning().robot_distance ? dynamics_.model.distance(a.x, b.x)
                                 : metric_.distance(a.features, b.features);
}

StateArray SearchSpace::localised(StateArray x) const {
  dynamics_.symmetry.localise(dynamics_.symmetry.frame_of(x), 0, x);
  return x;
}

StateArray SearchSpace::placed_end(int primitive, const Frame& frame, bool last) const {
  StateArray x{};
  const float* samples = primitives_->samples(primitive) + (last ? kSamples - 1 : 0);
  for (int i = 0; i < dynamics_.model.state_size(); ++i) x[i] = samples[i * kSamples];
  dynamics_.model.normalise(x);
  dynamics_.symmetry.place(frame, last ? primitives_->duration(primitive) : 0, x);
  return x;
}

NodeState SearchSpace::start_of(int primitive, const Frame& frame) const {
  NodeState start{};
  write_start(primitive, frame, start);
  return start;
}

NodeState SearchSpace::end_of(int primitive, const Frame& frame, Direction direction) {
  NodeState end{};
  write_end(primitive, frame, direction, end);
  return end;
}

void SearchSpace::write_start(int primitive, const Frame& frame, NodeState& start) const {
  start.frame = frame;
  metric_.embed(frame, origin_, start.features.data());
  primitives_->end_key(Direction::kBackward, primitive, &start.features[metric_.first_key()]);
  if (tuning().robot_distance) start.x = placed_end(primitive, frame, false);
}

void SearchSpace::write_end(int primitive, const Frame& frame, Direction direction, NodeState& end) {
  const bool forward = direction == Direction::kForward;
  const double duration = primitives_->duration(primitive);
  end.frame =
      Metric::compose(frame, primitives_->view(direction).frames[primitive], forward ? duration : -duration);
  if (!dynamics_.symmetry.shifts) {
    checker_.place(*primitives_, primitive, forward ? frame : end.frame);
    if (forward) {
      end = node_state(checker_.state_at(1));
      return;
    }
    for (int axis = 0; axis < metric_.positions(); ++axis) end.frame.position[axis] -= checker_.drift()[axis];
  }
  metric_.embed(end.frame, origin_, end.features.data());
  primitives_->end_key(direction, primitive, &end.features[metric_.first_key()]);
  if (tuning().robot_distance) end.x = placed_end(primitive, forward ? frame : end.frame, forward);
}

const Trajectory& SearchSpace::roll_out(int primitive, const Frame& frame) {
  primitives_->motions().roll_out(dynamics_.model, primitive, placed_end(primitive, frame, false), motion_,
                                  scratch_);
  return motion_;
}

Tree::Link SearchSpace::link(const Tree& tree, int node, int primitive) const {
  const Tree::Link& before = tree[node];
  Tree::Link link{node, primitive, before.time + primitives_->duration(primitive),
                  before.cost + cost(primitive), before.gear};
  if (round_.ride == nullptr) return link;
  link.cost += shift_cost(before.gear, costs_.entry_gears(tree.direction())[primitive]);
  if (const float gear = costs_.exit_gears(tree.direction())[primitive]; gear != 0) link.gear = gear;
  return link;
}

bool SearchSpace::free(int primitive, const Frame& frame, bool recovering) {
  work_counters.tested += count_of(dynamics_.model.bodies);
  checker_.place(*primitives_, primitive, frame);
  return checker_.free(recovering);
}

bool SearchSpace::free(const Rows& states, bool recovering) {
  for (int first = 0; first < count_of(states); first += kSamples) {
    checker_.take(states, first, std::min(first + kSamples, count_of(states)), {});
    if (!checker_.free(recovering)) return false;
  }
  return true;
}

bool SearchSpace::jump_free(const StateArray& from, const StateArray& to) {
  if (!tuning().test_jumps) return true;
  checker_.join(from, to);
  return checker_.free();
}

}  // namespace kinostitch
