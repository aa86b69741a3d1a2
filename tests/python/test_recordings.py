"""Pictures and MCAP files of arms, moving obstacles and fleets."""

import math
import struct

import numpy as np
import pytest
from test_outputs import read_bag, tags_of, xyz

import kinostitch as ks


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


def frames_of(topics):
    """Each child frame's transforms, by time."""
    frames = {}
    for _, time, message in topics["/tf"]:
        for each in message.transforms:
            assert seconds(each.header.stamp) == pytest.approx(time / 1e9)
            frames.setdefault(each.child_frame_id, {})[round(time / 1e9, 6)] = each.transform
    return frames


def yaw(rotation):
    return 2 * math.atan2(rotation.z, rotation.w)


def placed(transform, point):
    axis, point = np.array(xyz(transform.rotation)), np.array(xyz(point))
    turn = 2 * np.cross(axis, np.cross(axis, point) + transform.rotation.w * point)
    return point + turn + xyz(transform.translation)


@pytest.fixture(scope="module")
def fleet():
    """A car with a trailer for 0.4 s, and a robot with twice its step for 0.2 s."""
    slow = {"dynamics": "unicycle1", "dt": 0.2}
    car = ks.Trajectory(0.1, [[1 + k / 20, 1, 0, 0] for k in range(5)], [[0.5, 0]] * 4)
    other = ks.Trajectory(0.2, [[1, 3, 0], [1.1, 3, 0]], [[0.5, 0]])
    robots = [
        ks.FleetRobot(robot, motion.states[0], motion.states[-1])
        for robot, motion in (("car1_v0", car), (slow, other))
    ]
    return ks.FleetProblem(robots, ks.Environment([0, 0], [6, 4])), [car, other]


def test_an_arm_has_joint_states_and_a_joint_trajectory(root, tmp_path):
    result = ks.plan(ks.load_problem(root / "examples/arms/onto_the_shelf.yaml"))
    ks.save_mcap(tmp_path / "arm.mcap", result, frame="rail", start_time=5)
    topics = read_bag(tmp_path / "arm.mcap")
    states, times = result.trajectory.states, result.trajectory.times
    names = ["slide", "waist", "shoulder", "elbow", "pitch", "roll"]

    ((kind, _, whole),) = topics["/joint_trajectory"]
    assert (kind, whole.joint_names) == ("trajectory_msgs/msg/JointTrajectory", names)
    assert seconds(whole.header.stamp) == 5
    assert [seconds(point.time_from_start) for point in whole.points] == pytest.approx(times)
    assert np.allclose([[*point.positions, *point.velocities] for point in whole.points], states)
    assert np.array_equal([point.accelerations for point in whole.points[:-1]], result.trajectory.actions)
    kinds, stamps, joints = zip(*topics["/joint_states"])
    assert (set(kinds), joints[0].name) == ({"sensor_msgs/msg/JointState"}, names)
    assert np.divide(stamps, 1e9) == pytest.approx(5 + times)
    assert np.allclose([[*each.position, *each.velocity] for each in joints], states)

    assert xyz(topics["/pose"][-1][2].pose.position) == pytest.approx([0.25, 0.6, 0.36], abs=1e-3)
    frames = frames_of(topics)
    ((_, _, shapes),) = topics["/robot"]
    assert {each.header.frame_id for each in shapes.markers} == frames.keys()
    (carriage,) = (each for each in shapes.markers if each.ns == "plan/carriage")
    assert (carriage.type, carriage.frame_locked, xyz(carriage.scale)) == (1, True, [0.18, 0.18, 0.05])
    assert placed(frames["plan/carriage"][5], carriage.pose.position) == pytest.approx([-0.3, 0, 0.065])


def test_a_mesh_turns_with_an_endless_joint_that_does_not_jump(tmp_path):
    a, b, c, d = [0, 0, 0], [1, 0, 0], [0, 0.5, 0], [0, 0, 0.25]
    faces = [(a, c, b), (a, b, d), (a, d, c), (b, c, d)]
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *np.ravel(face), 0) for face in faces)
    (tmp_path / "wedge.stl").write_bytes(bytes(80) + struct.pack("<I", 4) + facets)
    (tmp_path / "fan.urdf").write_text("""<robot name="fan"><link name="base"/>
      <joint name="spin" type="continuous"><parent link="base"/><child link="blade"/><axis xyz="1 0 0"/>
        <limit velocity="9" effort="9"/></joint>
      <link name="blade"><collision><origin xyz="0 0 1"/><geometry><mesh filename="wedge.stl"/></geometry>
      </collision></link></robot>""")
    (tmp_path / "fan.yaml").write_text(
        "dynamics: urdf\nurdf: fan.urdf\nmax_acc: [9]\nmax_effort: .inf\ndt: 0.1\n"
    )
    motion = ks.Trajectory(0.1, [[3, 2], [3.2 - math.tau, 2]], [[0]])
    problem = ks.Problem(ks.load_robot(tmp_path / "fan.yaml"), ks.Environment([], []), *motion.states)
    ks.save_mcap(tmp_path / "fan.mcap", problem, motion)
    topics = read_bag(tmp_path / "fan.mcap")
    assert [point.positions[0] for point in topics["/joint_trajectory"][0][2].points] == pytest.approx(
        [3, 3.2]
    )
    (mesh,) = topics["/robot"][0][2].markers
    corners = np.array([placed(frames_of(topics)["plan/blade"][0], point) for point in mesh.points])
    assert (mesh.type, len(corners)) == (11, 12)
    assert corners[corners[:, 0].argmax()] == pytest.approx([1, -math.sin(3), math.cos(3)])


def test_obstacles_move_with_their_frames(tmp_path):
    obstacles = [
        ks.Obstacle("box", [5, 3], [1, 1]),
        ks.Obstacle("box", size=[2, 1], path=[[0.1, 1, 3, 0], [0.3, 2, 3, 1]]),
        ks.Obstacle("box", [4, 2], [0.5, 0.5], 0.7, velocity=[-1, 2]),
        ks.Obstacle("polygon", points=[[3, 0], [4, 0], [4, 1]], velocity=[1, 0]),
    ]
    motion = ks.Trajectory(0.1, [[1, 1, 0]] * 5, [[0, 0]] * 4)
    problem = ks.Problem("unicycle1_v0", ks.Environment([0, 0], [6, 4], obstacles), [1, 1, 0], [1, 1, 0])
    ks.save_mcap(tmp_path / "plan.mcap", problem, motion)
    topics = read_bag(tmp_path / "plan.mcap")
    frames = frames_of(topics)
    still, turning, _, wedge = markers = topics["/obstacles"][0][2].markers
    assert [each.header.frame_id for each in markers] == ["map", "obstacle_1", "obstacle_2", "obstacle_3"]
    assert (still.frame_locked, turning.frame_locked, xyz(turning.scale)[:2]) == (False, True, [2, 1])
    assert [each.translation.x for each in frames["obstacle_1"].values()] == pytest.approx([1, 1, 1.5, 2, 2])
    assert [yaw(each.rotation) for each in frames["obstacle_1"].values()] == pytest.approx([0, 0, 0.5, 1, 1])
    last = frames["obstacle_2"][0.4]
    assert placed(last, markers[2].pose.position) == pytest.approx([3.6, 2.8, 0])
    assert yaw(last.rotation) + yaw(markers[2].pose.orientation) == pytest.approx(0.7)
    assert placed(frames["obstacle_3"][0.4], wedge.pose.position) == pytest.approx([3.4, 0, 0])


def test_a_fleet_has_a_path_a_colour_and_frames_for_each_robot(fleet, tmp_path):
    ks.save_mcap(tmp_path / "fleet.mcap", *fleet)
    topics = read_bag(tmp_path / "fleet.mcap")
    assert topics.keys() == {"/obstacles", "/robot", "/tf", "/robot_0/path", "/robot_1/path"}
    assert [seconds(each.header.stamp) for each in topics["/robot_1/path"][0][2].poses] == [0, 0.2]
    frames = frames_of(topics)
    places = {time: each.translation.x for time, each in frames["robot_1/base_link"].items()}
    assert places == {0: 1, 0.2: 1.1, 0.4: 1.1}
    assert [each.translation.x for each in frames["robot_0/body_1"].values()] == pytest.approx(
        [0.5, 0.55, 0.6, 0.65, 0.7]
    )
    car, trailer, other = markers = topics["/robot"][0][2].markers
    assert [each.header.frame_id for each in markers] == [
        "robot_0/body_0",
        "robot_0/body_1",
        "robot_1/body_0",
    ]
    assert car.color.r == trailer.color.r != other.color.r

    problem, (first, _) = fleet
    with pytest.raises(ks.InputError, match="each of the 2 robots"):
        ks.save_mcap(tmp_path / "fleet.mcap", problem, first)
    with pytest.raises(ks.InputError, match=r"robots\[1\]: states"):
        ks.save_mcap(tmp_path / "fleet.mcap", problem, [first, first])


def test_a_fleet_is_drawn_by_python_and_by_the_command(root, command, tmp_path):
    file = root / "examples/fleets/passing_bay.yaml"
    problem = ks.load_fleet(file)
    planned = command("plan", file, "-o", tmp_path / "plan.json", "--picture", tmp_path / "plan.svg")
    assert planned.returncode == 0, planned.stderr
    trajectories = ks.load_trajectories(tmp_path / "plan.json", problem)
    figure = ks.draw_svg(problem, trajectories)
    assert figure == (tmp_path / "plan.svg").read_text()
    assert 'class="snapshot"' in figure and 'class="snapshot"' not in problem._repr_svg_()

    result = ks.plan(problem)
    ks.save_picture(tmp_path / "plan.html", result)
    _, (_, frame) = tags_of(result._repr_html_())
    assert (
        frame["srcdoc"] == (tmp_path / "plan.html").read_text() == ks.draw_html(problem, result.trajectories)
    )
    ks.save_mcap(tmp_path / "plan.mcap", result)
    assert len(read_bag(tmp_path / "plan.mcap")["/robot_1/path"][0][2].poses) == len(
        result.trajectories[1].states
    )
