// What a URDF says, before any joint is chosen or any mesh is read.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "robots/arm.hpp"
#include "urdf/element.hpp"

namespace kinostitch::urdf {

struct Collision {
  /// In the link's frame. A mesh's is still without its mesh.
  Arm::Shape shape;
  /// The <mesh>, the <box> or their like.
  Element source;
};

struct Link {
  std::string name;
  Inertia inertia = {};
  std::vector<Collision> collisions = {};
};

struct Joint {
  enum class Type { kFixed, kRevolute, kContinuous, kPrismatic };

  Element source;
  std::string name = {};
  Type type = Type::kFixed;
  /// Among the links.
  int parent = 0;
  Pose origin = {};
  /// Of length 1, in the child's frame.
  Vector3 axis = {1, 0, 0};
  /// Both, or neither.
  std::optional<double> lower = {};
  std::optional<double> upper = {};
  /// Empty if the file gives none, or 0 as exporters do in its place.
  std::optional<double> velocity = {};
  std::optional<double> acceleration = {};
  std::optional<double> effort = {};
  /// It stands at `multiplier` times the value of this joint, plus `offset`. The leader mimics no other, and
  /// a joint that mimics none is its own.
  int leader = 0;
  double multiplier = 1;
  double offset = 0;
};

struct Tree {
  /// From the root outwards, one branch after another.
  std::vector<Link> links;
  /// Joint i carries link i + 1.
  std::vector<Joint> joints;
};

/// Throws InputError.
[[nodiscard]] Tree read_tree(const Element& robot);

}  // namespace kinostitch::urdf
