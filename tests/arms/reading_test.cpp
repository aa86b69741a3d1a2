#include <gtest/gtest.h>

#include <set>

#include "arms/arms.hpp"
#include "io/sources.hpp"
#include "refusal.hpp"
#include "robots/arms/mesh.hpp"
#include "urdf/packages.hpp"

namespace kinostitch::test {
namespace {

using Names = std::vector<std::string>;

template <class Named>
Names names_of(const std::vector<Named>& items) {
  Names names;
  for (const Named& item : items) names.push_back(item.name);
  return names;
}

/// A copy of the twisted arm's files, to change.
class ArmFiles : public testing::Test {
 protected:
  ArmFiles() { scratch.write("bracket.ply", contents(arm_file("bracket.ply"))); }

  Robot read(const std::string& keys = "max_acc: 30") {
    scratch.write("arm.urdf", urdf);
    warnings.clear();
    return load_robot(scratch.write("arm.yaml", "dynamics: urdf\nurdf: arm.urdf\n" + keys),
                      {.on_warning = [&](const std::string& warning) { warnings += warning + '\n'; }});
  }
  std::set<std::string> pairs(const std::string& srdf) {
    scratch.write("arm.srdf", "<robot>" + srdf + "</robot>");
    const Robot robot = read("max_acc: 30\nlocked: {stiff: 0.4}\nsrdf: arm.srdf");
    const Arm& arm = *robot.model().arm;
    std::set<std::string> names;
    for (const auto& [a, b] : arm.pairs) names.insert(arm.links[a].name + ' ' + arm.links[b].name);
    return names;
  }

  Scratch scratch;
  /// Without shapes that take time to fit.
  std::string urdf =
      replaced(replaced(replaced(replaced(contents(arm_file("twisted.urdf")), "<cylinder", "<capsule"),
                                 R"(box size="0.4 0.03 0.01")", R"(sphere radius="0.01")"),
                        R"(box size="0.08 0.01 0.02")", R"(sphere radius="0.02")"),
               R"(mesh filename="bracket.ply" scale="0.0015 0.0005 -0.0005")", R"(sphere radius="0.05")");
  std::string warnings;
};

TEST_F(ArmFiles, DefaultsAreEveryFreeJointFromTheRootOutwards) {
  const Robot robot = read();
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(robot.dt(), 0.02);
  EXPECT_EQ(names_of(robot.control()),
            (Names{"swing_acc", "reach_acc", "twist_acc", "stiff_acc", "flap_acc"}));
  EXPECT_EQ(names_of(robot.model().control_limits),
            (Names{"swing_torque", "reach_force", "twist_torque", "stiff_torque", "flap_torque"}));
  EXPECT_EQ(robot.state()[2].kind, Entry::Kind::kAngle);
  // The joint that mimics this one narrows it.
  EXPECT_DOUBLE_EQ(robot.state()[4].min, -1.5);
  EXPECT_DOUBLE_EQ(robot.state()[4].max, 2);
  EXPECT_DOUBLE_EQ(robot.state()[9].max, 2);
}

TEST_F(ArmFiles, TheRobotsFileChoosesJointsAndLimits) {
  const Robot robot = read(
      "joints: [flap, swing]\ndt: 0.1\nmax_acc: [1, 2]\nmax_vel: {swing: 0.5}\nmax_effort: [.inf, 7]\n"
      "limits: [{value: flap + swing, max: 1}]");
  EXPECT_EQ(names_of(robot.state()), (Names{"flap", "swing", "flap_vel", "swing_vel"}));
  EXPECT_EQ(std::tuple(robot.dt(), robot.control()[1].max, robot.state()[3].max), std::tuple(0.1, 2, 0.5));
  ASSERT_EQ(robot.model().control_limits.size(), 1);
  EXPECT_EQ(robot.model().control_limits[0].max, 7);
  EXPECT_EQ(names_of(robot.model().limits), Names{"flap + swing"});
}

TEST_F(ArmFiles, LinksAreCheckedWithTwoPlannedJointsBetweenThem) {
  std::set<std::string> expected{"base slider", "base hand",   "base tip",      "base wing", "base feather",
                                 "boom hand",   "boom tip",    "slider wing",   "hand wing", "hand feather",
                                 "tip wing",    "tip feather", "slider feather"};
  EXPECT_EQ(pairs(""), expected);
  EXPECT_TRUE(mentions(warnings, "names no pair"));
  expected.erase("boom tip");
  EXPECT_EQ(
      pairs(
          R"(<disable_collisions link1="tip" link2="boom"/><disable_collisions link1="tip" link2="camera"/>)"),
      expected);
  EXPECT_EQ(warnings, "");
  std::erase_if(expected, [](const std::string& pair) {
    return pair.find("tip") != std::string::npos && pair != "tip wing";
  });
  EXPECT_EQ(pairs(R"(<disable_default_collisions link="tip"/><enable_collisions link1="wing" link2="tip"/>)"),
            expected);
}

TEST_F(ArmFiles, WhatChangesCollisionsChangesTheFingerprint) {
  const auto fingerprint = [&](const std::string& keys) {
    return read("max_acc: 30\n" + keys).model().fingerprint;
  };
  scratch.write("arm.srdf", R"(<robot><disable_collisions link1="tip" link2="boom"/></robot>)");
  EXPECT_EQ(fingerprint(""), fingerprint("dt: 0.02"));
  EXPECT_NE(fingerprint(""), fingerprint("srdf: arm.srdf"));
  EXPECT_NE(fingerprint(""), fingerprint("payload: {link: hand, mass: 0, radius: 0.001}"));
}

TEST_F(ArmFiles, FaultsOfTheUrdfSayWhatToDo) {
  const std::string sound = urdf;
  const std::string ball = R"(<geometry><sphere radius="1"/></geometry>)";
  const auto world_with = [](const std::string& part) { return R"(<link name="world">)" + part + "</link>"; };
  for (const auto& [old, replacement, message] : std::vector<std::array<std::string, 3>>{
           {R"(<link name="world"/>)", R"(<xacro:include filename="a"/>)",
            "`xacro arm.urdf > expanded_arm.urdf`"},
           {R"(xyz="0 0 0.2")", R"(xyz="0 0 ${height}")",
            "arm.urdf:15: joint 'swing': <origin>: '0 0 ${height}' is for xacro"},
           {R"("mount" type="fixed")", R"("mount" type="floating")", "make its type fixed"},
           {R"("continuous")", R"("continous")", "did you mean 'continuous'"},
           {R"(<limit velocity="4" effort="20"/>)", "", "joint 'twist': has no limit on its velocity"},
           {R"(effort="200")", R"(effort="0")", "set 'max_effort'"},
           {R"(lower="-3" upper="3")", "", "joint 'swing': has no range"},
           {R"(lower="-3" upper="3")", R"(lower="3" upper="-3")", "'lower' (3) is above 'upper' (-3)"},
           {R"(lower="-4" upper="2.45")", R"(lower="5" upper="6")", "leave 'flap' no room"},
           {R"(mimic joint="flap")", R"(mimic joint="echo")", "in a circle"},
           {R"(mimic joint="flap")", R"(mimic joint="flop")", "did you mean 'flap'"},
           {R"(<axis xyz="1 2 2"/>)", R"(<axis xyz="0 0 0"/>)", "<axis>: is zero"},
           {R"(<axis xyz="1 2 2"/>)", R"(<axis xzy="1 2 2"/>)", "did you mean 'xyz'"},
           {"collision>", "colision>", "did you mean 'collision'"},
           {R"(xyz="0 0 0.2")", R"(xyz="0 0 0,2")", "use decimal points"},
           {R"(xyz="0 0 0.2")", R"(xyz="0 0 nan")", "expected 3 finite numbers"},
           {R"(mass value="3")", R"(mass value="-3")", "must not be negative"},
           {R"(<sphere radius="0.1"/>)", "<plane/>", "a shape must be a box"},
           {R"(<sphere radius="0.1"/>)", R"(<sphere radius="1"/><sphere radius="2"/>)", "expected one shape"},
           {R"(<sphere radius="0.1"/>)", R"(<mesh filename="package://gone/a.stl"/>)", "ROS_PACKAGE_PATH"},
           {R"(<sphere radius="0.1"/>)", R"(<mesh filename="arm.yaml"/>)", "must end in .stl"},
           {R"(<child link="feather"/>)", R"(<child link="tip"/>)", "a closed chain"},
           {R"(<parent link="base"/>)", R"(<parent link="tip"/>)", "hangs from a loop"},
           {R"(<link name="world"/>)", R"(<link name="world"/><link name="camera"/>)",
            "join them with a fixed one"},
           {R"(<link name="world"/>)", R"(<link name="base"/>)", "another has the same name"},
           {R"(<axis xyz="1 2 2"/>)", "<axis>1 2 2</axis>", "gives an axis as <axis xyz="},
           {R"(<axis xyz="1 2 2"/>)", "<axis><xyz>1 2 2</xyz></axis>", "gives an axis as <axis xyz="},
           {R"(<link name="world"/>)",
            world_with("<collision><origin>0 0 1</origin>" + ball + "</collision>"),
            "gives a pose as <origin xyz="},
           {R"(<link name="world"/>)",
            world_with("<collision><pose>0 0 1 0 0 0</pose>" + ball + "</collision>"),
            "<pose>: a URDF gives a pose as"},
           {R"(<link name="world"/>)", world_with("<visual><collision>" + ball + "</collision></visual>"),
            "belongs beside <visual>"},
           {"</robot>", R"(<include filename="hand.xacro"/></robot>)", "expand the file with xacro"},
           {"</robot>", R"(<macro name="hand"/><hand/></robot>)", "expand the file with xacro"},
           {"</robot>", R"(<xi:include href="hand.urdf"/></robot>)", "xmllint --xinclude"},
           {"<robot ", R"(<!-- A licence --><?xml version="1.0"?><robot )", "even before a comment"},
           {"</robot>", "", "not well-formed XML"},
           {"robot", "sdf", "expected <robot>"}}) {
    urdf = replaced(sound, old, replacement);
    EXPECT_TRUE(refuses([&] { return read(); }, message));
  }
  EXPECT_TRUE(refuses([&] { return load_robot(scratch / "arm.urdf"); }, "an arm needs a robot file too"));
}

TEST_F(ArmFiles, FaultsOfTheRobotsFileNameTheKey) {
  EXPECT_TRUE(refuses([&] { return read(""); }, "set 'max_acc'"));
  EXPECT_TRUE(
      refuses([&] { return read("max_acc: [1, 2]"); }, "which makes 5 (swing, reach, twist, stiff, flap)"));
  EXPECT_TRUE(refuses([&] { return read("max_acc: 0"); }, "max_acc: must be above zero"));
  for (const auto& [keys, message] : std::vector<std::array<std::string, 2>>{
           {"joints: [swing, swig]", "joints[1]: the URDF has no joint 'swig'; did you mean 'swing'"},
           {"joints: [swing, swing]", "listed twice"},
           {"joints: [mount]", "is a fixed joint"},
           {"joints: [echo]", "plan that one"},
           {"joints: []", "no joint to plan"},
           {"joints: [swing]\nlocked: {swing: 1}", "among the planned"},
           {"locked: {stiff: 2}", "locked.stiff: 2 is outside its limits"},
           {"locked: {echo: 1}", "mimics 'flap', which is planned"},
           {"locked: {flap: 0, echo: 1}", "which puts it at 0.2"},
           {"max_vel: {echo: 1}", "is not a planned joint"},
           {"payload: {link: hnad, mass: 1}", "did you mean 'hand'"},
           {"payload: {link: hand}", "mass"},
           {"payload: {link: hand, mass: 1, size: [1, 1, 1]}", "payload.size: unknown key"},
           {"srdf: gone.srdf", "gone.srdf"},
           {"srdf: arm.urdf", "this is a URDF"}}) {
    EXPECT_TRUE(refuses([&, keys = keys] { return read("max_acc: 1\n" + keys); }, message));
  }
}

TEST_F(ArmFiles, AJointLeftOutsideItsLimitsIsWarnedOf) {
  urdf = replaced(urdf, R"(lower="-1" upper="1")", R"(lower="0.5" upper="1")");
  read("max_acc: 1\njoints: [swing]");
  EXPECT_TRUE(mentions(warnings, "joint 'stiff': it is not planned, and 0 is outside its limits"));
}

TEST_F(ArmFiles, LimitsThatLookLikeDegreesAreWarnedOf) {
  urdf = replaced(urdf, R"(lower="-3" upper="3")", R"(lower="-170" upper="45")");
  EXPECT_EQ(read().state()[0].min, -170);
  EXPECT_TRUE(mentions(warnings, "joint 'swing': its limits, -170 to 45, look like degrees"));
}

TEST_F(ArmFiles, TwoArmsOfSevenJointsFit) {
  const auto two_arms = [](int joints) {
    std::string text = R"(<robot name="two"><link name="a0"/>)";
    for (int i = 1; i <= joints; ++i) {
      text +=
          fmt::format(R"(<link name="a{0}">{2}</link><joint name="j{0}" type="revolute"><parent link="a{1}"/>
        <child link="a{0}"/><origin xyz="0 0.1 0.1"/><limit lower="-1" upper="1" velocity="1"/></joint>)",
                      i, i == 8 ? 0 : i - 1, collision(R"(sphere radius="0.01")"));
    }
    return text + "</robot>";
  };
  urdf = two_arms(14);
  EXPECT_EQ(read().state().size(), 28);
  urdf = two_arms(15);
  EXPECT_TRUE(refuses([&] { return read(); }, "list fewer under 'joints'"));
}

TEST_F(ArmFiles, TheTextOfARobotsFileFindsItsUrdfFromAnyFolder) {
  const Robot robot = read();
  EXPECT_EQ(io::parse_robot("arm", io::robot_text(scratch / "arm.yaml"), {}).model().fingerprint,
            robot.model().fingerprint);
}

TEST(Packages, AreFoundAboveTheUrdfAndAlongTheVariables) {
  const Scratch scratch;
  const auto find = [&](const std::string& name) {
    return urdf::find_resource(name, scratch / "src/arm/urdf");
  };
  const auto manifest = [](const std::string& name) {
    return "<package><name> " + name + " </name></package>";
  };
  scratch.write("src/arm/urdf/arm.urdf", "");
  const auto own = scratch.write("src/arm/meshes/a.stl", "");
  EXPECT_EQ(find("package://arm/meshes/a.stl"), own);
  EXPECT_EQ(find("meshes/a.stl"), own);
  EXPECT_EQ(find("file://" + own.string()), own);
  EXPECT_TRUE(equivalent(find("../meshes/a.stl"), own));
  EXPECT_TRUE(refuses([&] { return find("package://renamed/meshes/a.stl"); }, "the package 'renamed'"));
  scratch.write("src/arm/package.xml", manifest("renamed"));
  EXPECT_EQ(find("package://renamed/meshes/a.stl"), own);

  const auto deep = scratch.write("ws/vendor/checkout/b.stl", "");
  scratch.write("ws/vendor/checkout/package.xml", manifest("hand"));
  const auto installed = scratch.write("install/share/tool/c.stl", "");
  EXPECT_TRUE(refuses([&] { return find("package://hand/b.stl"); }, "ROS_PACKAGE_PATH"));
  setenv("ROS_PACKAGE_PATH", ((scratch / "gone").string() + "::" + (scratch / "ws").string()).c_str(), 1);
  setenv("AMENT_PREFIX_PATH", ((scratch / "gone").string() + ':' + (scratch / "install").string()).c_str(),
         1);
  EXPECT_EQ(find("package://hand/b.stl"), deep);
  EXPECT_EQ(find("package://tool/c.stl"), installed);
  unsetenv("ROS_PACKAGE_PATH");
  unsetenv("AMENT_PREFIX_PATH");
}

TEST(Packages, AreFoundAsOtherSystemsSpellThem) {
  const Scratch scratch;
  const auto find = [&](const std::string& name) { return urdf::find_resource(name, scratch / "arm/urdf"); };
  scratch.write("arm/urdf/arm.urdf", "");
  scratch.write("arm/package.xml", "<package><name>renamed</name></package>");
  const auto own = scratch.write("arm/meshes/Link 1.STL", "");
  for (const char* name : {R"(..\meshes\Link 1.STL)", R"(package://arm\meshes\Link 1.STL)",
                           "package://arm/meshes/Link%201.STL", "package://Arm/Meshes/link 1.stl",
                           "package://renamed/meshes/link 1.stl", "package:///meshes/Link 1.STL"})
    EXPECT_TRUE(equivalent(find(name), own)) << name;
  const auto literal = scratch.write("arm/meshes/Link%201.STL", "");
  EXPECT_EQ(find("meshes/Link%201.STL"), literal);
  scratch.write("arm/meshes/LINK 1.STL", "");
  EXPECT_TRUE(refuses([&] { return find("meshes/link 1.stl"); }, "cannot find"));
  for (const char* name : {R"(C:\parts\a.stl)", "file:///C:/parts/a.stl"})
    EXPECT_TRUE(refuses([&] { return find(name); }, "on a Windows drive"));
}

TEST(LinkMeshes, ColladaKeepsItsAxesAndTakesItsUnit) {
  if (!KINOSTITCH_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  const Scratch scratch;
  for (const char* up : {"Z_UP", "Y_UP"}) {
    scratch.write("a.dae", fmt::format(R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>{}</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="s"><float_array id="f" count="9">0 0 0 1 0 0 100 2 3</float_array>
<technique_common><accessor source="#f" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="scene"><node><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>)",
                                       up));
    const Robot robot = paddle_arm(scratch, collision(R"(mesh filename="a.dae")"));
    EXPECT_LT(norm(robot.model().arm->links[1].shapes[0].mesh->vertices().back() - Vector3{1, 0.02, 0.03}),
              1e-6)
        << up;
  }
}

}  // namespace
}  // namespace kinostitch::test
