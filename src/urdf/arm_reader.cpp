#include "urdf/arm_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "kinostitch/error.hpp"
#include "maps/mesh_file.hpp"
#include "robots/arms/mesh.hpp"
#include "robots/equations/expression_reader.hpp"
#include "support/cache_home.hpp"
#include "support/numbers.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"
#include "urdf/joint_choice.hpp"
#include "urdf/link_balls.hpp"
#include "urdf/link_pairs.hpp"
#include "urdf/packages.hpp"

namespace kinostitch::urdf {
namespace {

// docs/reference/arms.md states the same figures.
constexpr double kUsualStep = 0.02;
constexpr std::size_t kMaxTriangles = 2'000'000;
/// In metres, from the frame that a part is fixed in.
constexpr double kFarthestPart = 1e6;

/// Reads the XML that a key of the robot's file names, and notes the file.
Element read_named(const Parameters& key, const std::filesystem::path& folder, Arm& arm,
                   const LoadOptions& options) {
  const std::string& name = key.as_text();
  std::string text;
  try {
    if (name.starts_with('<')) throw InputError("expected the path of a file, and not its text");
    arm.files.push_back(name.find("://") == std::string::npos ? folder / name : find_resource(name, folder));
    text = text::read_text(arm.files.back(), options);
  } catch (const InputError& error) {
    key.fail(error.what());
  }
  return Element::parse(text, arm.files.back());
}

void add_payload(const Parameters& payload, const Element& urdf, Tree& tree) {
  const Parameters& name = payload.at("link");
  const auto link = std::ranges::find(tree.links, name.as_text(), &Link::name);
  if (link == tree.links.end()) {
    Arm named;
    for (const Link& each : tree.links) named.links.emplace_back().name = each.name;
    name.fail(no_such_link(named, name.as_text()));
  }
  const double mass = payload.at("mass").as_number(Parameters::Range::kNonNegative);
  const double radius = payload.number("radius", 0, Parameters::Range::kNonNegative);
  const std::vector<double> center = payload.numbers("center", {0, 0, 0});
  const Pose pose{{center[0], center[1], center[2]}, {}};
  if (!(norm(pose.origin) + radius <= kFarthestPart))
    payload.fail(fmt::format("must lie within {:g} m of its link", kFarthestPart));
  Inertia ball{.mass = mass};
  for (int i = 0; i < 3; ++i) ball.tensor[i][i] = 0.4 * mass * square(radius);
  link->inertia += ball.moved(Placement::of(pose));
  if (radius > 0) link->collisions.push_back({{.pose = pose, .radius = radius}, urdf});
}

/// The shortest turn that takes z to a unit vector.
Rotation from_z_to(const Vector3& axis) {
  if (axis[0] == 0 && axis[1] == 0) return axis[2] > 0 ? Rotation{} : Rotation{{1, 0, 0}, 0};
  const double across = square(axis[0]) + square(axis[1]);
  // The second form of 1 + z keeps its precision near -z.
  const double w = axis[2] > 0 ? 1 + axis[2] : across / (1 - axis[2]);
  return across < 1e-200 ? from_z_to({0, 0, axis[2]}) : Rotation::of(-axis[1], axis[0], 0, w);
}

/// Gives each joint that moves a frame, and fixes each link in one.
void add_frames(const Tree& tree, const JointChoice& choice, Arm& arm) {
  arm.joints = count_of(choice.planned);
  arm.frames.emplace_back();
  arm.links.emplace_back().name = tree.links[0].name;
  for (int i = 0; i < count_of(tree.joints); ++i) {
    const Joint& joint = tree.joints[i];
    const auto [entry, value] = choice.roles[i];
    const bool slides = joint.type == Joint::Type::kPrismatic;
    int frame = arm.links[joint.parent].frame;
    Pose pose = Pose{arm.links[joint.parent].origin, arm.links[joint.parent].rotation} * joint.origin;
    if (!(norm(pose.origin) <= kFarthestPart))
      joint.source.fail(fmt::format("lies farther out than {:g} m", kFarthestPart));
    if (entry < 0) {
      pose = pose * (slides ? Pose{value * joint.axis, {}}
                            : Pose{{}, {std::sin(value / 2) * joint.axis, std::cos(value / 2)}});
    } else {
      if (count_of(arm.frames) == Arm::kMaxFrames)
        joint.source.fail(fmt::format("at most {} joints may move, with those that mimic; plan fewer",
                                      Arm::kMaxFrames - 1));
      const Rotation aligned = from_z_to(joint.axis);
      const Pose rest = pose * Pose{{}, aligned};
      arm.frames.push_back({frame, rest.origin, rest.rotation, slides, entry, joint.multiplier, joint.offset,
                            joint.name, Placement::of(rest)});
      frame = count_of(arm.frames) - 1;
      pose = {{}, aligned.inverse()};
    }
    arm.links.push_back({tree.links[i + 1].name, frame, pose.origin, pose.rotation, {}, {}});
    arm.frames[frame].inertia += tree.links[i + 1].inertia.moved(Placement::of(pose));
  }
}

std::shared_ptr<const Mesh> read_mesh(const Element& source, const Pose& pose, Arm& arm,
                                      const LoadOptions& options) {
  const std::string name = source.text("filename");
  const Vector3 scale = source.vector("scale", {1, 1, 1});
  if (std::ranges::count(scale, 0) > 0) source.fail("'scale' must not be zero");
  std::vector<double> corners;
  try {
    arm.files.push_back(find_resource(name, arm.files[0].parent_path()));
    corners = maps::read_link_mesh(arm.files.back(), options);
  } catch (const InputError& error) {
    source.fail(error.what());
  }
  std::vector<Corners> triangles(corners.size() / 9);
  const Placement placement = Placement::of(pose);
  for (std::size_t i = 0; i < 3 * triangles.size(); ++i) {
    const double* corner = &corners[3 * i];
    triangles[i / 3][i % 3] = placement({scale[0] * corner[0], scale[1] * corner[1], scale[2] * corner[2]});
    if (!(norm(triangles[i / 3][i % 3]) <= kFarthestPart))
      source.fail(fmt::format("a corner of '{}' is not a finite number, or lies farther out than {:g} m",
                              name, kFarthestPart));
  }
  if (triangles.size() > kMaxTriangles)
    source.fail(fmt::format("{} triangles are past the limit of {}; use a simpler mesh for collisions",
                            triangles.size(), kMaxTriangles));
  return std::make_shared<Mesh>(triangles);
}

void add_link_shapes(const Tree& tree, Arm& arm, const LoadOptions& options) {
  for (int i = 0; i < count_of(arm.links); ++i) {
    Arm::Link& link = arm.links[i];
    for (const auto& [given, source] : tree.links[i].collisions) {
      Arm::Shape& shape = link.shapes.emplace_back(given);
      shape.pose = Pose{link.origin, link.rotation} * given.pose;
      if (!(norm(shape.pose.origin) + norm(shape.half) + shape.radius <= kFarthestPart))
        source.fail(fmt::format("reaches farther out than {:g} m", kFarthestPart));
      if (shape.kind == Arm::Shape::Kind::kMesh)
        shape.mesh = read_mesh(source, std::exchange(shape.pose, {}), arm, options);
    }
  }
}

}  // namespace

bool is_arm(const Parameters& file) {
  const Parameters* dynamics = file.find("dynamics");
  return dynamics != nullptr && dynamics->kind() == Parameters::Kind::kScalar &&
         dynamics->as_text() == "urdf";
}

Robot read_arm(const std::string& name, const Parameters& file, const std::filesystem::path& folder,
               const LoadOptions& options) {
  Arm arm;
  const Element urdf = read_named(file.at("urdf"), folder, arm, options);
  Tree tree = read_tree(urdf);
  if (const Parameters* payload = file.given("payload")) add_payload(*payload, urdf, tree);
  std::optional<Element> srdf;
  if (const Parameters* key = file.given("srdf")) srdf = read_named(*key, folder, arm, options);
  const double dt = file.positive("dt", kUsualStep);
  const JointChoice choice = choose_joints(tree, file, options);

  add_frames(tree, choice, arm);
  add_link_shapes(tree, arm, options);
  arm.pairs = link_pairs(arm, srdf, options);
  add_balls(arm, choice.planned, cache_home());
  if (std::ranges::all_of(arm.frames, [](const Arm::Frame& frame) { return frame.inertia == Inertia{}; }) &&
      std::ranges::any_of(choice.planned,
                          [](const PlannedJoint& joint) { return joint.max_effort < kInfinity; }))
    text::warn(options, urdf.where() +
                            ": no link that moves has an <inertial>, so the limits on effort hold nothing "
                            "back; add them, or set 'max_effort: .inf'");
  return arm_robot(
      name, std::move(arm), choice.planned, dt,
      [&](const Description& description, const std::vector<Symbol>& x, const std::vector<Symbol>& u) {
        equations::ExpressionReader reader;
        reader.define_entries(description, x, u);
        return reader.limits(file);
      });
}

}  // namespace kinostitch::urdf
