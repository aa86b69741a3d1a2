#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "robots/arms/inertia.hpp"
#include "robots/arms/placement.hpp"

namespace kinostitch {

class Mesh;

/// A tree of links on a fixed base. Its state is the planned joints' positions and then their velocities, and
/// its controls are their accelerations.
struct Arm {
  /// With the world's.
  static constexpr int kMaxFrames = 32;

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
    /// The joint's name.
    std::string joint = {};
    /// `origin` and `rotation` once more.
    Placement rest = {};
    /// Of all that is fixed in it.
    Inertia inertia = {};
  };

  struct Ball {
    Vector3 center{};
    double radius = 0;
  };

  /// A part of a link's true outline, in the frame that the link is fixed in.
  struct Shape {
    enum class Kind { kSphere, kBox, kCylinder, kCapsule, kMesh };

    Kind kind = Kind::kSphere;
    /// Of its centre. A mesh has been moved already, so for one this changes nothing.
    Pose pose = {};
    /// Half of a box's edges. The last is also half the length of a cylinder, or of a capsule's axis.
    Vector3 half = {};
    double radius = 0;
    std::shared_ptr<const Mesh> mesh = {};
    /// Holds it.
    Ball bound = {};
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
    /// What the verifier judges, and a ball that holds it.
    std::vector<Shape> shapes = {};
    Ball shape_bound = {};
  };

  /// How many are planned.
  int joints = 0;
  std::vector<Frame> frames;
  std::vector<Link> links;
  /// The links that are checked against each other.
  std::vector<std::array<int, 2>> pairs;
  /// The URDF, the SRDF and the meshes that it was read from.
  std::vector<std::filesystem::path> files = {};
  /// Further pairs, which the verifier alone checks. Their balls often overlap, but their shapes were not
  /// seen to.
  std::vector<std::array<int, 2>> spared_pairs = {};
};

/// Nearly the smallest that holds them all. Of none, a point at the origin.
[[nodiscard]] Arm::Ball ball_around(std::span<const Arm::Ball> balls);

/// The link's index, or -1.
[[nodiscard]] int find_link(const Arm& arm, std::string_view name);
/// For a name that `find_link` does not know: a sentence that says so, and which was probably meant.
[[nodiscard]] std::string no_such_link(const Arm& arm, std::string_view name);

}  // namespace kinostitch
