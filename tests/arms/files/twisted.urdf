<?xml version="1.0"?>
<!-- No real arm: skew axes, full inertias, two branches, every kind of joint, and joints before their links. -->
<robot name="twisted">
  <joint name="twist" type="continuous">
    <parent link="slider"/><child link="hand"/>
    <origin xyz="0.05 0.1 0.2" rpy="0.9 -0.2 0.4"/><axis xyz="0 0 -1"/>
    <limit velocity="4" effort="20"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="world"/><child link="base"/>
    <origin xyz="0.1 -0.2 0.1" rpy="0.2 0.1 0.7"/>
  </joint>
  <joint name="swing" type="revolute">
    <parent link="base"/><child link="boom"/>
    <origin xyz="0 0 0.2" rpy="0.3 0 0"/><axis xyz="1 2 2"/>
    <limit lower="-3" upper="3" velocity="3" effort="200"/>
  </joint>
  <joint name="reach" type="prismatic">
    <parent link="boom"/><child link="slider"/>
    <origin xyz="0.3 0 0.1" rpy="0 0.5 -0.3"/>
    <limit lower="-0.1" upper="0.5" velocity="2" effort="300"/>
  </joint>
  <joint name="stiff" type="revolute">
    <parent link="hand"/><child link="tip"/>
    <origin xyz="0.15 0 0.05"/><axis xyz="0 1 0"/>
    <limit lower="-1" upper="1" velocity="1" effort="5"/>
  </joint>
  <joint name="flap" type="revolute">
    <parent link="boom"/><child link="wing"/>
    <origin xyz="0 0.25 0.1" rpy="1.5707963267948966 0 0"/><axis xyz="0 -1 0"/>
    <limit lower="-2" upper="2" velocity="3" effort="50"/>
  </joint>
  <joint name="echo" type="revolute">
    <parent link="wing"/><child link="feather"/>
    <origin xyz="0.25 0 0" rpy="0 0 0.6"/><axis xyz="0.1 0 -1"/>
    <limit lower="-4" upper="2.45" velocity="3" effort="1"/>
    <mimic joint="flap" multiplier="-1.5" offset="0.2"/>
  </joint>

  <link name="world"/>
  <link name="base">
    <visual><geometry><mesh filename="package://nowhere/base.dae"/></geometry></visual>
    <collision><origin xyz="0 0 0.05"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <link name="boom">
    <inertial>
      <origin xyz="0.1 0.02 0.05" rpy="0.3 0.2 0.1"/><mass value="3"/>
      <inertia ixx="0.05" ixy="0.004" ixz="-0.003" iyy="0.06" iyz="0.002" izz="0.03"/>
    </inertial>
    <collision>
      <origin xyz="0.15 0 0.05" rpy="0 1.2 0"/><geometry><capsule radius="0.03" length="0.3"/></geometry>
    </collision>
  </link>
  <link name="slider">
    <inertial>
      <origin xyz="-0.03 0.04 0.1" rpy="-0.5 0 0.8"/><mass value="1.5"/>
      <inertia ixx="0.02" ixy="-0.001" ixz="0.002" iyy="0.015" iyz="0.003" izz="0.01"/>
    </inertial>
    <collision>
      <origin xyz="0 0.05 0.1" rpy="-0.4 0 0"/><geometry><cylinder radius="0.03" length="0.2"/></geometry>
    </collision>
  </link>
  <link name="hand">
    <inertial>
      <origin xyz="0.05 -0.01 0.02"/><mass value="0.8"/>
      <inertia ixx="0.002" ixy="0.0003" ixz="0.0001" iyy="0.004" iyz="-0.0002" izz="0.003"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.01" rpy="0.2 0 0"/>
      <geometry><mesh filename="bracket.ply" scale="0.0015 0.0005 -0.0005"/></geometry>
    </collision>
  </link>
  <link name="tip">
    <inertial>
      <origin xyz="0.03 0 0.01" rpy="0 0.7 0"/><mass value="0.3"/>
      <inertia ixx="0.0004" ixy="0" ixz="0" iyy="0.0007" iyz="0" izz="0.0005"/>
    </inertial>
    <collision><origin xyz="0.04 0 0"/><geometry><box size="0.08 0.01 0.02"/></geometry></collision>
  </link>
  <link name="wing">
    <inertial>
      <origin xyz="0.12 0.01 -0.02" rpy="0.1 0 -0.4"/><mass value="0.9"/>
      <inertia ixx="0.003" ixy="0.0005" ixz="0" iyy="0.008" iyz="0.0004" izz="0.007"/>
    </inertial>
    <collision><origin xyz="0.08 0 0"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0.18 0 0"/><geometry><sphere radius="0.03"/></geometry></collision>
  </link>
  <link name="feather">
    <inertial>
      <origin xyz="0.1 0.03 0.01"/><mass value="0.4"/>
      <inertia ixx="0.001" ixy="0" ixz="0.0002" iyy="0.002" iyz="0" izz="0.0025"/>
    </inertial>
    <collision><origin xyz="0.2 0 0"/><geometry><box size="0.4 0.03 0.01"/></geometry></collision>
  </link>
</robot>
