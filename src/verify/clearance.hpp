#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "kinostitch/problem.hpp"
#include "robots/model.hpp"
#include "tape/interval.hpp"
#include "verify/placed_bodies.hpp"
#include "verify/straight_step.hpp"
#include "world/mover.hpp"
#include "world/solid_tree.hpp"

namespace kinostitch {

/// Whether it holds nothing to collide with.
inline bool is_open(const Environment& environment) {
  return environment.obstacles.empty() && environment.boundary.empty() && environment.map.dimensions() == 0;
}

/// The body and the obstacle that are nearest to each other.
struct NearestPair {
  /// Signed, with the margin taken off: negative in a collision. NaN if the body's pose is undefined.
  double clearance = kInfinity;
  /// For an arm, here and below, a link.
  int body = -1;
  /// The environment's still obstacles are counted first, then its boundary, and then the boxes of its maps.
  int obstacle = -1;
  exact::Point body_center{};
  /// The body is deep in no one obstacle, but in a seam where several meet.
  bool in_seam = false;
  /// In place of an obstacle, a body that it must keep apart from. That counts only where they overlap.
  int other_body = -1;
  /// Whether `obstacle` counts among those that move instead, which are followed by other robots' bodies.
  bool moving = false;
};

/// How far a robot is from the obstacles, at one state or throughout a box of states. Copies share the
/// obstacles, and may be used on different threads.
class ExactClearance {
 public:
  /// While one of these lives, the margin is 0.
  class WithoutMargin {
   public:
    explicit WithoutMargin(ExactClearance& clearance)
        : clearance_(clearance), margin_(std::exchange(clearance.margin_, 0)) {}
    ~WithoutMargin() { clearance_.margin_ = margin_; }
    WithoutMargin(const WithoutMargin&) = delete;
    WithoutMargin& operator=(const WithoutMargin&) = delete;

   private:
    ExactClearance& clearance_;
    double margin_;
  };

  /// `cells` are the boxes of the environment's map.
  ExactClearance(const Model& model, const Environment& environment, std::vector<exact::Solid> cells = {});

  /// The entries of the state that move a body. No others are read from a box.
  [[nodiscard]] const std::vector<int>& moving_entries() const {
    return model_->arm ? joint_entries_ : bodies_.moving_entries();
  }

  /// The nearest contact if its clearance is below `below`, and otherwise one of that clearance with no
  /// obstacle. Without a time, here and below, what moves is left out.
  [[nodiscard]] NearestPair at(std::span<const double> state, double below = kInfinity,
                               std::optional<double> time = {});
  /// True only if the clearance is at least `least` at every state of the box. Never for an arm.
  [[nodiscard]] bool surely_above(const StateBox& box, double least,
                                  std::optional<tape::Interval> seconds = {});
  /// True only if the clearance is less than `most` at every state of the box.
  [[nodiscard]] bool surely_below(const StateBox& box, double most);

  [[nodiscard]] const Traffic& traffic() const { return traffic_; }
  /// From now on, these move about too. Each has a margin of its own.
  void set_others(const Traffic& others);
  /// Whether the robot, if it stands in this state from `time` on, keeps clear of those for ever.
  [[nodiscard]] bool may_stay(std::span<const double> state, double time);
  /// Keeps the environment's obstacles, and takes these boxes for its map.
  void replace_cells(const std::vector<exact::Solid>& cells);

  /// For a collision, such as "the robot overlaps environment.obstacles[2] by 0.04".
  [[nodiscard]] std::string describe(const NearestPair& contact) const;

  /// In the orders that `NearestPair` counts them in.
  [[nodiscard]] const exact::SolidTree& solids() const { return *solids_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] double margin_from(int mover) const {
    return mover < count_of(moving_obstacles_) ? margin_ : traffic_[mover]->margin;
  }

 private:
  /// Lowers `contact` to the nearest obstacle of a still body, if that is nearer.
  void approach(int body, const exact::Sweep& sweep, NearestPair& contact) const;
  /// A lower bound for one of the pairs to keep apart, by the last run of `bodies_`.
  [[nodiscard]] double own_separation(int pair, double enough) const;

  const Model* model_;
  double margin_;
  /// Their places among the environment's obstacles.
  std::vector<int> moving_obstacles_;
  Traffic traffic_;
  int obstacle_count_;
  int first_cell_;
  std::shared_ptr<const exact::SolidTree> solids_;
  /// An arm's positions. Its bodies only bound its links, and some joint may move none of them.
  std::vector<int> joint_entries_;
  PlacedBodies bodies_;
};

}  // namespace kinostitch
