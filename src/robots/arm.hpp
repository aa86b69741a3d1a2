#pragma once

#include <array>
#include <string>
#include <vector>

#include "support/rotation.hpp"

namespace kinostitch {

/// A tree of links on a fixed base. Its state is the planned joints' positions and then their velocities, and
/// its controls are their accelerations.
struct Arm {
  /// A frame that a joint moves, by turning about the frame's own z or by sliding along it.
  struct Frame {
    /// An earlier one. The first frame is the world's, and has -1.
    int parent = -1;
    /// In the parent, while the joint is at 0.
    Vector3 origin{};
    Rotation rotation{};
    bool slides = false;
    /// The joint stands at `multiplier` times this entry of the state, plus `offset`.
    int entry = 0;
    double multiplier = 1;
    double offset = 0;
  };

  struct Ball {
    Vector3 center{};
    double radius = 0;
  };

  struct Link {
    std::string name;
    /// The frame that it is fixed in, and where.
    int frame = 0;
    Vector3 origin{};
    Rotation rotation{};
    /// What the search and the optimiser take for its shape, in that frame: balls that hold all of it. Empty
    /// for a link that collides with nothing.
    std::vector<Ball> balls;
    /// Holds those.
    Ball bound;
  };

  /// How many are planned.
  int joints = 0;
  std::vector<Frame> frames;
  std::vector<Link> links;
  /// The links that are checked against each other.
  std::vector<std::array<int, 2>> pairs;
};

}  // namespace kinostitch
