#include "pairs.hpp"

#include <optional>

#include "kinostitch/error.hpp"
#include "support/random.hpp"
#include "verify/reach.hpp"
#include "world/solid_tree.hpp"

namespace kinostitch {
namespace {

/// Between the places and poses that are tested, in metres. Each must be clear by half of it.
constexpr double kSpacing = 0.05;
constexpr int kClosed = -1;
constexpr int kOpen = -2;

/// A lattice of places, labelled by the region within which the robot can turn on the spot.
class Regions {
 public:
  Regions(const Model& model, const Environment& world)
      : model_(model),
        world_(world),
        solids_(reachable_map(model, world).solids()),
        columns_(static_cast<int>((world.max[0] - world.min[0]) / kSpacing) + 1),
        rows_(static_cast<int>((world.max[1] - world.min[1]) / kSpacing) + 1),
        labels_(std::size_t{1} * columns_ * rows_, kClosed) {
    const BodyShape& shape = model.bodies[0];
    const double swing = std::hypot(shape.half_length, shape.half_width) + shape.radius;
    for (int y = 1; y + 1 < rows_; ++y) {
      for (int i = y * columns_ + 1; i + 1 < (y + 1) * columns_; ++i) {
        if (is_clear({.center = place_of(i), .radius = swing})) labels_[i] = kOpen;
      }
    }
    for (int i = 0; i < count_of(labels_); ++i) flood(i);
  }

  /// A state and its region, unless the draw is blocked.
  std::optional<std::pair<State, int>> draw(Random& random) const {
    const int index = random.below(count_of(labels_));
    if (labels_[index] == kClosed) return {};
    const BodyShape& shape = model_.bodies[0];
    const double heading = random.uniform(-kPi, kPi);
    exact::Sweep body{place_of(index),   std::cos(heading), std::sin(heading),
                      shape.half_length, shape.half_width,  shape.radius};
    const double step = random.chance(0.5) ? kSpacing : -kSpacing;
    for (double left = random.uniform(0, 4 * (shape.half_length + shape.radius)); left > 0;
         left -= kSpacing) {
      body.center = {body.center[0] + step * body.cosine, body.center[1] + step * body.sine};
      if (!is_clear(body)) return {};
    }
    State state{body.center[0], body.center[1], heading};
    state.resize(model_.state_size());
    return std::pair(state, labels_[index]);
  }

 private:
  [[nodiscard]] exact::Point place_of(int index) const {
    const int row = index / columns_;
    return {world_.min[0] + index % columns_ * kSpacing, world_.min[1] + row * kSpacing};
  }

  [[nodiscard]] bool is_clear(const exact::Sweep& body) const {
    for (int axis = 0; axis < 2; ++axis) {
      if (body.center[axis] < world_.min[axis] || body.center[axis] > world_.max[axis]) return false;
    }
    const double least = kSpacing / 2;
    return solids_.all_near(body.extent(), least,
                            [&](int i) { return exact::separation(body, solids_[i], least) >= least; });
  }

  void flood(int first) {
    if (labels_[first] != kOpen) return;
    labels_[first] = first;
    for (std::vector<int> waiting{first}; !waiting.empty();) {
      const int index = waiting.back();
      waiting.pop_back();
      for (const int next : {index - 1, index + 1, index - columns_, index + columns_}) {
        if (labels_[next] != kOpen) continue;
        labels_[next] = first;
        waiting.push_back(next);
      }
    }
  }

  const Model& model_;
  const Environment& world_;
  exact::SolidTree solids_;
  int columns_;
  int rows_;
  std::vector<int> labels_;
};

}  // namespace

std::vector<std::pair<State, State>> connected_pairs(const Robot& robot, const Environment& world,
                                                     int count) {
  const Model& model = robot.model();
  if (world.map.dimensions() != 2 || model.bodies.size() != 1 || model.state_size() < 3 || !model.is_angle(2))
    throw InputError("this needs a 2D map, and a robot with a heading and one body");
  const Regions regions(model, world);
  Random random(1);
  std::vector<std::pair<State, State>> pairs;
  for (std::int64_t draws = 0; count_of(pairs) < count; ++draws) {
    if (draws > std::int64_t{100'000} * count) throw InputError("the map has too little room for this robot");
    const auto start = regions.draw(random);
    const auto goal = regions.draw(random);
    if (start && goal && start->second == goal->second) pairs.emplace_back(start->first, goal->first);
  }
  return pairs;
}

}  // namespace kinostitch
