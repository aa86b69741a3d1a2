<?xml version="1.0"?>
<!-- A small arm on a rail, with a wrist that turns without end and a gripper whose fingers move together. -->
<robot name="rail_arm">
  <link name="rail">
    <collision>
      <origin xyz="0 0 0.02"/>
      <geometry><box size="1 0.16 0.04"/></geometry>
    </collision>
  </link>

  <joint name="slide" type="prismatic">
    <parent link="rail"/>
    <child link="carriage"/>
    <origin xyz="0 0 0.04"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.4" upper="0.4" velocity="0.8" effort="120"/>
  </joint>
  <link name="carriage">
    <inertial>
      <origin xyz="0 0 0.025"/>
      <mass value="2"/>
      <inertia ixx="0.006" ixy="0" ixz="0" iyy="0.006" iyz="0" izz="0.011"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.025"/>
      <geometry><box size="0.18 0.18 0.05"/></geometry>
    </collision>
  </link>

  <joint name="waist" type="revolute">
    <parent link="carriage"/>
    <child link="turret"/>
    <origin xyz="0 0 0.05"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="2.5" effort="25"/>
  </joint>
  <link name="turret">
    <inertial>
      <origin xyz="0 0 0.07"/>
      <mass value="2.2"/>
      <inertia ixx="0.006" ixy="0" ixz="0" iyy="0.006" iyz="0" izz="0.004"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.07"/>
      <geometry><cylinder radius="0.06" length="0.14"/></geometry>
    </collision>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="turret"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.14"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.8" upper="1.8" velocity="2" effort="22"/>
  </joint>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0 0 0.15"/>
      <mass value="1.6"/>
      <inertia ixx="0.02" ixy="0" ixz="0" iyy="0.02" iyz="0" izz="0.002"/>
    </inertial>
    <collision>
      <origin rpy="1.5707963267948966 0 0"/>
      <geometry><cylinder radius="0.055" length="0.14"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.18"/>
      <geometry><cylinder radius="0.04" length="0.36"/></geometry>
    </collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.36"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" velocity="2.5" effort="14"/>
  </joint>
  <link name="forearm">
    <inertial>
      <origin xyz="0 0 0.12"/>
      <mass value="1"/>
      <inertia ixx="0.009" ixy="0" ixz="0" iyy="0.009" iyz="0" izz="0.0007"/>
    </inertial>
    <collision>
      <origin rpy="1.5707963267948966 0 0"/>
      <geometry><cylinder radius="0.045" length="0.11"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.15"/>
      <geometry><cylinder radius="0.032" length="0.3"/></geometry>
    </collision>
  </link>

  <joint name="pitch" type="revolute">
    <parent link="forearm"/>
    <child link="wrist"/>
    <origin xyz="0 0 0.3"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" velocity="3" effort="4"/>
  </joint>
  <link name="wrist">
    <inertial>
      <origin xyz="0 0 0.02"/>
      <mass value="0.4"/>
      <inertia ixx="0.0004" ixy="0" ixz="0" iyy="0.0004" iyz="0" izz="0.0002"/>
    </inertial>
    <collision>
      <geometry><sphere radius="0.04"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.035"/>
      <geometry><cylinder radius="0.025" length="0.07"/></geometry>
    </collision>
  </link>

  <joint name="roll" type="continuous">
    <parent link="wrist"/>
    <child link="hand"/>
    <origin xyz="0 0 0.07"/>
    <axis xyz="0 0 1"/>
    <limit velocity="4" effort="2"/>
  </joint>
  <link name="hand">
    <inertial>
      <origin xyz="0 0 0.015"/>
      <mass value="0.25"/>
      <inertia ixx="0.0002" ixy="0" ixz="0" iyy="0.0002" iyz="0" izz="0.0003"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.015"/>
      <geometry><box size="0.04 0.11 0.03"/></geometry>
    </collision>
  </link>

  <joint name="grip" type="prismatic">
    <parent link="hand"/>
    <child link="left_finger"/>
    <origin xyz="0 0 0.03"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" velocity="0.1" effort="30"/>
  </joint>
  <link name="left_finger">
    <inertial>
      <origin xyz="0 0 0.035"/>
      <mass value="0.03"/>
      <inertia ixx="1e-05" ixy="0" ixz="0" iyy="1e-05" iyz="0" izz="1e-06"/>
    </inertial>
    <collision>
      <origin xyz="0 0.005 0.035"/>
      <geometry><box size="0.018 0.01 0.07"/></geometry>
    </collision>
  </link>

  <joint name="other_grip" type="prismatic">
    <parent link="hand"/>
    <child link="right_finger"/>
    <origin xyz="0 0 0.03"/>
    <axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.04" velocity="0.1" effort="30"/>
    <mimic joint="grip"/>
  </joint>
  <link name="right_finger">
    <inertial>
      <origin xyz="0 0 0.035"/>
      <mass value="0.03"/>
      <inertia ixx="1e-05" ixy="0" ixz="0" iyy="1e-05" iyz="0" izz="1e-06"/>
    </inertial>
    <collision>
      <origin xyz="0 -0.005 0.035"/>
      <geometry><box size="0.018 0.01 0.07"/></geometry>
    </collision>
  </link>

  <joint name="tool_mount" type="fixed">
    <parent link="hand"/>
    <child link="tool"/>
    <origin xyz="0 0 0.085"/>
  </joint>
  <link name="tool"/>
</robot>
