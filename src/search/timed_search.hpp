#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/candidates.hpp"
#include "search/guess_builder.hpp"
#include "search/guide.hpp"
#include "search/ranks.hpp"
#include "support/deadline.hpp"

namespace kinostitch {

/// Db-RRT in time, among what moves. It starts from a path through the still world, grows a tree from the
/// start in which every node has a time, and ends where a node can rejoin that path and follow the rest of
/// it.
///
/// The tree grows in runs of primitives, each with one intent: to go on, to wait, to step aside or to slow
/// down. Runs start from the nodes that promise the earliest arrival, but less and less from places and times
/// that have been tried often.
class TimedSearch {
 public:
  TimedSearch(SearchSpace& space, const Guide& guide, Trees& trees)
      : space_(space),
        guide_(guide),
        tree_(trees[0]),
        route_(trees[1]),
        candidates_(space),
        builder_(space) {}

  /// The space's task begins at `start_time`. False if the round's expansions run out, or the time does.
  bool search(const Path& still, double start_time, Random& random, const Deadline& deadline,
              Trajectory& guess);

  /// Of the path that was found.
  [[nodiscard]] double cost() const { return cost_; }
  /// The furthest that the last search got along the guide, if there is one.
  [[nodiscard]] std::optional<double> frontier() const { return frontier_; }
  /// Over all searches.
  [[nodiscard]] std::int64_t expansions() const { return expansions_; }

 private:
  /// Of a node of the tree.
  struct Visit {
    /// The steps between its parent and the start of its primitive. Without one, it waits for as long.
    int bridge = 0;
    /// The nearest joint of the route, and how far off that is.
    Neighbour joint;
    double along = 0;
    int cell = 0;
    /// Of the cell's, when its rank was last brought up to date.
    int known_crowd = 0;
    int runs = 0;
  };
  /// Of a node of the route, whose root is the goal.
  struct Joint {
    /// The steps between the end of its primitive and the next joint.
    int bridge = 0;
    /// From here to the goal, with the bridges.
    double time = 0;
  };
  struct Intent {
    /// From the route.
    Point offset{};
    /// A share of the usual.
    double speed = 1;
    /// Joints that are skipped in picking a target; negative to follow the guide instead.
    int skip = -1;
    /// After so many primitives, it goes on as usual.
    int primitives = 0;
    bool at_random = false;
  };

  void take_route(const Path& still);
  int pick(Random& random);
  /// Returns the node from which the goal is reached, or -1.
  int run(int node, Random& random);
  [[nodiscard]] Intent draw_intent(Random& random) const;
  [[nodiscard]] Aim aim_of(int node, const Intent& intent, Random& random);
  /// Each returns a new node, or -1.
  int step(int node, const Intent& intent, Random& random);
  int wait(int node, Random& random);
  int add(const Tree::Link& link, const NodeState& state, int bridge);
  /// How long the robot can stand in a state from a time on, up to `most` seconds.
  double time_to_stand(const StateArray& x, double from, double most);
  [[nodiscard]] bool can_wait_at(int node);
  [[nodiscard]] double time_to_go(int node) const;
  /// Whether the rest of the route is clear from the node's joint on, and the round allows that path.
  bool rejoins(int node);
  /// From a joint on, for a robot that reaches the goal at that time.
  bool route_is_clear(int joint, double arrival);
  /// Up to the next joint, for one that leaves at that time.
  bool clear_after(int joint, double time);
  [[nodiscard]] StateArray state_at(int joint) const;
  void write(int node, Trajectory& guess);

  SearchSpace& space_;
  const Guide& guide_;
  Tree& tree_;
  Tree& route_;
  Candidates candidates_;
  GuessBuilder builder_;
  std::vector<Visit> visits_;
  std::vector<Joint> joints_;
  Ranks ranks_;
  /// How often each cell of place and time has been tried, in a table of hashes.
  std::vector<std::uint16_t> crowds_;
  /// Empty for a robot that can't stop.
  std::vector<double> resting_control_;
  double start_time_ = 0;
  /// Counted from that time; see `Task::not_before`.
  double not_before_ = 0;

  /// Where the route was last found blocked. It is tried first.
  int blocked_joint_ = 0;
  double cost_ = 0;
  std::optional<double> frontier_;
  std::int64_t expansions_ = 0;
};

}  // namespace kinostitch
