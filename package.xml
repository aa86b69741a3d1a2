<?xml version="1.0"?>
<package format="3">
  <name>kinostitch</name>
  <version>0.2.0</version>
  <description>A kinodynamic motion planner that takes milliseconds and verifies every trajectory.</description>
  <!-- The format requires an address, and the project has none. -->
  <maintainer email="nobody@example.invalid">The Kinostitch authors</maintainer>
  <license file="LICENSE">MIT</license>

  <buildtool_depend>cmake</buildtool_depend>
  <depend>fmt</depend>
  <depend>tinyxml2</depend>
  <depend>yaml</depend>
  <build_depend>cli11</build_depend>
  <build_depend>nlohmann-json-dev</build_depend>
  <!-- rosdep has no key for stb. Install libstb-dev yourself to read PNG and BMP maps. -->

  <!-- For the planner server. Building it also takes nanobind 3, from pip. -->
  <build_depend>python3-dev</build_depend>
  <exec_depend condition="$ROS_VERSION == 2">bond</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">builtin_interfaces</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">geometry_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">launch</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">launch_ros</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">map_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">nav2_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">nav_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">python3-numpy</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">python3-tqdm</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">rcl_interfaces</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">rclpy</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">std_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">tf2_msgs</exec_depend>
  <exec_depend condition="$ROS_VERSION == 2">trajectory_msgs</exec_depend>

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
