#include "search/path.hpp"

#include <algorithm>
#include <cmath>

#include "support/knob.hpp"

namespace kinostitch {
namespace {

constexpr int kSamples = Library::kSamples;

/// The state at a share of the motion that the checker holds.
StateArray state_at(const Model& model, const Checker& checker, double share) {
  const double place = share * (kSamples - 1);
  const int before = std::min(static_cast<int>(place), kSamples - 2);
  StateArray x{};
  for (int i = 0; i < model.state_size(); ++i) {
    const double* row = checker.states()[i] + before;
    x[i] = row[0] + (place - before) * (row[1] - row[0]);
  }
  return x;
}

std::span<double> append(Rows& rows) {
  rows.resize(rows.size() + 1, rows.width());
  return rows[rows.size() - 1];
}

}  // namespace

void Path::join(const Tree& forward, int forward_node, const Tree& backward, int backward_node) {
  const auto climb = [&](const Tree& tree, int node) {
    for (; tree[node].parent >= 0; node = tree[node].parent)
      segments.push_back({tree[node].primitive, tree.placement(node)});
    return tree.root_state(node);
  };
  segments.clear();
  start = climb(forward, forward_node);
  std::ranges::reverse(segments);
  goal = climb(backward, backward_node);
}

StateArray state_of(const Tree& tree, int node, Expander& expander) {
  if (tree[node].parent < 0) return tree.root_state(node);
  expander.checker().place(expander.library(), tree[node].primitive, tree.placement(node));
  return state_at(expander.dynamics().model, expander.checker(),
                  tree.direction() == Direction::kForward ? 1 : 0);
}

Rows edge_states(const Tree& tree, int node, Expander& expander) {
  const Model& model = expander.dynamics().model;
  expander.checker().place(expander.library(), tree[node].primitive, tree.placement(node));
  Rows rows;
  for (int i = 0; i <= 5; ++i) {
    const StateArray x = state_at(model, expander.checker(), i / 5.0);
    rows.push_back({x.data(), model.state.size()});
  }
  return rows;
}

void Stitcher::find_joints(const Path& path) {
  arrivals_.assign(1, expander_.waypoint_of(path.start));
  departures_.clear();
  for (const Path::Segment& segment : path.segments) {
    departures_.push_back(expander_.start_of(segment.primitive, segment.frame));
    arrivals_.push_back(expander_.end_of(segment.primitive, segment.frame, Direction::kForward));
  }
  departures_.push_back(expander_.waypoint_of(path.goal));
}

void Stitcher::shortcut(Path& path, double delta) {
  find_joints(path);
  const Library& library = expander_.library();
  const Metric& metric = expander_.metric();
  const int count = count_of(path.segments);
  int kept = 0;
  for (int from = 0; from < count;) {
    Path::Segment best = path.segments[from];
    int next = from + 1;
    double replaced = library.duration(best.primitive);
    double saved = 0;
    Waypoint best_end = arrivals_[next];
    for (int to = from + 2; to <= std::min(count, from + static_cast<int>(KNOB(shortcut_span, 4))); ++to) {
      replaced += library.duration(path.segments[to - 1].primitive);
      if (!expander_.may_reach(arrivals_[from], departures_[to], delta)) continue;
      expander_.order_towards(arrivals_[from], Direction::kForward, departures_[to].features);
      Waypoint end{};
      const int primitive = expander_.take(end);
      if (primitive < 0 || replaced - library.duration(primitive) <= saved ||
          metric.distance(end.features, departures_[to].features) >= delta ||
          !expander_.free(primitive, end)) {
        continue;
      }
      best = {primitive, arrivals_[from].frame};
      best_end = end;
      saved = replaced - library.duration(primitive);
      next = to;
    }
    path.segments[kept++] = best;
    arrivals_[from = next] = best_end;
  }
  path.segments.resize(kept);
}

void Stitcher::stitch(const Path& path, double delta, Trajectory& guess) {
  const Dynamics& dynamics = expander_.dynamics();
  const Model& model = dynamics.model;
  const Motions& motions = expander_.library().motions();
  find_joints(path);
  const auto bridge_steps = [&](int joint) {
    const double jump = expander_.metric().distance(arrivals_[joint].features, departures_[joint].features);
    return static_cast<int>(KNOB(bridge, 1) * std::max(0.0, jump - KNOB(bridge_free, 0.5) * delta) *
                            dynamics.scales.time / model.dt);
  };

  guess.dt = model.dt;
  guess.states.resize(1, model.state_size());
  guess.actions.resize(0, model.control_size());
  std::copy_n(path.start.begin(), model.state_size(), guess.states[0].begin());
  for (int joint = 0; joint < count_of(path.segments); ++joint) {
    const auto& [primitive, frame] = path.segments[joint];
    expander_.checker().place(expander_.library(), primitive, frame);
    bridge(state_at(model, expander_.checker(), 0), bridge_steps(joint), guess);
    const int steps = motions.steps(primitive);
    for (int step = 0; step < steps; ++step) {
      std::copy_n(motions.control(primitive, step), model.control_size(), append(guess.actions).begin());
      const StateArray x = state_at(model, expander_.checker(), (step + 1.0) / steps);
      std::copy_n(x.begin(), model.state_size(), append(guess.states).begin());
    }
  }
  const int least = path.segments.empty() ? static_cast<int>(dynamics.scales.time / model.dt) : 0;
  bridge(path.goal, std::max(least, bridge_steps(count_of(path.segments))), guess);
}

void Stitcher::bridge(const StateArray& to, int steps, Trajectory& guess) const {
  const Model& model = expander_.dynamics().model;
  StateArray from{};
  std::ranges::copy(guess.states.back(), from.begin());
  StateArray end = to;
  model.align(end, from);
  for (int step = 1; step <= steps; ++step) {
    const std::span<double> x = append(guess.states);
    for (int i = 0; i < model.state_size(); ++i) x[i] = from[i] + (end[i] - from[i]) * step / steps;
    std::ranges::copy(expander_.library().mean_control(), append(guess.actions).begin());
  }
}

}  // namespace kinostitch
