// A link's shapes against the verifier's other geometry, which the tests of verify/ hold to FCL.

#include <gtest/gtest.h>

#include "arms/arms.hpp"
#include "robots/arms/shapes.hpp"
#include "verify/arms/link_separation.hpp"

namespace kinostitch::test {
namespace {

using ShapeKind = Arm::Shape::Kind;
constexpr exact::Effort kExactly{10, 10};

Arm::Link link_of(Arm::Shape shape) {
  Arm::Link link;
  link.shape_bound = shape.bound = ball_around(shape);
  link.shapes.push_back(shape);
  return link;
}

/// Each cut makes four triangles of one.
Arm::Link mesh_link_of(const Arm::Shape& shape, int cuts = 0) {
  std::vector<Corners> triangles = triangles_of(shape);
  for (int cut = 0; cut < cuts; ++cut) {
    std::vector<Corners> finer;
    for (const auto& [a, b, c] : triangles) {
      const Vector3 ab = 0.5 * (a + b);
      const Vector3 bc = 0.5 * (b + c);
      const Vector3 ca = 0.5 * (c + a);
      finer.insert(finer.end(), {{a, ab, ca}, {b, bc, ab}, {c, ca, bc}, {ab, bc, ca}});
    }
    triangles = finer;
  }
  return link_of({.kind = ShapeKind::kMesh, .mesh = std::make_shared<Mesh>(triangles)});
}

Arm::Shape random_shape(Random& random, ShapeKind kind) {
  Arm::Shape shape{kind};
  if (kind == ShapeKind::kBox) shape.half = {random.uniform(0.01, 0.3), random.uniform(0.01, 0.3)};
  if (kind != ShapeKind::kSphere) shape.half[2] = random.uniform(0.01, 0.3);
  if (kind != ShapeKind::kBox) shape.radius = random.uniform(0.01, 0.2);
  return shape;
}

/// Often square to the axes, where faces are parallel.
Pose random_pose(Random& random) {
  return {random_vector(random, 0.5), random.chance(0.3) ? Rotation{} : random_rotation(random)};
}

exact::Solid solid_at(const Arm::Shape& shape, const Pose& pose) {
  using Shape = Obstacle::Shape;
  const auto& [xyz, w] = pose.rotation;
  Obstacle obstacle{.shape = std::array{Shape::kSphere, Shape::kBox, Shape::kCylinder,
                                        Shape::kCapsule}[static_cast<int>(shape.kind)],
                    .center = {pose.origin.begin(), pose.origin.end()},
                    .size = {shape.radius, 2 * shape.half[2]},
                    .orientation = {xyz[0], xyz[1], xyz[2], w}};
  if (shape.kind == ShapeKind::kBox)
    obstacle.size = {2 * shape.half[0], 2 * shape.half[1], 2 * shape.half[2]};
  return {obstacle, 3};
}

exact::Sweep sweep_at(const Arm::Shape& shape, const Pose& pose) {
  return {.center = pose.origin,
          .half_length = shape.half[0],
          .half_width = shape.half[1],
          .radius = shape.radius,
          .half_height = shape.half[2],
          .attitude = pose.rotation};
}

TEST(LinkSeparation, OfEveryPairOfPrimitivesButTwoCylinders) {
  Random random(1);
  int overlaps = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    const Arm::Shape a =
        random_shape(random, std::array{ShapeKind::kSphere, ShapeKind::kBox, ShapeKind::kCapsule}[trial % 3]);
    const Arm::Shape b = random_shape(random, static_cast<ShapeKind>(trial % 4));
    const Pose here = random_pose(random);
    const Pose there = random_pose(random);
    const double expected = exact::separation(sweep_at(a, here), solid_at(b, there), 10);
    overlaps += expected < 0 ? 1 : 0;
    for (const double found :
         {exact::separation(link_of(a), Placement::of(here), solid_at(b, there), kExactly),
          exact::separation(link_of(b), Placement::of(there), solid_at(a, here), kExactly),
          exact::separation(link_of(a), Placement::of(there).local(Placement::of(here)), link_of(b),
                            kExactly)}) {
      // Either may overstate a depth in a cylinder.
      if (expected < -1e-3 && b.kind == ShapeKind::kCylinder) {
        ASSERT_LT(found, 0) << trial;
      } else {
        ASSERT_NEAR(found, expected, expected < 0 && b.kind == ShapeKind::kCylinder ? 1e-4 : 1e-8) << trial;
      }
    }
  }
  EXPECT_GT(overlaps, 500);
}

TEST(LinkSeparation, OfTwoCylindersIsThatOfFinePrisms) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Arm::Shape a = random_shape(random, ShapeKind::kCylinder);
    const exact::Solid b = solid_at(random_shape(random, ShapeKind::kCylinder), random_pose(random));
    const Placement here = Placement::of(random_pose(random));
    const double found = std::max(exact::separation(link_of(a), here, b, kExactly), 0.0);
    const double of_prism = std::max(exact::separation(mesh_link_of(a), here, b, kExactly), 0.0);
    ASSERT_GE(found, of_prism - 1e-8) << trial;
    ASSERT_LE(found, of_prism + 0.005 * a.radius) << trial;
  }
}

TEST(LinkSeparation, OfAMeshIsThatOfTheBoxThatItIs) {
  Random random(3);
  for (int trial = 0; trial < 600; ++trial) {
    const Arm::Shape box = random_shape(random, ShapeKind::kBox);
    const Arm::Shape other = random_shape(random, static_cast<ShapeKind>(trial % 4));
    // Three cuts give more corners than a node lists.
    const Arm::Link mesh = mesh_link_of(box, trial % 7 == 0 ? 3 : 0);
    const Placement here = Placement::of(random_pose(random));
    const double expected = exact::separation(link_of(box), here, link_of(other), kExactly);
    std::vector found{exact::separation(mesh, here, solid_at(other, {}), kExactly),
                      exact::separation(link_of(other), here.local(Placement{}), mesh, kExactly)};
    if (other.kind == ShapeKind::kBox)
      found.push_back(exact::separation(mesh, here, mesh_link_of(other, 1), kExactly));
    for (const double distance : found) {
      ASSERT_NEAR(std::max(distance, 0.0), std::max(expected, 0.0), 1e-8) << trial;
      ASSERT_EQ(distance < 0, expected < 0) << trial;
    }
    // With less effort, it is a bound that tells the same about the level that is needed.
    const double bound = exact::separation(mesh, here, solid_at(other, {}), {0.05, 0.2});
    ASSERT_LE(bound, found[0] + 1e-8) << trial;
    ASSERT_EQ(bound < 0.05, found[0] < 0.05) << trial;
  }
}

TEST(LinkSeparation, FromAPolygonIsThatFromTheBoxThatItIs) {
  Random random(4);
  const Obstacle prism{Obstacle::Shape::kPolygon,
                       {},
                       {},
                       0,
                       {{-0.3, -0.2}, {0.3, -0.2}, {0.3, 0.2}, {-0.3, 0.2}},
                       {-0.1, 0.1}};
  const exact::Solid box = solid_at({.kind = ShapeKind::kBox, .half = {0.3, 0.2, 0.1}}, {});
  for (int trial = 0; trial < 1000; ++trial) {
    const Arm::Shape shape = random_shape(random, static_cast<ShapeKind>(trial % 4));
    const Arm::Link link = trial % 8 == 1 ? mesh_link_of(shape) : link_of(shape);
    const Placement here = Placement::of(random_pose(random));
    const double expected = exact::separation(link, here, box, kExactly);
    const double found = exact::separation(link, here, exact::Solid(prism, 3), kExactly);
    ASSERT_NEAR(std::max(found, 0.0), std::max(expected, 0.0), 1e-8) << trial;
    ASSERT_TRUE(expected > -0.02 || found < -1e-3) << trial;
  }
}

TEST(LinkSeparation, IsZeroForShapesThatRestOnEachOther) {
  Random random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto flat_shape = [&] {
      return random_shape(random, random.chance(0.5) ? ShapeKind::kBox : ShapeKind::kCylinder);
    };
    const Arm::Shape upper = flat_shape();
    const Arm::Shape lower = flat_shape();
    const double gap = std::array{0.0, 1e-7, -1e-7, -5e-4}[trial % 4];
    const Pose table = random_pose(random);
    Pose on_it{{random.uniform(-0.005, 0.005), 0, lower.half[2] + upper.half[2] + gap},
               Rotation::about_vertical(random.uniform(0, 6))};
    // Or a cylinder lies on its side.
    if (upper.kind == ShapeKind::kCylinder && trial % 3 == 0)
      on_it = {{0, 0, lower.half[2] + upper.radius + gap}, on_it.rotation * Rotation::of(1, 0, 0, 1)};
    const Arm::Link link =
        upper.kind == ShapeKind::kBox && trial % 3 == 0 ? mesh_link_of(upper) : link_of(upper);
    ASSERT_NEAR(exact::separation(link, Placement::of(table * on_it), solid_at(lower, table), kExactly), gap,
                1e-10)
        << trial;
  }
}

TEST(LinkSeparation, AClosedMeshIsSolidAndAnOpenOneIsNot) {
  const Arm::Shape cube{.kind = ShapeKind::kBox, .half = {0.5, 0.5, 0.5}};
  const Arm::Shape pea{.kind = ShapeKind::kBox, .half = {0.01, 0.01, 0.01}};
  const exact::Solid inner = solid_at(pea, {{0.1, 0, 0}, {}});
  EXPECT_NEAR(exact::separation(mesh_link_of(cube), {}, inner, kExactly), -0.41, 1e-12);
  EXPECT_LT(exact::separation(mesh_link_of(pea), {}, mesh_link_of(cube, 3), kExactly), -0.48);
  std::vector<Corners> triangles = triangles_of(cube);
  std::swap(triangles[0][0], triangles[0][1]);
  const auto from_triangles = [&] {
    return exact::separation(link_of({.kind = ShapeKind::kMesh, .mesh = std::make_shared<Mesh>(triangles)}),
                             {}, inner, kExactly);
  };
  EXPECT_NEAR(from_triangles(), -0.41, 1e-12);
  triangles.pop_back();
  EXPECT_NEAR(from_triangles(), 0.39, 1e-12);
}

}  // namespace
}  // namespace kinostitch::test
