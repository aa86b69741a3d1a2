#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <string>

#include "fleet.hpp"
#include "kinostitch/io.hpp"
#include "robots/arm.hpp"
#include "robots/model.hpp"
#include "scratch.hpp"
#include "support/random.hpp"

namespace kinostitch::test {

inline std::filesystem::path arm_file(const std::string& name) {
  return std::filesystem::path(KINOSTITCH_SOURCE_DIR "/tests/arms/files") / name;
}

/// Its planned joints are swing, reach (which slides), twist (which has no end) and flap.
inline const Robot& twisted_arm() {
  static const Robot robot = load_robot(arm_file("twisted.yaml"));
  return robot;
}

inline const Robot& rail_arm() {
  static const Robot robot = load_robot(KINOSTITCH_SOURCE_DIR "/examples/arms/rail_arm.yaml");
  return robot;
}

inline Vector3 random_vector(Random& random, double most) {
  return {random.uniform(-most, most), random.uniform(-most, most), random.uniform(-most, most)};
}

inline Rotation random_rotation(Random& random) {
  return Rotation::of(random.peaked(), random.peaked(), random.peaked(), random.peaked());
}

/// An arm of one joint, "turn" about z, whose link "paddle" has these <collision> elements.
inline Robot paddle_arm(const Scratch& scratch, const std::string& collisions, const std::string& more = "") {
  scratch.write("paddle.urdf",
                R"(<robot name="paddle"><link name="base"/><link name="paddle">)" + collisions + R"(</link>
    <joint name="turn" type="continuous"><parent link="base"/><child link="paddle"/><axis xyz="0 0 1"/></joint></robot>)");
  return load_robot(scratch.write("paddle.yaml",
                                  "dynamics: urdf\nurdf: paddle.urdf\nmax_vel: 1000\nmax_acc: 1e5\n" + more));
}

inline std::string collision(const std::string& shape, const std::string& xyz = "0 0 0") {
  return fmt::format(R"(<collision><origin xyz="{}"/><geometry><{}/></geometry></collision>)", xyz, shape);
}

}  // namespace kinostitch::test
