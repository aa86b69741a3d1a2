#include "verify/fleet_passage.hpp"

#include <cassert>
#include <cmath>

namespace kinostitch {
namespace {

constexpr int kLeafSteps = 8;
/// In steps.
constexpr double kSameInstant = 5e-10;

}  // namespace

Passage::Passage(const Model& model, PlacedBodies& bodies, Trajectory trajectory, double until)
    : model_(&model), trajectory_(std::move(trajectory)) {
  assert(!trajectory_.states.empty() && bodies.count() > 0);
  trajectory_.dt = model.dt;
  const int leaves = (steps() + kLeafSteps - 1) / kLeafSteps + 1;
  std::vector<exact::Sweep> sweeps(bodies.count());
  tree_.reserve(2 * leaves);
  grow(0, leaves, bodies, sweeps, until);
}

void Passage::grow(int first_leaf, int leaves, PlacedBodies& bodies, std::span<exact::Sweep> sweeps,
                   double until) {
  const std::size_t node = tree_.size();
  const int first = std::min(first_leaf * kLeafSteps, steps());
  const int last = std::min((first_leaf + leaves) * kLeafSteps, steps());
  tree_.push_back({{}, first, last, first * model_->dt, last * model_->dt});
  if (leaves == 1) {
    Stretch& leaf = tree_.back();
    leaf.box = {{-kInfinity, -kInfinity, -kInfinity}, {kInfinity, kInfinity, kInfinity}};
    if (place(leaf.begin, leaf.end, bodies, sweeps)) {
      leaf.box = sweeps[0].extent();
      for (const exact::Sweep& sweep : sweeps.subspan(1)) leaf.box = joined(leaf.box, sweep.extent());
    }
    if (first == last) leaf.end = std::max(leaf.end, until);
    return;
  }
  grow(first_leaf, leaves / 2, bodies, sweeps, until);
  const int later = count_of(tree_);
  grow(first_leaf + leaves / 2, leaves - leaves / 2, bodies, sweeps, until);
  tree_[node].box = joined(tree_[node + 1].box, tree_[later].box);
  tree_[node].end = tree_[later].end;
  tree_[node].later = later;
}

double Passage::progress(double time) const {
  const double steps_in = std::min<double>(time / model_->dt, steps());
  const double nearest = std::nearbyint(steps_in);
  return std::abs(steps_in - nearest) < kSameInstant ? nearest : steps_in;
}

bool Passage::place(double begin, double end, PlacedBodies& bodies, std::span<exact::Sweep> sweeps) const {
  const double from = progress(begin);
  const double to = progress(end);
  const auto first = static_cast<int>(from);
  const auto last = static_cast<int>(std::ceil(to));
  if (first == last) return bodies.place(trajectory_.states[first], sweeps);
  StateBox box;
  if (last == first + 1) {
    StraightStep(*model_, trajectory_.states, first)
        .enclose(from - first, to - first, bodies.moving_entries(), box);
  } else {
    enclose_steps(*model_, trajectory_.states, first, last, bodies.moving_entries(), box);
  }
  return bodies.place(box, sweeps);
}

}  // namespace kinostitch
