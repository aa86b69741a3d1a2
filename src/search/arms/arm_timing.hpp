#pragma once

#include <span>
#include <vector>

#include "search/arms/joint_space.hpp"
#include "search/arms/ramp_path.hpp"
#include "support/deadline.hpp"

namespace kinostitch {

/// Takes an arm along a guide among what moves. It grows a tree in time, whose every edge is a wait and then
/// a straight line from rest to rest: to one of the guide's corners, or aside.
class ArmTiming {
 public:
  explicit ArmTiming(JointSpace& space) : space_(space) {}

  /// Appends the way from the first corner, which it is at by `time`, to the last. Waits are about so long.
  /// False if the space's tests reach `most_tests`, or the time runs out.
  bool search(std::span<const JointValues> corners, double time, double usual_wait, std::int64_t most_tests,
              Random& random, const Deadline& deadline, RampPath& path);

 private:
  struct Stop {
    JointValues position;
    int parent;
    /// At the parent, and when it gets here.
    double wait;
    double time;
    /// The last that it was at.
    int corner;
  };

  /// Returns the new stop, or -1.
  int go(int from, double wait, const JointValues& to, int corner, bool known_free);

  JointSpace& space_;
  std::vector<Stop> stops_;
};

}  // namespace kinostitch
