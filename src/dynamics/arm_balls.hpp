#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "robots/arm.hpp"
#include "robots/model.hpp"

namespace kinostitch {

/// One for each planned joint.
using JointValues = std::array<double, Model::kMaxControlSize>;

/// An arm as the kernels read it, in float.
struct ArmBalls {
  /// One of a link's own, or a bound that holds those which follow it up to `end`.
  struct Ball {
    std::array<float, 3> center;
    float radius;
    int end;
  };
  /// A link that has balls.
  struct Link {
    int frame = 0;
    /// In `balls`: the bound of all of it, and that one's end.
    int bound = 0;
    int end = 0;
  };
  /// One clearance: of a link from the world, or else from some of the other links.
  struct Part {
    int link = 0;
    std::vector<int> others;
  };

  explicit ArmBalls(const Model& model);

  [[nodiscard]] bool is_bound(int ball) const { return balls[ball].end > ball + 1; }
  /// At most how far any point of the arm moves between two positions, on the straight line.
  [[nodiscard]] double travel(const double* from, const double* to) const;

  const Arm& arm;
  std::vector<Ball> balls;
  std::vector<Link> links;
  /// Those from the world come first, from the tip inwards.
  std::vector<Part> parts;
  int world_parts = 0;
  /// For each frame, a bit for itself and for each that it hangs on.
  std::vector<std::uint32_t> chains;
  /// For each joint, the most that a point moves for each unit of it.
  JointValues levers{};
  /// The longest lever of a joint that turns, or the like for an arm that only slides.
  double reach = 0;
  /// Whether the balls are the true shapes.
  bool exact = true;
};

}  // namespace kinostitch
