#include "urdf/tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/numbers.hpp"
#include "support/suggest.hpp"

namespace kinostitch::urdf {
namespace {

// docs/reference/arms.md states the same figures.
constexpr int kMaxLinks = 1000;
constexpr int kMaxShapes = 10'000;

Pose read_origin(const Element& owner) {
  constexpr std::string_view kForm = R"(a URDF gives a pose as <origin xyz="0 0 0" rpy="0 0 0"/>)";
  const std::optional<Element> origin = owner.find("origin");
  if (!origin) {
    for (const Element& pose : owner.children("pose")) pose.fail(kForm);
    return {};
  }
  if (origin->has_only_content()) origin->fail(kForm);
  origin->refuse_slips({"xyz", "rpy", "quat_xyzw"});
  const Vector3 place = origin->vector("xyz", {});
  if (origin->has("quat_xyzw")) {
    const std::vector<double> q = origin->numbers("quat_xyzw", 4);
    if (origin->has("rpy")) origin->fail("give 'rpy' or 'quat_xyzw', but not both");
    if (std::hypot(norm(Vector3{q[0], q[1], q[2]}), q[3]) < 1e-6) origin->fail("the quaternion is zero");
    return {place, Rotation::of(q[0], q[1], q[2], q[3])};
  }
  const Vector3 angles = origin->vector("rpy", {});
  Rotation rotation;
  for (int axis = 0; axis < 3; ++axis) {
    Rotation turn{{}, std::cos(angles[axis] / 2)};
    turn.xyz[axis] = std::sin(angles[axis] / 2);
    rotation = turn * rotation;
  }
  return {place, rotation};
}

std::vector<double> read_sizes(const Element& element, const char* attribute, int count = 1) {
  std::vector<double> sizes = element.numbers(attribute, count);
  if (std::ranges::min(sizes) < 0) element.fail(fmt::format("'{}' must not be negative", attribute));
  return sizes;
}

Inertia read_inertial(const Element& inertial) {
  inertial.refuse_slips({"origin", "mass", "inertia"});
  Inertia inertia{.mass = read_sizes(inertial.at("mass"), "value")[0]};
  const Element tensor = inertial.at("inertia");
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j)
      inertia.tensor[i][j] = inertia.tensor[j][i] =
          tensor.number(fmt::format("i{}{}", "xyz"[i], "xyz"[j]).c_str());
  }
  return inertia.moved(Placement::of(read_origin(inertial)));
}

Collision read_collision(const Element& collision) {
  using Kind = Arm::Shape::Kind;
  collision.refuse_slips({"origin", "geometry"});
  const Element geometry = collision.at("geometry");
  const std::vector<Element> shapes = geometry.children();
  if (shapes.size() != 1)
    geometry.fail(
        fmt::format("expected one shape, but found {}; give each its own <collision>", shapes.size()));
  const Element& source = shapes[0];
  source.refuse_slips({"size", "radius", "length", "filename", "scale"});
  Arm::Shape shape{.pose = read_origin(collision)};
  if (source.tag() == "box") {
    const std::vector<double> size = read_sizes(source, "size", 3);
    shape.kind = Kind::kBox;
    shape.half = 0.5 * Vector3{size[0], size[1], size[2]};
  } else if (source.tag() == "sphere") {
    shape.radius = read_sizes(source, "radius")[0];
  } else if (source.tag() == "cylinder" || source.tag() == "capsule" || source.tag() == "drake:capsule") {
    shape.kind = source.tag() == "cylinder" ? Kind::kCylinder : Kind::kCapsule;
    shape.radius = read_sizes(source, "radius")[0];
    shape.half[2] = read_sizes(source, "length")[0] / 2;
  } else if (source.tag() == "mesh") {
    shape.kind = Kind::kMesh;
  } else {
    source.fail("a shape must be a box, a sphere, a cylinder, a capsule or a mesh");
  }
  return {shape, source};
}

Link read_link(const Element& element) {
  element.refuse_slips({"inertial", "collision"});
  Link link{element.text("name")};
  for (const Element& visual : element.children("visual")) {
    for (const Element& stray : visual.children("collision"))
      stray.fail("belongs beside <visual>, not in it");
  }
  for (const Element& inertial : element.children("inertial")) link.inertia += read_inertial(inertial);
  for (const Element& collision : element.children("collision"))
    link.collisions.push_back(read_collision(collision));
  return link;
}

Joint::Type read_type(const Element& joint) {
  // In the order of Joint::Type.
  const std::vector<std::string> types{"fixed", "revolute", "continuous", "prismatic"};
  const std::string type = joint.text("type");
  const auto found = std::ranges::find(types, type);
  if (found != types.end()) return static_cast<Joint::Type>(found - types.begin());
  if (type == "floating" || type == "planar" || type == "spherical")
    joint.fail(
        fmt::format("a {} joint cannot be planned; make its type fixed, or write it as a chain of "
                    "prismatic and revolute joints",
                    type));
  joint.fail(fmt::format("the type '{:.100}' is none of {}{}", type, fmt::join(types, ", "),
                         did_you_mean(type, types)));
}

void read_limit(const Element& limit, Joint& joint) {
  limit.refuse_slips({"lower", "upper", "velocity", "acceleration", "effort"});
  if (joint.type != Joint::Type::kContinuous && (limit.has("lower") || limit.has("upper"))) {
    joint.lower = limit.number("lower", 0);
    joint.upper = limit.number("upper", 0);
    if (*joint.lower > *joint.upper)
      limit.fail(fmt::format("'lower' ({}) is above 'upper' ({})", *joint.lower, *joint.upper));
  }
  for (const auto& [name, bound] : {std::pair("velocity", &joint.velocity),
                                    {"acceleration", &joint.acceleration},
                                    {"effort", &joint.effort}}) {
    if (const double value = limit.number(name, 0); value > 0) *bound = value;
  }
}

Joint read_joint(const Element& element, int parent) {
  element.refuse_slips({"origin", "axis", "limit", "mimic"});
  Joint joint{element, element.text("name"), read_type(element), parent, read_origin(element)};
  if (joint.type == Joint::Type::kFixed) return joint;
  if (const std::optional<Element> axis = element.find("axis")) {
    if (axis->has_only_content()) axis->fail(R"(a URDF gives an axis as <axis xyz="0 0 1"/>)");
    axis->refuse_slips({"xyz"});
    joint.axis = axis->vector("xyz", joint.axis);
    if (norm(joint.axis) < 1e-9) axis->fail("is zero");
    joint.axis = (1 / norm(joint.axis)) * joint.axis;
  }
  if (const std::optional<Element> limit = element.find("limit")) read_limit(*limit, joint);
  return joint;
}

/// The names of some elements, each of which must have its own.
class Names {
 public:
  explicit Names(const std::vector<Element>& elements) {
    for (const Element& element : elements) {
      if (std::ranges::count(names_, element.text("name")) > 0) element.fail("another has the same name");
      names_.push_back(element.text("name"));
    }
  }

  /// Of the one that an attribute names. The attribute is called after their kind: "link" or "joint".
  [[nodiscard]] int index(const Element& reference, const char* kind) const {
    const std::string name = reference.text(kind);
    const auto found = std::ranges::find(names_, name);
    if (found == names_.end())
      reference.fail(fmt::format("there is no {} '{:.100}'{}", kind, name, did_you_mean(name, names_)));
    return static_cast<int>(found - names_.begin());
  }

 private:
  std::vector<std::string> names_;
};

void follow_mimics(std::vector<Joint>& joints) {
  std::vector<Element> elements;
  elements.reserve(joints.size());
  for (const Joint& joint : joints) elements.push_back(joint.source);
  const Names names(elements);
  for (int i = 0; i < count_of(joints); ++i) {
    Joint& joint = joints[i];
    joint.leader = i;
    for (std::size_t followed = 0; joints[joint.leader].type != Joint::Type::kFixed; ++followed) {
      const std::optional<Element> mimic = elements[joint.leader].find("mimic");
      if (!mimic) break;
      if (followed == joints.size()) mimic->fail("the joints mimic each other in a circle");
      mimic->refuse_slips({"joint", "multiplier", "offset"});
      joint.leader = names.index(*mimic, "joint");
      joint.offset += joint.multiplier * mimic->number("offset", 0);
      joint.multiplier *= mimic->number("multiplier", 1);
      if (!std::isfinite(square(joint.multiplier) + square(joint.offset)))
        mimic->fail("the multiplier is too large");
    }
  }
}

/// The link that no joint carries, by the joint that carries each.
int root_of(const std::vector<Element>& links, const std::vector<int>& carriers) {
  const auto root = std::ranges::find(carriers, -1);
  if (root == carriers.end()) links[0].fail("every link is the child of a joint, so the joints form a loop");
  const Element& element = links[root - carriers.begin()];
  if (const auto other = std::find(root + 1, carriers.end(), -1); other != carriers.end())
    links[other - carriers.begin()].fail(fmt::format(
        "neither it nor '{}' is the child of a joint; join them with a fixed one", element.text("name")));
  return static_cast<int>(root - carriers.begin());
}

}  // namespace

Tree read_tree(const Element& robot) {
  robot.refuse_slips({"link", "joint"});
  const std::vector<Element> links = robot.children("link");
  const std::vector<Element> joints = robot.children("joint");
  if (links.empty() || count_of(links) > kMaxLinks)
    robot.fail(fmt::format("expected 1 to {} links, but found {}", kMaxLinks, links.size()));
  const Names names(links);
  std::vector<int> carriers(links.size(), -1);
  std::vector<std::vector<int>> children(links.size());
  for (int i = 0; i < count_of(joints); ++i) {
    const int child = names.index(joints[i].at("child"), "link");
    if (carriers[child] >= 0)
      joints[i].fail(fmt::format("its child is that of joint '{}' too; a closed chain cannot be planned",
                                 joints[carriers[child]].text("name")));
    carriers[child] = i;
    children[names.index(joints[i].at("parent"), "link")].push_back(child);
  }

  // The last to wait is the first to be read.
  for (std::vector<int>& siblings : children) std::ranges::reverse(siblings);
  Tree tree;
  int shapes = 0;
  // Each link that waits, and its parent's place in the tree.
  std::vector<std::pair<int, int>> waiting{{root_of(links, carriers), -1}};
  while (!waiting.empty()) {
    const auto [link, parent] = waiting.back();
    waiting.pop_back();
    if (parent >= 0) tree.joints.push_back(read_joint(joints[std::exchange(carriers[link], -1)], parent));
    for (const int child : children[link]) waiting.emplace_back(child, count_of(tree.links));
    shapes += count_of(tree.links.emplace_back(read_link(links[link])).collisions);
  }
  if (const int unreached = std::ranges::max(carriers); unreached >= 0)
    joints[unreached].fail("it hangs from a loop of joints, and not from the root");
  if (shapes > kMaxShapes) robot.fail(fmt::format("{} shapes are past the limit of {}", shapes, kMaxShapes));
  follow_mimics(tree.joints);
  return tree;
}

}  // namespace kinostitch::urdf
