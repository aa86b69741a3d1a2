#pragma once

#include <array>
#include <span>
#include <vector>

#include "search/arms/joint_space.hpp"
#include "search/neighbours.hpp"
#include "support/deadline.hpp"

namespace kinostitch {

/// An arm's guide: a line through joint space that knows nothing of dynamics, from RRT-Connect.
class JointGuide {
 public:
  explicit JointGuide(JointSpace& space)
      : space_(space), trees_{JointTree(space.joints()), JointTree(space.joints())} {}

  /// From the start to any of the goals. It looks only where motions of up to `longest` seconds could pass.
  /// False after so many tests, or if the time runs out.
  bool draw(const JointValues& start, std::span<const JointValues> goals, std::int64_t tests, double longest,
            Random& random, const Deadline& deadline);

  /// From the start to the goal, none of which a straight line could pass by.
  [[nodiscard]] const std::vector<JointValues>& corners() const { return corners_; }
  /// The one that it ends at.
  [[nodiscard]] int goal() const { return goal_; }
  /// In the last trees from the start and from the goals.
  [[nodiscard]] std::array<int, 2> nodes() const {
    return {count_of(trees_[0].nodes), count_of(trees_[1].nodes)};
  }

 private:
  struct JointTree {
    struct Node {
      JointValues position;
      int parent;
    };

    explicit JointTree(int joints) : index(joints) {}

    std::vector<Node> nodes;
    Neighbours index;
  };

  [[nodiscard]] Features features_of(const JointValues& position) const;
  int add(JointTree& tree, const JointValues& position, int parent);
  [[nodiscard]] int nearest(const JointTree& tree, const JointValues& position) const;
  /// One line from a node towards a target, of at most this length. Returns its end, or -1.
  int extend(JointTree& tree, int node, const JointValues& target, double length);
  /// Returns the node at the target, or -1.
  int connect(JointTree& tree, const JointValues& target);
  void trace(const std::array<int, 2>& meeting);
  void straighten();

  JointSpace& space_;
  std::array<JointTree, 2> trees_;
  std::vector<JointValues> corners_;
  int goal_ = 0;
};

}  // namespace kinostitch
